import { differences } from "../../numerics/arrays.js";
import { quantileOfSorted } from "../../numerics/intervals.js";
import type { Warning } from "../problem.js";
import { describeRuns, inRange } from "../range.js";
import type { Surface } from "./surface.js";

const FEWEST_YEARS = 6;
/** A rise that lasts longer than this is a new level, not a shock. */
const LONGEST_SHOCK = 7;
/** Less evidence is asked of years in which nearly every population had a shock. */
const PANDEMIC = { from: 2020, to: 2023 };
/** In standard deviations of a year's change. */
const THRESHOLDS = { onset: 3.5, pandemicOnset: 2, lasting: 2, pandemicLasting: 1 };
/** An excess below this share of the deaths is an ordinary bad winter, however smooth the series. */
const SMALLEST_EXCESS = 0.04;
/** Turns a median absolute deviation into a normal standard deviation. */
const MAD_SCALE = 1.4826;

/** The years in which mortality leapt above its trend, until it came back or the data ended. */
export function shockYears(surface: Surface): number[] {
  const { years, levels } = overallLevels(surface);
  if (years.length < FEWEST_YEARS) return [];
  const gaps = differences(years);
  const changes = differences(levels);
  const drift = median(changes.map((change, t) => change / gaps[t]));
  const spread =
    MAD_SCALE * median(changes.map((change, t) => Math.abs(change - drift * gaps[t]) / Math.sqrt(gaps[t])));

  const isHigh = (t: number, base: number, isOnset: boolean): boolean => {
    const elapsed = years[t] - years[base];
    const { onset, pandemicOnset, lasting, pandemicLasting } = THRESHOLDS;
    const [first, later] = inRange(years[t], PANDEMIC) ? [pandemicOnset, pandemicLasting] : [onset, lasting];
    const threshold = (isOnset ? first : later) * spread * Math.sqrt(elapsed);
    return levels[t] - levels[base] - drift * elapsed > Math.max(threshold, SMALLEST_EXCESS);
  };

  const shocks: number[] = [];
  for (let t = 1; t < years.length; t++) {
    // The recovery from one unusually good year is no shock.
    if (!isHigh(t, t - 1, true) || (t > 1 && !isHigh(t, t - 2, false))) continue;
    let end = t + 1;
    while (end < years.length && isHigh(end, t - 1, false)) end++;
    if (years[end - 1] - years[t] >= LONGEST_SHOCK) continue;
    shocks.push(...years.slice(t, end));
    t = end;
  }
  return shocks;
}

export function shockWarnings(surface: Surface): Warning[] {
  const shocks = shockYears(surface);
  if (shocks.length === 0) return [];
  const message = `Mortality in ${describeRuns(shocks)} stands far above its trend, as in a war or a pandemic, and the fit includes it. To leave it out, use excludeYears.`;
  return [{ code: "SHOCK_YEARS", message }];
}

/** The log of each year's deaths over those that the mean rates would give; without counts, of the mean such ratio. */
function overallLevels({ years, mx, counts }: Surface): { years: number[]; levels: number[] } {
  const actual = new Float64Array(years.length);
  const usual = new Float64Array(years.length);
  for (let row = 0; row < mx.length; row += years.length) {
    let total = 0;
    let known = 0;
    for (let cell = row; cell < row + years.length; cell++) {
      if (!(mx[cell] >= 0)) continue;
      total += mx[cell];
      known++;
    }
    for (let t = 0; t < years.length && total > 0; t++) {
      if (!(mx[row + t] >= 0)) continue;
      const weight = counts ? counts.exposure[row + t] : known / total;
      actual[t] += weight * mx[row + t];
      usual[t] += (weight * total) / known;
    }
  }
  return {
    years: years.filter((_, t) => actual[t] > 0),
    levels: years.flatMap((_, t) => (actual[t] > 0 ? Math.log(actual[t] / usual[t]) : [])),
  };
}

function median(values: readonly number[]): number {
  return quantileOfSorted(Float64Array.from(values).sort(), 0.5);
}
