import { invalid, Problem } from "../../common/problem.js";
import { checkRange, describeRuns, inRange } from "../../common/range.js";
import { last } from "../../numerics/arrays.js";
import { HIGHEST_AGE, sliceGrid } from "../core/ages.js";
import { describeSex } from "../core/sex.js";
import type { ObservedMortality } from "../observed/observed.js";
import { hasLowOpenAge } from "../observed/open-counts.js";
import type { CountsNeed } from "./family.js";
import { canBeOn, completedGrid, finestGrid, gridOf, regroupedGrid } from "./grid.js";
import type { ModelSpec, ResolvedModelSpec } from "./model.js";
import { FAMILY_OPTIONS, familyOf } from "./registry.js";

/** Checks a spec against the data, and settles its estimator, ages and years. */
export function resolveModel(observed: ObservedMortality, given: ModelSpec, isForecast = false): ResolvedModelSpec {
  checkRange(given.ages, "ages");
  checkRange(given.years, "years");
  const family = familyOf(given);
  checkOptions(given);
  const {
    estimator,
    ages: givenAges,
    openAge,
    regroupAges,
    years: range,
    excludeYears,
    needsClosedAges,
    completesAges = isForecast && needsClosedAges,
    ...options
  } = family.defaults?.(given, observed) ?? given;
  const excluded = new Set(excludeYears);
  const asked = yearsWithRates(observed).filter((year) => inRange(year, range) && !excluded.has(year));
  const ofData = asked.length > 0 ? finestGrid(asked.map((year) => observed.period(year).schedule)) : null;
  const finest = ofData && regroupAges ? regroupedGrid(ofData, regroupAges) : ofData;
  // Groups that were named are all fitted, however old.
  const ages = regroupAges && !givenAges ? { to: HIGHEST_AGE } : givenAges;
  const wanted = finest && gridOf([finest], ages);
  const fitting = asked.filter((year) => wanted && canBeOn(observed.period(year).schedule, wanted));
  const years = fitting.length >= 2 ? fitting : asked;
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
  if (chosen === "POISSON" && !family.impliesCounts) {
    const wayOut = withoutCounts ? `Use estimator ${withoutCounts}` : "Use LEE_CARTER";
    needCounts({ what: "Poisson likelihood", wayOut, field: "estimator" });
  }
  const need = family.needsCounts?.(options);
  if (need) needCounts(need);
  if (openAge !== undefined) needCounts({ what: "Pooling ages", wayOut: "Use ages instead", field: "openAge" });
  if (regroupAges && fitting.length < 2) {
    needCounts({ what: "Adding up ages", wayOut: "Leave regroupAges out", field: "regroupAges" });
  }
  const isPooled = openAge !== undefined || finest?.ages.at(-1) !== ofData?.ages.at(-1);
  const completes = completesAges && !isPooled && finest && hasLowOpenAge(finest);
  const whole = gridOf(finest ? [completes ? completedGrid(finest) : finest] : schedules, ages, openAge);
  const leavesOpenOut = needsClosedAges && whole.end === null && whole.ages.length > 1;
  const yearsLeftOut = asked.filter((year) => !years.includes(year));
  return {
    ...options,
    estimator: chosen,
    grid: leavesOpenOut ? sliceGrid(whole, 0, whole.ages.length - 1) : whole,
    years,
    ...(completes && whole.ages.includes(last(finest.ages)) && { completedFrom: last(finest.ages) }),
    ...(yearsLeftOut.length > 0 && { yearsLeftOut }),
  };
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
