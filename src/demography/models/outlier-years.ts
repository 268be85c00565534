import { attempt, orNull, type Warning } from "../../common/problem.js";
import { describeRuns, inRange } from "../../common/range.js";
import { differences, distinctSorted, last, sequence } from "../../numerics/arrays.js";
import { MAD_SCALE, median } from "../../numerics/median.js";
import { commonGrid } from "../core/ages.js";
import type { ObservedMortality } from "../observed/observed.js";
import { periodOf } from "../observed/period.js";
import { type Surface, surfaceOf } from "./surface.js";

/**
 * The longest run of outlier years; a longer rise is a new level. The limit is lower for a run that the data ends in.
 */
const LONGEST_RUN = { ended: 7, open: 4 };
/** The pandemic's years, in which nearly every population had excess deaths, so the threshold is low. */
export const PANDEMIC = { from: 2020, to: 2022 };
/** In standard deviations of a year's change. */
const THRESHOLDS = { onset: 3.5, lasting: 2.5, pandemic: 0.5 };
/**
 * The age bands that are searched, each with its smallest excess in the log. Wars and earthquakes show best among the
 * young.
 */
const BANDS = [
  { below: Infinity, smallestExcess: 0.06, smallestInPandemic: 0.04 },
  { below: 55, smallestExcess: 0.2, smallestInPandemic: 0.2 },
];
/** The thresholds are this many times higher where too few years measure the trend. */
const MARGIN_WITHOUT_TREND = 4;
/** A last year counts as incomplete only if it lacks a quarter of its deaths or more. */
const SMALLEST_SHORTFALL = -Math.log(0.75);
/** The drift and spread that are assumed where too few years measure them. The spread is also a floor. */
const USUAL = { drift: -0.015, spread: 0.015, fewestChanges: 4 };
/** The weight of each ordinary year in the baseline, against the next. */
const DISCOUNT = 0.6;
const DISCOUNTS = sequence(0, 300).map((years) => DISCOUNT ** years);

/** A single year is judged against those within this many years of it. */
const NEARBY_YEARS = 15;

export interface Level {
  readonly year: number;
  /** The log of the year's deaths over those that the usual rates would give. */
  readonly value: number;
  /** Its sampling variance; zero without counts. */
  readonly noise: number;
}

interface Movement {
  readonly drift: number;
  readonly spread: number;
}

type Band = (typeof BANDS)[number];

/** The years in which mortality leapt above its trend, until it came back or the data ended. */
function outlierYears(surface: Surface): number[] {
  return distinctSorted(
    BANDS.flatMap((band) => {
      const levels = levelsOf(surface, band);
      const movement = movementOf(levels);
      const forwards = runsAboveTrend(levels, movement, band).flat();
      // A shock that the data begins in can only be seen from the years after it.
      const later = levels.filter(({ year }) => !forwards.includes(year)).reverse();
      const opening = runsAboveTrend(later, forwards.length > 0 ? movementOf(later) : movement, band).filter(
        (run) => last(run) === levels[0].year,
      );
      return [...forwards, ...opening.flat()];
    }),
  );
}

/** The last year, if it has far fewer deaths than any trend could explain, as when registration is still under way. */
export function incompleteYear(surface: Surface): number | null {
  const levels = levelsOf(surface, BANDS[0]);
  const year = last(surface.years);
  const earlier = levels.filter((level) => level.year < year);
  if (earlier.length <= USUAL.fewestChanges) return null;
  const { drift, spread } = movementOf(earlier);
  // Against the lowest of the years before, so that the end of a shock does not count.
  const usual = Math.min(...earlier.slice(-LONGEST_RUN.ended).map((each) => each.value + drift * (year - each.year)));
  const shortfall = usual - (levels.find((level) => level.year === year)?.value ?? -Infinity);
  const error = spread * Math.sqrt(year - last(earlier).year);
  return shortfall > Math.max(THRESHOLDS.onset * error, SMALLEST_SHORTFALL) ? year : null;
}

export function outlierWarnings(surface: Surface): Warning[] {
  const outliers = outlierYears(surface);
  if (outliers.length === 0) return [];
  const message = `Mortality in ${describeRuns(outliers)} stands far above its trend, as in a war or a pandemic, and the fit includes it. That bends a forecast, and can make its intervals absurdly wide. To leave it out, use excludeYears.`;
  return [{ code: "SHOCK_YEARS", message }];
}

