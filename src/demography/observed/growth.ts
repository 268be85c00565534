import { last, sum } from "../../numerics/arrays.js";
import type { Sex } from "../core/sex.js";
import type { Derived } from "./counts.js";
import type { Dataset } from "./dataset.js";
import { exposureOrSum, periodOf } from "./period.js";

export const GROWTH_SPAN = 10;
/** Over fewer years than this, one large or small cohort passes for a trend. */
const SHORTEST_SPAN = 3;

/**
 * Yearly growth of the population from an age upwards, over the ten years up to `year`.
 * Near the start of the data the window slides forward, so that a series has no step where the correction begins.
 */
export function growthFrom(data: Dataset, sex: Sex, year: number, age: number): number | null {
  // A model table's open rate is that of a stationary population already.
  if (!data.find(sex, year, "DEATHS") && data.find(sex, year, "RATE")?.modelled) return null;
  const sizes = data.years
    .filter((each) => Math.abs(each - year) <= GROWTH_SPAN)
    .map((each) => ({ year: each, size: sizeFrom(data, sex, each, age) }))
    .filter(({ size }) => size > 0);
  if (sizes.length === 0) return null;

  const first = sizes[0];
  const window = sizes.filter((each) => each.year <= first.year + GROWTH_SPAN);
  const end = last(window);
  const span = end.year - first.year;
  // Two lone counts tend to be of two sources, and only over the whole span does growth outweigh their difference.
  if (span < (window.length > 2 ? SHORTEST_SPAN : GROWTH_SPAN)) return null;
  return Math.log(end.size / first.size) / span;
}

function sizeFrom(data: Dataset, sex: Sex, year: number, age: number): number {
  const exposure = exposureOrSum(data, sex, year) ?? impliedExposure(data, sex, year);
  const index = exposure?.end === null ? exposure.ages.indexOf(age) : -1;
  return exposure && index >= 0 ? sum(exposure.values.slice(index).map((years) => years || 0)) : 0;
}

/** The exposure that deaths and rates imply. */
function impliedExposure(data: Dataset, sex: Sex, year: number): Omit<Derived, "sources"> | null {
  const schedule = periodOf(data, sex, year)?.schedule;
  return schedule?.counts ? { ages: schedule.ages, end: schedule.end, values: schedule.counts.exposure } : null;
}
