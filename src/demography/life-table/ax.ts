import { clamp } from "../../numerics/arrays.js";
import type { Sex } from "../core/sex.js";
import { axAtOneToFour, axOfGroupFromBirth, infantAx } from "./child-ax.js";
import type { Conventions } from "./conventions.js";
import { axUnderConstantHazard, axUnderExponentialDeaths } from "./identities.js";

export type AxRules = Pick<Conventions, "a0" | "ax">;

/** Below this age the log rate is far from straight, so its slope says little about deaths within a group. */
const FIRST_GRADUATED_AGE = 15;
/** The slope of adult log rates, for groups whose neighbours cannot give one. */
const USUAL_SLOPE = 0.09;
/** Above this rate, a five-year group's ax by Greville's formula would give a probability of dying near 1. */
const HIGHEST_GREVILLE_RATE = 0.55;
/** Steeper slopes than this come from noise in small counts. */
const STEEPEST_SLOPE = 0.4;

/**
 * Mean years lived in each closed interval by those who die in it. The last age starts the open interval. The ages
 * before `completedFrom` get the values that they would have if the open interval began there.
 */
export function estimateAx(
  ages: readonly number[],
  mx: readonly number[],
  sex: Sex,
  rules: AxRules,
  completedFrom = Infinity,
): number[] {
  const dataOpen = completedFrom === Infinity ? -1 : ages.indexOf(completedFrom);
  // A copy is quicker than a list that grows, and leaves room for the open interval.
  const ax = mx.slice();
  ax.length = ages.length - 1;
  for (let i = 0; i < ages.length - 1; i++) {
    const age = ages[i];
    const width = ages[i + 1] - age;
    if (age === 0) {
      ax[i] = width === 1 ? infantAx(rules.a0, sex, mx[0]) : axOfGroupFromBirth(rules.a0, sex, mx[0], width);
    } else if (age === 1 && width === 4 && i === 1) {
      ax[i] = axAtOneToFour(sex, mx[0]);
    } else if (rules.ax === "CONSTANT_HAZARD" && age < completedFrom) {
      ax[i] = axUnderConstantHazard(mx[i], width);
    } else if (rules.ax === "MIDPOINT" || width === 1 || age < FIRST_GRADUATED_AGE) {
      ax[i] = width / 2;
    } else {
      ax[i] = grevilleAx(mx[i], slopeOfLogRate(ages, mx, i < dataOpen ? Math.min(i, dataOpen - 2) : i), width);
    }
  }
  return ax;
}

/**
 * Greville's ax. His formula is the first term of a series, which fails for wide groups and high rates; they get its
 * exact sum.
 */
function grevilleAx(mx: number, slope: number, width: number): number {
  if (width > 5 || mx > HIGHEST_GREVILLE_RATE) return axUnderExponentialDeaths(slope - mx, width);
  return width / 2 - ((width * width) / 12) * (mx - slope);
}

/** The slope of the log rate between a group's two neighbours. The last closed group takes the slope before it. */
function slopeOfLogRate(ages: readonly number[], mx: readonly number[], index: number): number {
  const i = Math.min(index, ages.length - 3);
  if (i < 1 || ages[i - 1] === 0 || !(mx[i - 1] > 0 && mx[i + 1] > 0)) return USUAL_SLOPE;
  const distance = (ages[i + 1] + ages[i + 2] - ages[i - 1] - ages[i]) / 2;
  return clamp(Math.log(mx[i + 1] / mx[i - 1]) / distance, -STEEPEST_SLOPE, STEEPEST_SLOPE);
}
