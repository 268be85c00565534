import { Problem } from "../../common/problem.js";
import { sum } from "../../numerics/arrays.js";
import { describeAges } from "../core/ages.js";
import { addSchedules } from "../core/schedule.js";
import type { CountConventions } from "../life-table/conventions.js";
import { countsAtEnds, totalOfSex } from "./counts.js";
import type { ObservedMortality } from "./observed.js";
import { pooledYears } from "./pooled.js";

/** Each is per person-year, but for infant deaths per birth. Null where the data lacks what it takes. */
export interface CrudeRates {
  readonly deathRate: number;
  readonly birthRate: number | null;
  readonly naturalGrowthRate: number | null;
  readonly growthRate: number | null;
  readonly infantMortality: number | null;
}

export function crudeRates(observed: ObservedMortality, year: number, conventions: CountConventions): CrudeRates {
  const { schedule, births } = observed.period(year, { ...conventions, regroupAges: null });
  const { ages, end, counts } = schedule;
  const deathRate = addSchedules([schedule], { ages: [0], end: null })?.mx[0] ?? NaN;
  if (!counts || ages[0] !== 0 || end !== null || Number.isNaN(deathRate)) {
    const lack = counts ? `has gaps, or only ages ${describeAges(schedule)}` : "has only rates";
    throw new Problem(
      "INCOMPLETE_DATA",
      `Crude rates need deaths and exposure at every age; for ${year}, ${observed.data.code} ${lack}.`,
    );
  }
  const birthRate = births === null ? null : births / sum(counts.exposure);
  const infantMortality = births && ages[1] === 1 ? counts.deaths[0] / births : null;
  return {
    deathRate,
    birthRate,
    naturalGrowthRate: birthRate === null ? null : birthRate - deathRate,
    growthRate: growthOver(observed, pooledYears(year, conventions)),
    infantMortality,
  };
}

function growthOver({ data, sex }: ObservedMortality, years: readonly number[]): number | null {
  const yearly = years.map((year) => {
    const [start, end] = [0, 1].map((side) => totalOfSex(sex, (each) => countsAtEnds(data, each, year)?.[side]));
    return start && end ? Math.log(end / start) : NaN;
  });
  return Number.isNaN(sum(yearly)) ? null : sum(yearly) / years.length;
}