/** The runs of years that stand above the trend. The levels may run forwards or backwards in time. */
function runsAboveTrend(levels: readonly Level[], { drift, spread }: Movement, band: Band): number[][] {
  const isHigh = ({ year, value }: Level, ordinary: readonly Level[], threshold: number): boolean => {
    const latest = last(ordinary);
    let total = 0;
    let weights = 0;
    for (let t = 0; t < ordinary.length; t++) {
      const each = ordinary[t];
      const weight = DISCOUNTS[Math.abs(each.year - latest.year)] ?? 0;
      total += weight * (each.value + drift * (year - each.year));
      weights += weight;
    }
    const baseline = total / weights;
    const error = spread * Math.sqrt(Math.abs(year - latest.year));
    if (inRange(year, PANDEMIC) && band.below === Infinity) {
      return value - baseline > Math.max(THRESHOLDS.pandemic * error, band.smallestInPandemic);
    }
    // Without a measured trend, only a leap that no trend could explain counts.
    const margin = levels.length > USUAL.fewestChanges ? 1 : MARGIN_WITHOUT_TREND;
    const leap = Math.min(value - baseline, value - latest.value - drift * (year - latest.year));
    return leap > margin * Math.max(threshold * error, band.smallestExcess);
  };

  const runs: number[][] = [];
  const ordinary = levels.slice(0, 1);
  for (let t = 1; t < levels.length; ) {
    let end = t;
    while (end < levels.length && isHigh(levels[end], ordinary, end === t ? THRESHOLDS.onset : THRESHOLDS.lasting))
      end++;
    const longest = end === levels.length ? LONGEST_RUN.open : LONGEST_RUN.ended;
    const run = levels.slice(t, end);
    if (run.length > 0 && Math.abs(last(run).year - run[0].year) < longest) runs.push(run.map(({ year }) => year));
    else ordinary.push(...run);
    ordinary.push(...levels.slice(end, end + 1));
    t = end + 1;
  }
  return runs;
}

/** The typical change in a year, and its standard deviation, both robust to the shocks themselves. */
export function movementOf(levels: readonly Level[]): Movement {
  const calm = levels.filter(({ year }) => !inRange(year, PANDEMIC));
  const gaps = differences(calm.map(({ year }) => year));
  const changes = differences(calm.map(({ value }) => value));
  const least = Math.sqrt(USUAL.spread ** 2 + 2 * median([0, ...levels.map(({ noise }) => noise)]));
  if (changes.length < USUAL.fewestChanges) return { drift: USUAL.drift, spread: least };
  const drift = theilSlope(calm);
  const deviations = changes.map((change, t) => Math.abs(change - drift * gaps[t]) / Math.sqrt(Math.abs(gaps[t])));
  return { drift, spread: Math.max(least, MAD_SCALE * median(deviations)) };
}

/** The median slope over pairs of years up to a decade apart. */
function theilSlope(levels: readonly Level[]): number {
  const slopes: number[] = [];
  for (let from = 0; from < levels.length; from++) {
    for (let to = from + 1; to < Math.min(from + 11, levels.length); to++) {
      slopes.push((levels[to].value - levels[from].value) / (levels[to].year - levels[from].year));
    }
  }
  return median(slopes);
}

/**
 * Each year's age-standardised level. Without counts an age weighs as the root of its rate: the old die more often, but
 * are fewer.
 */
function levelsOf({ grid, years, mx, counts }: Surface, { below }: Band): Level[] {
  const actual = new Float64Array(years.length);
  const usual = new Float64Array(years.length);
  grid.ages.forEach((age, x) => {
    if (age >= below || (!counts && age >= 95 && x > 10)) return;
    const row = x * years.length;
    let total = 0;
    let known = 0;
    for (let cell = row; cell < row + years.length; cell++) {
      if (!(mx[cell] >= 0)) continue;
      total += mx[cell];
      known++;
    }
    for (let t = 0; t < years.length && total > 0; t++) {
      if (!(mx[row + t] >= 0)) continue;
      const weight = counts ? counts.exposure[row + t] : Math.sqrt(known / total);
      actual[t] += weight * mx[row + t];
      usual[t] += (weight * total) / known;
    }
  });
  return years.flatMap((year, t) =>
    actual[t] > 0 ? { year, value: Math.log(actual[t] / usual[t]), noise: counts ? 1 / actual[t] : 0 } : [],
  );
}

/** Warns if one year stands far above the trend of the years around it. */
export function shockYearWarnings(observed: ObservedMortality, year: number): Warning[] {
  if (!isOutlierYear(observed, year)) return [];
  const message = `Mortality in ${year} stands far above its trend, as in a disaster, a war or a pandemic. The figures show that year's rates, and not those that people go on to meet.`;
  return [{ code: "SHOCK_YEAR", message }];
}

const judged = new WeakMap<ObservedMortality, Map<number, boolean>>();

export function isOutlierYear(observed: ObservedMortality, year: number): boolean {
  const known = judged.get(observed) ?? new Map<number, boolean>();
  if (!known.has(year)) {
    const years = observed.data.years.filter(
      (each) => Math.abs(each - year) <= NEARBY_YEARS && periodOf(observed.data, observed.sex, each),
    );
    const grid = years.length > 1 ? commonGrid(years.map((each) => observed.period(each).schedule)) : null;
    const surface = grid && orNull(attempt(() => surfaceOf(observed, { grid, years })));
    judged.set(observed, known.set(year, surface !== null && outlierYears(surface).includes(year)));
  }
  return known.get(year) ?? false;
}
