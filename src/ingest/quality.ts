// Quality checks: signs that figures are wrong although they were read correctly.
import {
  ageLabel,
  describeAges,
  describeSex,
  describeSlot,
  type Series,
  sameGrid,
  seriesKey,
  totalOf,
} from "../demography/core/index.js";
import { Dataset, ObservedMortality } from "../demography/observed/index.js";
import { sequence, sum } from "../numerics/arrays.js";
import type { Notes } from "./notes.js";

/** Above this age a few people can well die at a rate above 1. */
const OLDEST_CHECKED = 90;
const LARGEST_JUMP = { DEATHS: 0.25, BIRTHS: 0.25, EXPOSURE: 0.1, POPULATION: 0.1, RATE: 0.25 };
/** In Poisson standard deviations: small counts jump by chance. */
const LARGEST_CHANCE_JUMP = 5;
/** The United Nations call data "rough" from this value of Whipple's index. */
const ROUGH_WHIPPLE = 125;
const WHIPPLE_AGES = sequence(23, 62);
const SMALLEST_WHIPPLE_COUNT = 2000;

/** Reviews a population's new all-cause series beside the stored ones of the same and neighbouring years. */
export function reviewQuality(code: string, stored: readonly Series[], added: readonly Series[], notes: Notes): void {
  const before = new Map(stored.map((series) => [seriesKey(series), series]));
  const after = new Map([...before, ...added.map((series) => [seriesKey(series), series] as const)]);
  const isNew = new Set(added);
  for (const series of added) {
    const what = (): string => `${code}: the ${describeSlot({ ...series, byCause: false })}`;
    const previous = after.get(seriesKey({ ...series, year: series.year - 1 }));
    const earlier = before.get(seriesKey(series)) ?? previous;
    if (earlier && !sameGrid(earlier, series)) {
      notes.count(
        "AGE_GRID_CHANGED",
        () =>
          `${what()} have ${gridOf(series)}, where those ${earlier === previous ? "of the year before" : "that they replace"} have ${gridOf(earlier)}.`,
      );
    }
    const jump = previous ? jumpBetween(previous, series) : 0;
    if (jump !== 0)
      notes.count(
        "JUMP_FROM_LAST_YEAR",
        () =>
          `${what()} are ${Math.round(100 * Math.abs(jump))}% ${jump > 0 ? "above" : "below"} those of the year before.`,
      );
    const whipple = whippleIndex(series);
    if (whipple >= ROUGH_WHIPPLE)
      notes.count(
        "AGE_HEAPING",
        () => `${what()} heap on ages that end in 0 or 5; Whipple's index is ${Math.round(whipple)}.`,
      );
    const total = after.get(seriesKey({ ...series, sex: "TOTAL" }));
    if (total && !isNew.has(total) && before.has(seriesKey(series))) {
      notes.count(
        "TOTAL_NOT_REPLACED",
        () => `${what()} change, and the stored figures of both sexes stay as they were. Import those too.`,
      );
    }
  }
  reviewRates(new Dataset(code, [...after.values()]), added, notes);
}

function reviewRates(data: Dataset, added: readonly Series[], notes: Notes): void {
  const touched = new Map(added.map(({ sex, year }) => [`${sex} ${year}`, { sex, year }]));
  const observed = {
    FEMALE: new ObservedMortality(data, "FEMALE"),
    MALE: new ObservedMortality(data, "MALE"),
    TOTAL: new ObservedMortality(data, "TOTAL"),
  };
  for (const { sex, year } of touched.values()) {
    if (!data.find(sex, year, "DEATHS")) continue;
    const whose = `${data.code}, ${describeSex(sex)}, ${year}`;
    if (!observed[sex].years.includes(year)) {
      notes.count(
        "NO_EXPOSURE_YET",
        () =>
          `${whose}: the deaths give no rates until exposure, or the population at mid-year or at both ends of the year, is imported.`,
      );
      continue;
    }
    const { schedule } = observed[sex].period(year);
    const { counts } = schedule;
    const at = schedule.ages.findIndex(
      (age, i) => counts && age < OLDEST_CHECKED && counts.deaths[i] > counts.exposure[i],
    );
    if (at >= 0)
      notes.count(
        "DEATHS_ABOVE_EXPOSURE",
        () => `${whose}: there are more deaths than person-years at age ${ageLabel(schedule, at)}.`,
      );
  }
}

/** The relative change in the total, or in the typical rate; 0 where it is nothing unusual. */
function jumpBetween(previous: Series, series: Series): number {
  const limit = LARGEST_JUMP[series.measure];
  if (series.measure === "RATE") {
    const ratios = sameGrid(previous, series) ? series.values.map((rate, i) => rate / previous.values[i]) : [];
    const usable = ratios.filter((ratio) => ratio > 0 && ratio < Infinity).sort((a, b) => a - b);
    const change = (usable.at(usable.length >> 1) ?? 1) - 1;
    return Math.abs(change) > limit ? change : 0;
  }
  const [then, now] = [totalOf(previous), totalOf(series)];
  const isBeyondChance = Math.abs(now - then) > LARGEST_CHANCE_JUMP * Math.sqrt(now + then);
  return then > 0 && isBeyondChance && Math.abs(now / then - 1) > limit ? now / then - 1 : 0;
}

/** 100 where no final digit is preferred, and 500 where every age ends in 0 or 5. NaN unless there are single ages. */
function whippleIndex({ ages, values, measure }: Series): number {
  const first = ages.indexOf(WHIPPLE_AGES[0]);
  if (measure === "RATE" || first < 0 || ages[first + WHIPPLE_AGES.length] !== WHIPPLE_AGES[0] + WHIPPLE_AGES.length)
    return NaN;
  const counts = values.slice(first, first + WHIPPLE_AGES.length);
  const heaped = counts.filter((_, i) => WHIPPLE_AGES[i] % 5 === 0);
  return sum(counts) >= SMALLEST_WHIPPLE_COUNT ? (500 * sum(heaped)) / sum(counts) : NaN;
}

function gridOf(series: Series): string {
  return `${series.ages.length} age groups (${describeAges(series)})`;
}
