// Quality checks: signs that figures are wrong although they were read correctly.
import {
  ageLabel,
  describeAges,
  describeSex,
  describeSlot,
  type Series,
  type Sex,
  sameGrid,
  seriesKey,
  totalOf,
} from "../demography/core/index.js";
import { Dataset, ObservedMortality } from "../demography/observed/index.js";
import { groupBy, mean } from "../numerics/arrays.js";
import { myersIndex, oddCohorts, oldAgeHeaping, whippleIndex, type YearOfRates } from "./age-misstatement.js";
import { differByChance, medianRateRatio } from "./changes.js";
import type { Notes } from "./notes.js";

/** Above this age a few people can well die at a rate above 1. */
const OLDEST_CHECKED = 90;
const LARGEST_JUMP = { DEATHS: 0.25, BIRTHS: 0.25, EXPOSURE: 0.1, POPULATION: 0.1, RATE: 0.25 };
/** The United Nations call data "rough" from this value of Whipple's index. */
const ROUGH_WHIPPLE = 125;
/** Myers' index tells of heaping this far above what chance gives, which is about 120 over the root of the count. */
const MYERS = { margin: 5, chance: 120 };
/** Cohorts differ in size, so it takes this excess at every round age on average. */
const HEAPED_OLD_AGES = 1.15;
const COHORTS_SHOWN = 5;
const FEWEST_SINGLE_AGES = 20;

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
    if (series.measure !== "RATE") reviewHeaping(series, what, notes);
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

function reviewHeaping(series: Series, what: () => string, notes: Notes): void {
  if (series.ages.length < FEWEST_SINGLE_AGES) return;
  const [whipple, myers] = [whippleIndex(series), myersIndex(series)];
  const blended = Number.isNaN(myers) ? "" : `, and Myers' ${myers.toFixed(1)}`;
  if (whipple >= ROUGH_WHIPPLE) {
    notes.count(
      "AGE_HEAPING",
      () => `${what()} heap on ages that end in 0 or 5; Whipple's index is ${Math.round(whipple)}${blended}.`,
    );
  } else if (myers > MYERS.margin + MYERS.chance / Math.sqrt(totalOf(series))) {
    notes.count(
      "AGE_HEAPING",
      () => `${what()} prefer some final digits of age; Myers' index is ${myers.toFixed(1)}, on a scale from 0 to 90.`,
    );
  }
  const old = oldAgeHeaping(series);
  if (old.length > 1 && old.every(({ ratio }) => ratio > 1) && mean(old.map(({ ratio }) => ratio)) > HEAPED_OLD_AGES) {
    const ratios = old.map(({ age, ratio }) => `${ratio.toFixed(2)} at ${age}`).join(", ");
    notes.count(
      "OLD_AGE_HEAPING",
      () => `${what()} heap on round old ages. Their ratios to the five ages around are ${ratios}.`,
    );
  }
}

function reviewCohorts(whose: string, years: readonly YearOfRates[], notes: Notes): void {
  const odd = oddCohorts(years);
  if (odd.length === 0) return;
  const shown = odd
    .slice(0, COHORTS_SHOWN)
    .map(({ born, excess }) => `${born} (${excess > 0 ? "+" : ""}${Math.round(100 * excess)}%)`);
  const more = odd.length > COHORTS_SHOWN ? ` and ${odd.length - COHORTS_SHOWN} more` : "";
  notes.count(
    "ODD_COHORTS",
    () =>
      `${whose}: year after year, the death rates of those born about ${shown.join(", ")}${more} stand apart from the ages beside them. Misstated birth years or uneven births can cause this.`,
  );
}

function reviewRates(data: Dataset, added: readonly Series[], notes: Notes): void {
  const touched = new Map(added.map(({ sex, year }) => [`${sex} ${year}`, { sex, year }]));
  const observed = {
    FEMALE: new ObservedMortality(data, "FEMALE"),
    MALE: new ObservedMortality(data, "MALE"),
    TOTAL: new ObservedMortality(data, "TOTAL"),
  };
  const rates: (YearOfRates & { sex: Sex })[] = [];
  for (const { sex, year } of touched.values()) {
    const given = data.find(sex, year, "RATE");
    if (!data.find(sex, year, "DEATHS")) {
      if (given) rates.push(given);
      continue;
    }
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
    rates.push({ ...schedule, values: schedule.mx, sex, year });
    const at = schedule.ages.findIndex(
      (age, i) => counts && age < OLDEST_CHECKED && counts.deaths[i] > counts.exposure[i],
    );
    if (at >= 0)
      notes.count(
        "DEATHS_ABOVE_EXPOSURE",
        () => `${whose}: there are more deaths than person-years at age ${ageLabel(schedule, at)}.`,
      );
  }
  for (const [sex, years] of groupBy(rates, (each) => each.sex))
    reviewCohorts(`${data.code}, ${describeSex(sex)}`, years, notes);
}

/** The relative change in the total, or in the typical rate; 0 where it is nothing unusual. */
function jumpBetween(previous: Series, series: Series): number {
  const limit = LARGEST_JUMP[series.measure];
  if (series.measure === "RATE") {
    const change = sameGrid(previous, series) ? medianRateRatio(series, previous) - 1 : 0;
    return Math.abs(change) > limit ? change : 0;
  }
  const [then, now] = [totalOf(previous), totalOf(series)];
  return then > 0 && !differByChance(now, then) && Math.abs(now / then - 1) > limit ? now / then - 1 : 0;
}

function gridOf(series: Series): string {
  return `${series.ages.length} age groups (${describeAges(series)})`;
}
