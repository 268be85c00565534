import { inRange } from "../../../../common/range.js";
import { clamp } from "../../../../numerics/arrays.js";
import { type Level, movementOf, PANDEMIC } from "../../outlier-years.js";
import type { Experience } from "../improvement-rates/experience.js";
import { byYearsLost, levelsOf } from "./levels.js";

/**
 * The age bands that are searched, each with the median size of a shock in its log rates. Wars and earthquakes show
 * best among the young.
 */
const BANDS = [
  { below: Infinity, medianShock: 0.12, onsetInPandemic: 0.8 },
  { below: 55, medianShock: 0.4, onsetInPandemic: 0.02 },
];
/** The standard deviation of the log of a shock's size. */
const SPREAD_OF_SHOCKS = 0.8;
/** The chances that a shock begins in a year, and that one goes on. They define a shock, and are not fitted. */
const CHANCES = { onset: 0.02, goingOn: 0.7 };
/** From its fourth year a rise counts less and less as a shock, and by its seventh it is a new level. */
const DURATION = { full: 3, none: 7 };
/** A year level with the lowest before it has a chance of at most 1/2. The cap reaches 1 this far above that, in the log. */
const ABOVE_BEST = 0.03;
/** A year's change is this many times as uncertain where fewer than five years measure the trend. */
const WITHOUT_TREND = { fewestYears: 5, margin: 3 };
/** The share of a year's prediction error that moves the baseline. */
const GAIN = 0.6;
/** Chances within this of 0 or 1 are taken as certain. */
const CERTAIN = 0.05;

type Band = (typeof BANDS)[number];

/**
 * For each year, the chance that it is one of a shock: 0 for an ordinary year, and 1 for a plain pandemic or disaster.
 * It is continuous in the data, so that no forecast leaps when a year crosses a threshold. The sexes are pooled.
 */
export function shockChances(sexes: readonly Experience[], years: readonly number[]): number[] {
  const levelsAt = levelsOf(sexes, years);
  const [all, young] = BANDS.map((band) =>
    chancesIn(
      levelsAt((age) => Number(age < band.below)),
      band,
    ),
  );
  const ceilings = ceilingsOf(levelsAt(byYearsLost));
  return years.map((year) => Math.max(all.get(year) ?? 0, Math.min(young.get(year) ?? 0, ceilings.get(year) ?? 1)));
}

/** The young ages may still be raised in a year that is the best so far for life as a whole, which is then no shock. */
function ceilingsOf(levels: readonly Level[]): Map<number, number> {
  let best = Infinity;
  return new Map(
    levels.map(({ year, value }, t) => {
      // The first years have none before them to be better than, and may be a shock's.
      const ceiling = t < DURATION.full ? 1 : ceilingAbove(value - best);
      best = Math.min(best, value);
      return [year, ceiling];
    }),
  );
}

function ceilingAbove(excess: number): number {
  return clamp(0.5 + excess / ABOVE_BEST / 2, 0, 1);
}

function chancesIn(levels: readonly Level[], band: Band): Map<number, number> {
  const chances = filter(levels, band);
  // A shock that the data begins in can only be seen from the years after it.
  const backwards = filter(levels.filter(({ year }) => (chances.get(year) ?? 0) < 0.5).reverse(), band);
  let unbroken = 1;
  for (const { year } of levels) {
    unbroken = Math.min(unbroken, backwards.get(year) ?? 0);
    chances.set(year, Math.max(chances.get(year) ?? 0, unbroken));
  }
  return chances;
}

/** Hamilton's (1989) filter for two regimes: the level follows its trend, or stands a lognormal amount above it. */
function filter(levels: readonly Level[], band: Band): Map<number, number> {
  const chances = new Map<number, number>();
  if (levels.length === 0) return chances;
  const { drift, spread } = movementOf(levels);
  const yearly = (spread * (levels.length < WITHOUT_TREND.fewestYears ? WITHOUT_TREND.margin : 1)) ** 2;
  let [baseline, best] = [levels[0].value, levels[0].value];
  let [variance, chance, duration] = [0, 0, 0];
  for (let t = 1; t < levels.length; t++) {
    const { year, value } = levels[t];
    const gap = year - levels[t - 1].year;
    baseline += drift * gap;
    variance += yearly * Math.abs(gap);
    const onset = inRange(year, PANDEMIC) ? band.onsetInPandemic : CHANCES.onset;
    const prior = Math.max(onset, chance * CHANCES.goingOn ** Math.abs(gap));
    const odds = (prior / (1 - prior)) * likelihoodRatio(value - baseline, variance, band.medianShock);
    const posterior = clamp((1 / (1 + 1 / odds) - CERTAIN) / (1 - 2 * CERTAIN), 0, 1);
    duration = posterior * (duration + Math.abs(gap));
    const recency = clamp((DURATION.none - duration) / (DURATION.none - DURATION.full), 0, 1);
    chance = posterior * Math.min(recency, ceilingAbove(value - best));
    best = Math.min(best, value);
    chances.set(year, chance);
    // The longer the baseline has gone unseen, the more an ordinary year says of it.
    const gain = (1 - chance) * (1 - ((1 - GAIN) * yearly) / variance);
    baseline += gain * (value - baseline);
    variance *= 1 - gain;
  }
  return chances;
}

/** The density of an excess under a shock, over that in an ordinary year. */
function likelihoodRatio(excess: number, variance: number, medianShock: number): number {
  if (excess <= 0) return 0;
  const exponent = excess ** 2 / variance - (Math.log(excess / medianShock) / SPREAD_OF_SHOCKS) ** 2;
  return (Math.sqrt(variance) / (excess * SPREAD_OF_SHOCKS)) * Math.exp(exponent / 2);
}
