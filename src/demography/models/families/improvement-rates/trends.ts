import { clamp, sum } from "../../../../numerics/arrays.js";
import { interpolateLinearly } from "../../../../numerics/interpolation.js";
import { LineScore } from "../../../../numerics/line-score.js";
import { type AgeGrid, widthAt } from "../../../core/ages.js";
import { middleAges, standardImprovement } from "../../standard-schedule.js";
import { ageKernel, combine, decayWeights, type Experience, expectedDeaths, type Rows } from "./experience.js";

/** Yearly falls in the log death rate, by age. */
export interface Trends {
  /** What the last years showed, at the ages that showed it. */
  readonly current: readonly number[];
  /** Where the forecast begins, and what that gives way to. */
  readonly initial: readonly number[];
  readonly longRun: readonly number[];
  /** The share of `current` that comes from the data and not from the standard. */
  readonly credibility: readonly number[];
  readonly converged: boolean;
}

interface TrendWindow {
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

// The constants of this family were set by back-test on France, Spain, Sweden and the United States.
const RECENT: TrendWindow = { halfLife: 4, otherSex: 0.15, persistence: 0.9, fullSpan: 1, ageing: 4 };
/** The long-run trend. Both sexes share it, so that they do not drift apart (Li and Lee 2005). */
const LONG_RUN: TrendWindow = { halfLife: 30, otherSex: 1, persistence: 0.55, fullSpan: 25, ageing: 7 };

/** In years of age, of the kernel that pools neighbouring ages. */
const BANDWIDTH = 6;
/** The standard deviation of a year's permanent change in the log rates, beyond their trend. */
const YEARLY_CHANGE = 0.02;
/** An open group's rate also drifts with the ages of its members, which says nothing of its future. */
const OPEN_GROUP_ERROR = 0.02;
/** What is left of that error at completed ages, which are corrected for the drift. Set on regrouped single ages. */
const COMPLETED_AGE_ERROR = 0.007;
/** However bad the past, rates are not forecast to rise for ever. */
const LEAST_SHARE_OF_STANDARD = 0.2;

/** The standard deviation of true trends about the standard: a share of it, and no less than `least`. */
const TREND_SPREAD = { share: 0.4, least: 0.006 };
/** The pattern moves up in full from age `to`, and not at all below `from`. */
const ROTATED_AGES = { from: 30, to: 60 };
/** Bounds on the search for a slope, which keep sparse counts from running away. */
const [MOST_ITERATIONS, LONGEST_STEP, STEEPEST_SLOPE] = [20, 0.03, 0.15];

/** Each age's recent and long-run improvement: a local Poisson trend, shrunk towards the standard schedule. */
export function estimateTrends(own: Experience, otherSex: Experience | null, completedFrom = Infinity): Trends {
  const { grid } = own;
  const standard = standardImprovement(grid);
  const kernel = ageKernel(grid, BANDWIDTH);
  const [deaths, expected] = [(each: Experience): Rows => each.deaths, expectedDeaths].map((rowsOf) =>
    (otherSex ? [own, otherSex] : [own]).map(rowsOf).map((rows) => kernel.map((weights) => combine(rows, weights))),
  );
  const [recent, longRun] = [RECENT, LONG_RUN].map((window) => {
    const weights = yearWeights(own.lags, window.halfLife);
    return standard.map((usual, x) => {
      const pool = (sexes: readonly Rows[]): Float64Array =>
        combine(
          sexes.map((rows) => rows[x]),
          [1, window.otherSex],
        ).map((count, t) => count * weights[t]);
      const { slope, variance, converged } = poissonSlope(own.lags, pool(deaths), pool(expected));
      // Bühlmann's credibility: the spread of true trends about the standard, against the error of this estimate.
      const spread = Math.max(TREND_SPREAD.least, TREND_SPREAD.share * usual) ** 2;
      const credibilityAt = (error: number): number =>
        (window.persistence * Math.min(1, own.lags[0] / window.fullSpan) * spread) / (spread + error);
      const isOpen = widthAt(grid, x) === null;
      const drift = isOpen ? OPEN_GROUP_ERROR : grid.ages[x] >= completedFrom ? COMPLETED_AGE_ERROR : 0;
      const weight = credibilityAt(variance + drift ** 2);
      // Completed ages lean on the standard by choice, and not for want of deaths, so their intervals are not widened.
      return {
        rate: usual + weight * (slope - usual),
        credibility: isOpen ? weight : credibilityAt(variance),
        converged,
      };
    });
  });
  const current = recent.map(({ rate }) => rate);
  const floored = longRun.map(({ rate }, x) => Math.max(rate, LEAST_SHARE_OF_STANDARD * standard[x]));
  return {
    current,
    initial: towardsOlderAges(grid, current, RECENT.ageing),
    longRun: towardsOlderAges(grid, floored, LONG_RUN.ageing),
    credibility: recent.map(({ credibility }) => credibility),
    converged: [...recent, ...longRun].every(({ converged }) => converged),
  };
}

/**
 * Weights that halve with age of data. The half-life is stretched where years are widely spaced, so that the last does
 * not take all.
 */
function yearWeights(lags: readonly number[], halfLife: number): number[] {
  return decayWeights(lags, Math.max(halfLife, lags[Math.max(0, lags.length - 3)] / 2));
}

/** Poisson regression of `deaths ~ expected exp(level + slope lag)`, with the slope's variance under a random walk. */
function poissonSlope(
  lags: readonly number[],
  deaths: Float64Array,
  expected: Float64Array,
): { slope: number; variance: number; converged: boolean } {
  const total = sum([...deaths]);
  const fitted = Array.from(expected);
  let slope = 0;
  let spread = 0;
  let converged = false;
  for (let iteration = 0; iteration < MOST_ITERATIONS && !converged; iteration++) {
    let size = 0;
    for (let t = 0; t < lags.length; t++) size += fitted[t] = expected[t] * Math.exp(slope * lags[t]);
    // The best level for this slope makes the fitted deaths add up to the observed ones.
    const level = total / size;
    const score = new LineScore();
    for (let t = 0; t < lags.length; t++) score.add(lags[t], deaths[t] - level * fitted[t], level * fitted[t]);
    spread = score.determinant / total ** 2;
    if (!(spread > 1e-9 && total > 0)) return { slope: 0, variance: Infinity, converged: true };
    const before = slope;
    slope = clamp(slope + clamp(score.slopeStep, -LONGEST_STEP, LONGEST_STEP), -STEEPEST_SLOPE, STEEPEST_SLOPE);
    converged = Math.abs(slope - before) < 1e-7;
  }
  // Evenly weighted years with this spread would span the square root of twelve times it.
  return { slope, variance: 1 / (total * spread) + YEARLY_CHANGE ** 2 / Math.sqrt(12 * spread), converged };
}

/** Rotates improvement rates: old ages take those of ages a few years younger. Below 30 nothing moves. */
function towardsOlderAges(grid: AgeGrid, rates: readonly number[], years: number): number[] {
  const { from, to } = ROTATED_AGES;
  const ages = middleAges(grid);
  return ages.map((age, x) =>
    widthAt(grid, x) === null
      ? rates[x]
      : interpolateLinearly(ages, rates, age - years * clamp((age - from) / (to - from), 0, 1)),
  );
}
