import { dot, sum } from "../../../../numerics/arrays.js";
import { widthAt } from "../../../core/ages.js";
import { standardRates } from "../../standard-schedule.js";
import { ageKernel, combine, type Experience, type Rows } from "./experience.js";

/**
 * Standard deviations of a log rate's yearly change: the permanent part, and the transitory one, such as a hard
 * winter's.
 */
const PERMANENT_SD = 0.017;
const TRANSITORY_SD = 0.01;
/** How many deaths the smooth curve counts for at one age. It is trusted most at single adult ages. */
const WEIGHT_OF_CURVE = { adult: 150, other: 10 };
const FIRST_ADULT_AGE = 25;
/** In years of age, of the kernels for the curve's shape and for the level. Set by back-test, as are those above. */
const BANDWIDTHS = { shape: 3, level: 15 };

/**
 * The log rates of the last year, without its noise. A large population's are nearly the observed ones, which avoids
 * the bias of a fitted jump-off (Lee and Miller 2001). A small one's draw on as many earlier years and neighbouring
 * ages as they need: first each age's own rate, then the level of broad bands, which is known more promptly.
 * `shares` says how far each year is to count, from 0 to 1.
 */
export function jumpOffRates(
  experience: Experience,
  improvement: readonly number[],
  shares: readonly number[] = experience.lags.map(() => 1),
): number[] {
  const { grid, lags, deaths } = experience;
  // Earlier exposure counts for more, as its rates were higher.
  const exposure = experience.exposure.map((row, x) =>
    row.map((years, t) => years * Math.exp(improvement[x] * lags[t])),
  );
  const shape = ratesByAge(experience, exposure, shares);
  const expected = exposure.map((row, x) => row.map((years) => years * shape[x]));
  return ageKernel(grid, BANDWIDTHS.level).map((weights, x) => {
    const pooled = discounted(lags, shares, combine(deaths, weights), combine(expected, weights));
    return Math.log((shape[x] * (pooled.deaths + 1)) / (pooled.exposure + 1));
  });
}

function ratesByAge({ grid, lags, deaths }: Experience, exposure: Rows, shares: readonly number[]): number[] {
  const standard = standardRates(grid);
  const pooled = deaths.map((row, x) => discounted(lags, shares, row, exposure[x]));
  const counts = pooled.map((each) => each.deaths);
  const usual = pooled.map((each, x) => each.exposure * standard[x]);
  const overall = sum(counts) / sum(usual);
  return ageKernel(grid, BANDWIDTHS.shape).map((weights, x) => {
    const curve = (standard[x] * (dot(weights, counts) + 1)) / (dot(weights, usual) + 1 / overall);
    const weight =
      widthAt(grid, x) === 1 && grid.ages[x] >= FIRST_ADULT_AGE ? WEIGHT_OF_CURVE.adult : WEIGHT_OF_CURVE.other;
    return (counts[x] + weight) / (pooled[x].exposure + weight / curve);
  });
}

/** Totals over the years, discounted as the steady Kalman filter of a random walk seen through noise would. */
function discounted(
  lags: readonly number[],
  shares: readonly number[],
  deaths: Float64Array,
  exposure: Float64Array,
): { deaths: number; exposure: number } {
  const recent = Array.from(deaths.subarray(-5));
  const signal = PERMANENT_SD ** 2 / (TRANSITORY_SD ** 2 + recent.length / (sum(recent) + 1));
  const discount = (signal + 2 - Math.sqrt(signal ** 2 + 4 * signal)) / 2;
  const newest = lags[exposure.findLastIndex((years) => years > 0)] ?? 0;
  const weights = lags.map((lag, t) => shares[t] * discount ** Math.max(0, lag - newest));
  // A year displaces those before it only as far as it counts itself.
  for (let t = lags.length - 1, restored = 1; t > 0; t--) {
    if (lags[t] >= newest) restored *= shares[t] + (1 - shares[t]) / discount ** (lags[t - 1] - lags[t]);
    weights[t - 1] *= restored;
  }
  return { deaths: dot(weights, deaths), exposure: dot(weights, exposure) };
}
