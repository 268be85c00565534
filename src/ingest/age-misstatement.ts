// Signs of misstated ages in counts by single year of age.
import type { Series } from "../demography/core/index.js";
import { groupBy, mean, sequence, sum } from "../numerics/arrays.js";

type Counts = Pick<Series, "ages" | "end" | "values">;

export interface YearOfRates extends Counts {
  readonly year: number;
}

/** Indices of smaller counts are mostly chance. */
const LEAST_COUNT = 2000;
const WHIPPLE_AGES = sequence(23, 62);
const ROUND_OLD_AGES = [80, 85, 90, 95];
/** Below this, a count's own sampling error hides any heaping. */
const LEAST_OLD_COUNT = 100;
const COHORT_AGES = sequence(30, 94);
const LEAST_COHORT_YEARS = 5;
const COHORT_STANDARD_ERRORS = 3;
/** In a large country even a harmless difference is significant. */
const LEAST_COHORT_EXCESS = 0.05;

/** 100 where no final digit is preferred, and 500 where every age ends in 0 or 5. NaN unless there are single ages. */
export function whippleIndex(series: Counts): number {
  const counts = WHIPPLE_AGES.map(singleAges(series));
  const heaped = counts.filter((_, i) => WHIPPLE_AGES[i] % 5 === 0);
  return sum(counts) >= LEAST_COUNT ? (500 * sum(heaped)) / sum(counts) : NaN;
}

/**
 * Myers' blended index: 0 where no final digit is preferred, and 90 where all ages end in the same one. It takes ages
 * 10-99, or as many whole decades from 10 as there are.
 */
export function myersIndex(series: Counts): number {
  const at = singleAges(series);
  const top = [100, 90, 80, 70].find((age) => sum(sequence(10, age - 1).map(at)) >= LEAST_COUNT);
  if (!top) return NaN;
  const countOf = (from: number, until: number): number => sum(sequence(from, until - 1, 10).map(at));
  const blended = sequence(0, 9).map(
    (digit) => (digit + 1) * countOf(10 + digit, top - 10) + (9 - digit) * countOf(20 + digit, top),
  );
  return sum(blended.map((count) => Math.abs((100 * count) / sum(blended) - 10))) / 2;
}

/** The count at each round old age over the geometric mean of the five ages centred on it. */
export function oldAgeHeaping(series: Counts): { age: number; ratio: number }[] {
  const at = singleAges(series);
  return ROUND_OLD_AGES.flatMap((age) => {
    const around = sequence(age - 2, age + 2).map(at);
    const isEnough = around.every((count) => count >= LEAST_OLD_COUNT);
    return isEnough ? { age, ratio: at(age) / Math.exp(mean(around.map(Math.log))) } : [];
  });
}

/** The birth years whose rates stand apart from those of the ages beside them year after year, the furthest first. */
export function oddCohorts(years: readonly YearOfRates[]): { born: number; excess: number }[] {
  if (years.length < LEAST_COHORT_YEARS) return [];
  const gaps = years.flatMap((rates) => {
    const at = singleAges(rates);
    return COHORT_AGES.map((age) => ({
      born: rates.year - age,
      gap: Math.log(at(age)) - (Math.log(at(age - 1)) + Math.log(at(age + 1))) / 2,
    })).filter(({ gap }) => Number.isFinite(gap));
  });
  // A few years tell their own spread too poorly, so it is at least that of a usual cell.
  const usual = 1.48 * (gaps.map(({ gap }) => Math.abs(gap)).sort((a, b) => a - b)[gaps.length >> 1] ?? 0);
  return [...groupBy(gaps, ({ born }) => born)]
    .flatMap(([born, cells]) => {
      const centre = mean(cells.map(({ gap }) => gap));
      const spread = Math.sqrt(sum(cells.map(({ gap }) => (gap - centre) ** 2)) / (cells.length - 1));
      const limit = (COHORT_STANDARD_ERRORS * Math.max(spread, usual)) / Math.sqrt(cells.length);
      const isOdd = cells.length >= LEAST_COHORT_YEARS && Math.abs(centre) > Math.max(limit, LEAST_COHORT_EXCESS);
      return isOdd ? { born, excess: Math.expm1(centre) } : [];
    })
    .sort((a, b) => Math.abs(b.excess) - Math.abs(a.excess));
}

/** Gives NaN for an age that is not a group of its own. */
function singleAges({ ages, end, values }: Counts): (age: number) => number {
  const known = new Map(ages.flatMap((age, i) => ((ages.at(i + 1) ?? end) === age + 1 ? [[age, values[i]]] : [])));
  return (age) => known.get(age) ?? NaN;
}
