import { attempt, type Fault, Problem } from "../../common/problem.js";
import { type Indicator, type Measured, measureIndicator, type RecordedShare } from "../../demography/causes/index.js";
import type { Sex } from "../../demography/core/index.js";
import type { Conventions, SmoothingBasis } from "../../demography/life-table/index.js";
import { ObservedMortality, pooledYears, smoothingBasis } from "../../demography/observed/index.js";
import { isRegular, observedInWindow, type Window } from "../areas/windows.js";
import { observedFrom, type Recipe } from "../mortality/recipe.js";

export interface IndicatorQuery {
  readonly sex: Sex;
  readonly years: readonly number[];
  readonly indicator: Indicator;
  readonly conventions: Conventions;
}

/** A figure for each year, or why there is none. */
export type Measurements = (Measured | Fault)[];

/** Null for a population whose window is not enough, which `indicatorValues` must then measure. */
export function indicatorsInWindows({
  windows,
  ...query
}: IndicatorQuery & { windows: readonly Window[] }): (Measurements | null)[] {
  return windows.map((window) => {
    const observed = observedInWindow(window, query.sex);
    if (window.json === null) {
      return query.years.map((year) => ({ code: "NO_DATA", message: `${window.code} has no figures for ${year}.` }));
    }
    const isEnough = query.years.every((year) =>
      pooledYears(year, query.conventions).every((each) => isRegular(observed, each)),
    );
    return isEnough ? measurements(observed, query) : null;
  });
}

/** With `shares`, of one cause: one for each year. */
export function indicatorValues({
  recipe,
  shares,
  ...query
}: IndicatorQuery & { recipe: Recipe; shares?: readonly (RecordedShare | Fault)[] }): Measurements {
  return measurements(observedFrom(recipe), query, shares);
}

export function smoothingBases(input: {
  recipe: Recipe;
  years: readonly number[];
  conventions: Conventions;
  areas: readonly Window[] | null;
}): Record<number, SmoothingBasis | Fault> {
  const standard = observedFrom(input.recipe);
  const areas = input.areas?.map((window) => observedInWindow(window, standard.sex));
  const basisOf = (year: number): SmoothingBasis | Fault => {
    const basis = attempt(() => smoothingBasis(standard, year, input.conventions, areas));
    return basis instanceof Problem
      ? { ...basis.toFault(), message: `The standard cannot serve. ${basis.message}` }
      : basis;
  };
  return Object.fromEntries(input.years.map((year) => [year, basisOf(year)]));
}

function measurements(
  observed: ObservedMortality,
  query: IndicatorQuery,
  shares?: readonly (RecordedShare | Fault)[],
): Measurements {
  const { years, indicator, conventions } = query;
  return years.map((year, t) => {
    const share = shares?.[t];
    if (share && "message" in share) return share;
    const measured = attempt(() => measureIndicator(observed, year, indicator, { conventions, cause: share }));
    return measured instanceof Problem ? measured.toFault() : measured;
  });
}
