import { invalid, Problem } from "../../common/problem.js";
import { checkRange, describeRange, describeRuns, inRange, type Range } from "../../common/range.js";
import { type AgeGrid, commonGrid, describeAges, sliceGrid } from "../core/ages.js";
import { describeSex } from "../core/sex.js";
import type { ObservedMortality } from "../observed/observed.js";
import type { CountsNeed } from "./family.js";
import type { ModelSpec, ResolvedModelSpec } from "./model.js";
import { FAMILY_OPTIONS, familyOf } from "./registry.js";

/** Older ages have too few deaths for a trend of their own; tables extend the model's rates to them. */
const DEFAULT_OLDEST_AGE = 100;

/** Checks a spec against the data, and settles its estimator, ages and years. */
export function resolveModel(observed: ObservedMortality, given: ModelSpec): ResolvedModelSpec {
  checkRange(given.ages, "ages");
  checkRange(given.years, "years");
  const family = familyOf(given);
  checkOptions(given);
  const {
    estimator,
    ages,
    openAge,
    years: range,
    excludeYears,
    ...options
  } = family.defaults?.(given, observed) ?? given;
  const excluded = new Set(excludeYears);
  const years = yearsWithRates(observed).filter((year) => inRange(year, range) && !excluded.has(year));
  if (years.length < 2) {
    throw new Problem(
      "TOO_FEW_YEARS",
      `A model needs two years of data or more, and this one has ${years.length}. ${observed.data.code} covers ${describeRuns(observed.years)}.`,
      { field: ["years"] },
    );
  }

  const schedules = years.map((year) => observed.period(year).schedule);
  const ratesOnly = years.filter((_, t) => !schedules[t].counts);
  const needCounts = ({ what, wayOut, field }: CountsNeed): void => {
    if (ratesOnly.length === 0) return;
    const message = `${what} needs deaths and exposure, and ${observed.data.code} has only rates for ${describeRuns(ratesOnly)}. ${wayOut}.`;
    throw new Problem("COUNTS_NEEDED", message, { field: [field] });
  };
  const withoutCounts = family.estimators.find((each) => each !== "POISSON");
  const chosen = estimator ?? (ratesOnly.length > 0 ? withoutCounts : undefined) ?? family.estimators[0];
  if (!family.estimators.includes(chosen)) {
    throw invalid(`${family.label} is fitted by ${family.estimators.join(" or ")}, not by ${chosen}.`, "estimator");
  }
  if (chosen === "POISSON") {
    const wayOut = withoutCounts ? `Use estimator ${withoutCounts}` : "Use LEE_CARTER";
    needCounts({ what: "Poisson likelihood", wayOut, field: "estimator" });
  }
  const need = family.needsCounts?.(options);
  if (need) needCounts(need);
  if (openAge !== undefined) needCounts({ what: "Pooling ages", wayOut: "Use ages instead", field: "openAge" });
  return { ...options, estimator: chosen, grid: gridOf(schedules, ages, openAge), years };
}

/** Refuses an option that belongs to other families. */
function checkOptions(spec: ModelSpec): void {
  const { options } = familyOf(spec);
  const given = Object.entries(spec).flatMap(([name, value]) => (value === undefined ? [] : name));
  const stray = given.find((name) => FAMILY_OPTIONS.includes(name) && !options.includes(name));
  if (stray) throw invalid(`${spec.family} does not take ${stray}. Leave it out, or choose a family that does.`, stray);
}

/** The years that have rates. Throws NO_DATA if there are none. */
export function yearsWithRates(observed: ObservedMortality): number[] {
  const years = observed.years.filter((year) => observed.period(year).schedule.mx.some((rate) => !Number.isNaN(rate)));
  if (years.length > 0) return years;
  const message = `${observed.data.code} has no ${describeSex(observed.sex)} death rates in any year. Import deaths with exposure, or rates.`;
  throw new Problem("NO_DATA", message);
}

export function gridOf(schedules: readonly AgeGrid[], ages: Range = {}, openAge?: number): AgeGrid {
  const common = commonGrid(schedules);
  if (!common) throw invalid("These years share no age interval; fit a shorter period.", "years");
  const grid = openAge === undefined ? common : openedAt(common, openAge);
  const range = { from: ages.from, to: ages.to ?? openAge ?? Math.max(DEFAULT_OLDEST_AGE, (ages.from ?? 0) + 10) };
  const first = grid.ages.findIndex((age) => inRange(age, range));
  if (first < 0) {
    throw invalid(`No age interval starts in ${describeRange(ages)}; the data covers ${describeAges(grid)}.`, "ages");
  }
  return sliceGrid(grid, first, grid.ages.findLastIndex((age) => inRange(age, range)) + 1);
}

function openedAt(grid: AgeGrid, openAge: number): AgeGrid {
  const index = grid.ages.indexOf(openAge);
  if (index >= 0 && grid.end === null) return { ages: grid.ages.slice(0, index + 1), end: null };
  const fault = index < 0 ? `No age interval starts at ${openAge}` : "There is no open interval to pool ages into";
  throw invalid(`${fault}: the data covers ${describeAges(grid)}.`, "openAge");
}
