// Annuities on two independent lives.

import { checkBetween } from "../../common/limits.js";
import { attempt, Problem, within } from "../../common/problem.js";
import { last, sequence, sum } from "../../numerics/arrays.js";
import { type AnnuityTerms, checkAnnuity } from "../life-table/annuities.js";
import { LAST_SINGLE_AGE } from "../life-table/standard-curve.js";
import type { Basis } from "./quantity.js";
import { type PathSeries, type SingleAgeRates, singleAgeRates, survivalOf } from "./single-age-paths.js";
import type { Side } from "./uncertainty.js";

export interface JointTerms {
  readonly terms: AnnuityTerms;
  readonly partnerAge: number;
  readonly until: "FIRST_DEATH" | "LAST_DEATH";
  readonly basis: Basis;
}

/** As for a cohort's table, the rates must reach the year in which each life has this age. */
const FOLLOWED_TO = 95;
const LONGEST_LIFE = 130;

export function checkJointTerms({ terms, partnerAge }: JointTerms): void {
  within(["terms"], () => checkAnnuity(terms));
  checkBetween(terms.age, [0, LAST_SINGLE_AGE], "terms", "age");
  checkBetween(partnerAge, [0, LAST_SINGLE_AGE], "partner", "age");
}

/** The value in each year. The two sides' paths are taken in pairs, so forecasts with one seed move together. */
export function jointAnnuities(
  sides: readonly Side[],
  joint: JointTerms,
  years: readonly number[],
  withPaths: boolean,
): PathSeries {
  const ages = [joint.terms.age, joint.partnerAge];
  const lives = sides.map(({ mortality, conventions }, i) => {
    const known = new Map<number, SingleAgeRates>();
    const ratesIn = (year: number): SingleAgeRates => {
      const rates = known.get(year) ?? singleAgeRates(mortality, year, conventions, withPaths);
      known.set(year, rates);
      if (ages[i] >= rates.firstAge) return rates;
      throw new Problem("AGE_OUT_OF_RANGE", `The rates start at age ${rates.firstAge}, after ${ages[i]}.`);
    };
    return (start: number): SingleAgeRates[] => {
      const [end, needed] = [last(mortality.allYears), start + FOLLOWED_TO - ages[i]];
      if (joint.basis === "COHORT" && needed > end) {
        throw new Problem(
          "NO_DATA",
          `Those aged ${ages[i]} in ${start} turn ${FOLLOWED_TO} in ${needed}, and the rates end in ${end}. Forecast further.`,
        );
      }
      return sequence(0, LONGEST_LIFE - ages[i]).map((t) =>
        ratesIn(joint.basis === "COHORT" ? Math.min(start + t, end) : start),
      );
    };
  });
  const results = years.map((year) =>
    attempt(() => {
      const ahead = lives.map((life) => life(year));
      const valueOn = (path: number): number =>
        presentValue(
          joint,
          ahead.map((rates, i) =>
            rates.map(({ central, paths, a0 }, t) => survivalOf(paths[path] ?? central, ages[i] + t, a0)),
          ),
        );
      const counts = ahead
        .flat()
        .map(({ paths }) => paths.length)
        .filter(Boolean);
      return {
        value: valueOn(-1),
        sample:
          counts.length > 0 ? Float64Array.from({ length: Math.min(...counts) }, (_, path) => valueOn(path)) : null,
      };
    }),
  );
  if (results.every((result) => result instanceof Problem)) throw results[0];
  return {
    values: results.map((result) => (result instanceof Problem ? result.toFault() : result.value)),
    samples: results.map((result) => (result instanceof Problem ? null : result.sample)),
  };
}

/** `survival` holds each life's probability of living through each year. Its deaths are spread evenly within one. */
function presentValue({ terms, until }: JointTerms, survival: readonly (readonly number[])[]): number {
  const { interest, deferral = 0, term = Infinity, timing, paymentsPerYear = 1 } = terms;
  const times = sequence(1, paymentsPerYear).map(
    (payment) => (payment - (timing === "ARREARS" ? 0 : 1)) / paymentsPerYear,
  );
  // The chance of being paid is quadratic in the time within a year, so three moments of the discounted payments serve.
  const [paid, byTime, bySquare] = [0, 1, 2].map(
    (power) => sum(times.map((time) => time ** power * (1 + interest) ** -time)) / paymentsPerYear,
  );
  let [first, second, discount, value] = [1, 1, 1, 0];
  for (let year = 0; year < Math.min(deferral + term, LONGEST_LIFE); year++) {
    const [p, r] = [1 - (survival[0][year] ?? 0), 1 - (survival[1][year] ?? 0)];
    const both = first * second * (paid - (p + r) * byTime + p * r * bySquare);
    const either = first * (paid - p * byTime) + second * (paid - r * byTime) - both;
    if (year >= deferral) value += discount * (until === "FIRST_DEATH" ? both : either);
    [first, second, discount] = [first * (1 - p), second * (1 - r), discount / (1 + interest)];
  }
  return value;
}
