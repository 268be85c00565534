import { clamp, sum } from "../../../numerics/arrays.js";
import { interpolateLinearly } from "../../../numerics/interpolation.js";
import { dot } from "../../../numerics/singular-vector.js";
import { type AgeGrid, widthAt } from "../../ages.js";
import { middleAges, standardImprovement } from "../standard.js";
import { combine, type Experience, expectedDeaths, halving, neighbours, type Rows } from "./experience.js";

/** Yearly falls in the log death rate, by age. */
export interface Trends {
  /** What the last years showed, at the ages that showed it. */
  readonly current: readonly number[];
  /** Where the forecast begins, and what that gives way to. */
  readonly initial: readonly number[];
  readonly longRun: readonly number[];
  /** The share of `current` that comes from the data and not from the standard. */
  readonly credibility: readonly number[];
}

interface View {
  /** Years after which a year's weight has halved. */
  readonly halfLife: number;
  /** The weight of the other sex's deaths. */
  readonly otherSex: number;
  /** The most that the data counts for against the standard. */
  readonly persistence: number;
  /** Data over fewer years than this counts for less in proportion. */
  readonly fullSpan: number;
  /** Years of age by which the pattern moves up: Li, Lee and Gerland (2013) call this rotation. */
  readonly ageing: number;
}

const RECENT: View = { halfLife: 4, otherSex: 0.15, persistence: 0.9, fullSpan: 1, ageing: 4 };
/** Both sexes share it, so that they do not drift apart (Li and Lee 2005). */
const LONG_RUN: View = { halfLife: 30, otherSex: 1, persistence: 0.55, fullSpan: 25, ageing: 7 };

const BANDWIDTH = 6;
/** The standard deviation of a year's lasting change in the log rates, beyond their trend. */
const YEARLY_CHANGE = 0.02;
/** An open group's rate also drifts with the ages of its members, which says nothing of its future. */
const OPEN_GROUP_ERROR = 0.02;
/** However bad the past, rates are not forecast to rise for ever. */
const LEAST_SHARE_OF_STANDARD = 0.2;

export function estimateTrends(own: Experience, otherSex: Experience | null): Trends {
  const { grid } = own;
  const standard = standardImprovement(grid);
  const kernel = neighbours(grid, BANDWIDTH);
  const [deaths, expected] = [(each: Experience): Rows => each.deaths, expectedDeaths].map((rowsOf) =>
    (otherSex ? [own, otherSex] : [own]).map(rowsOf).map((rows) => kernel.map((weights) => combine(rows, weights))),
  );
  const [recent, longRun] = [RECENT, LONG_RUN].map((view) => {
    const weights = yearWeights(own.lags, view.halfLife);
    return standard.map((usual, x) => {
      const pool = (sexes: readonly Rows[]): Float64Array =>
        combine(
          sexes.map((rows) => rows[x]),
          [1, view.otherSex],
        ).map((count, t) => count * weights[t]);
      const { slope, variance } = poissonSlope(own.lags, pool(deaths), pool(expected));
      // Bühlmann's credibility: the spread of true trends about the standard, against the error of this estimate.
      const spread = Math.max(0.006, 0.4 * usual) ** 2;
      const error = variance + (widthAt(grid, x) === null ? OPEN_GROUP_ERROR ** 2 : 0);
      const credibility = (view.persistence * Math.min(1, own.lags[0] / view.fullSpan) * spread) / (spread + error);
      return { rate: usual + credibility * (slope - usual), credibility };
    });
  });
  const current = recent.map(({ rate }) => rate);
  const lasting = longRun.map(({ rate }, x) => Math.max(rate, LEAST_SHARE_OF_STANDARD * standard[x]));
  return {
    current,
    initial: towardsOlderAges(grid, current, RECENT.ageing),
    longRun: towardsOlderAges(grid, lasting, LONG_RUN.ageing),
    credibility: recent.map(({ credibility }) => credibility),
  };
}

/** Widely spaced years must not leave all the weight on the last. */
function yearWeights(lags: readonly number[], halfLife: number): number[] {
  return halving(lags, Math.max(halfLife, lags[Math.max(0, lags.length - 3)] / 2));
}

/** Poisson regression of `deaths ~ expected exp(level + slope lag)`, with the slope's variance under a random walk. */
function poissonSlope(
  lags: readonly number[],
  deaths: Float64Array,
  expected: Float64Array,
): { slope: number; variance: number } {
  const total = sum([...deaths]);
  const observedLag = dot(lags, deaths) / total;
  let slope = 0;
  let spread = 0;
  for (let iteration = 0; iteration < 20; iteration++) {
    let [size, first, second] = [0, 0, 0];
    for (let t = 0; t < lags.length; t++) {
      const fitted = expected[t] * Math.exp(slope * lags[t]);
      size += fitted;
      first += fitted * lags[t];
      second += fitted * lags[t] ** 2;
    }
    spread = second / size - (first / size) ** 2;
    if (!(spread > 1e-9 && total > 0)) return { slope: 0, variance: Infinity };
    const before = slope;
    slope = clamp(slope + clamp((observedLag - first / size) / spread, -0.03, 0.03), -0.15, 0.15);
    if (Math.abs(slope - before) < 1e-7) break;
  }
  // Evenly weighted years with this spread would span the square root of twelve times it.
  return { slope, variance: 1 / (total * spread) + YEARLY_CHANGE ** 2 / Math.sqrt(12 * spread) };
}

/** Old ages come to improve as ages a few years younger did. Below 30 nothing moves. */
function towardsOlderAges(grid: AgeGrid, rates: readonly number[], years: number): number[] {
  const ages = middleAges(grid);
  return ages.map((age, x) =>
    widthAt(grid, x) === null ? rates[x] : interpolateLinearly(ages, rates, age - years * clamp((age - 30) / 30, 0, 1)),
  );
}
