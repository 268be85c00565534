import { checkBetween } from "../../../common/limits.js";
import { invalid, Problem, within } from "../../../common/problem.js";
import { last } from "../../../numerics/arrays.js";
import { fewestUsable, HIGHEST_ORDER, usableCount, withArimaDefaults } from "../../../numerics/time-series/arima.js";
import type { SeriesSpec } from "../../../numerics/time-series/series-model.js";
import { CONSTANTS_OF, type SmoothingSpec } from "../../../numerics/time-series/smoothing.js";

const MOST_DIFFERENCES = 2;
export const FEWEST_TESTED_YEARS = 20;

/** Checks that a time-series model makes sense, and that values in these years are enough to fit it. */
export function checkSeriesSpec(spec: SeriesSpec, years: readonly number[]): void {
  const { randomWalk, smoothing, movingAverage } = spec;
  const arima = spec.arima && withArimaDefaults(spec.arima);
  const need = (count: number, what: string, field: string): void => {
    if (years.length >= count) return;
    const message = `${what} needs ${count} years or more, and there are ${years.length}. Use a simpler model, or more years.`;
    throw new Problem("TOO_FEW_YEARS", message, { field: [field] });
  };
  if (randomWalk) {
    const { since, sinceBreak, withoutOutliers } = randomWalk;
    if (sinceBreak && since !== undefined) throw invalid("Give since or sinceBreak, not both.", "randomWalk", "since");
    checkBetween(since, [years[0], last(years) - 1], "randomWalk", "since");
    if (sinceBreak || withoutOutliers) need(FEWEST_TESTED_YEARS, "A search for a break or for outliers", "randomWalk");
  }
  if (arima) {
    for (const name of ["p", "d", "q"] as const) {
      checkBetween(arima[name], [0, name === "d" ? MOST_DIFFERENCES : HIGHEST_ORDER], "arima", name);
    }
    need(fewestUsable(arima) + arima.d, "This ARIMA model", "arima");
    if (usableCount({ times: years, values: years }, arima.d) < fewestUsable(arima)) {
      throw invalid("Two differences need two consecutive years early in the series. Use d: 1.", "arima", "d");
    }
  }
  if (smoothing) {
    within(["smoothing"], () => checkConstants(smoothing));
    need(3, "Exponential smoothing", "smoothing");
  }
  if (movingAverage) {
    const { window } = movingAverage;
    if (window < 1) throw invalid(`The window is ${window}; it must be 1 or more.`, "movingAverage", "window");
    need(window, "This moving average", "movingAverage");
  }
}

function checkConstants(spec: SmoothingSpec): void {
  for (const name of ["alpha", "beta", "damping"] as const) {
    const value = spec[name];
    if (value === undefined) continue;
    if (!CONSTANTS_OF[spec.method].includes(name)) throw invalid(`${spec.method} smoothing has no ${name}.`, name);
    checkBetween(value, [1e-4, 1], name);
  }
}
