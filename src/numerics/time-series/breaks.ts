// Breaks and outliers in the steps of a random walk.

import { differences, last, sequence, sum } from "../arrays.js";
import { MAD_SCALE, median } from "../median.js";
import type { TimeSeries } from "./series.js";
import { type CriticalValues, type TestResult, testResult } from "./unit-roots.js";

/** The change up to `time`, over `span` units of time. */
export interface Step {
  readonly time: number;
  readonly span: number;
  readonly change: number;
}

export interface DriftBreak extends TestResult {
  /** The last time under the earlier drift. */
  readonly time: number;
  readonly driftBefore: number;
  readonly driftAfter: number;
}

export interface Outlier {
  readonly time: number;
  /** A transitory one is undone by the next step. */
  readonly kind: "TRANSITORY" | "SHIFT";
  /** The step, beyond the usual one. */
  readonly size: number;
}

/** The share of the steps at each end in which no break is sought, and Andrews's (2003) critical values for it. */
const TRIMMED = 0.15;
const LARGEST_F: CriticalValues = [7.12, 8.68, 12.16];
/** In robust standard deviations. */
const OUTLYING = 3.5;

export function stepsOf({ times, values }: TimeSeries): Step[] {
  return differences(values).map((change, i) => ({ time: times[i + 1], span: times[i + 1] - times[i], change }));
}

export function meanStep(steps: readonly Step[]): number {
  return sum(steps.map(({ change }) => change)) / sum(steps.map(({ span }) => span));
}

/** The split of the steps at which two drifts fit best, with Quandt's largest F against one drift. */
export function driftBreak(steps: readonly Step[]): DriftBreak {
  const margin = Math.max(2, Math.floor(TRIMMED * steps.length));
  const splits = sequence(margin, steps.length - margin).map((count) => {
    const parts = [steps.slice(0, count), steps.slice(count)];
    return { parts, squares: sum(parts.map(squaredErrors)) };
  });
  const { parts, squares } = splits.reduce((best, split) => (split.squares < best.squares ? split : best));
  const [driftBefore, driftAfter] = parts.map(meanStep);
  const statistic = ((squaredErrors(steps) - squares) * (steps.length - 2)) / squares;
  return { ...testResult(statistic, LARGEST_F), time: last(parts[0]).time, driftBefore, driftAfter };
}

/**
 * Finds outlying steps, takes them out and looks again, as Li and Chan (2005) do. A dummy for a shift is the same as
 * dropping its step, and one for a transitory outlier as joining its two steps.
 */
export function withoutOutliers(all: readonly Step[]): { steps: Step[]; outliers: Outlier[] } {
  const steps = [...all];
  const outliers: Outlier[] = [];
  for (let before = -1; outliers.length > before; ) {
    before = outliers.length;
    const usual = median(steps.map(({ change, span }) => change / span));
    const score = ({ change, span }: Step): number => Math.abs(change - usual * span) / Math.sqrt(span);
    const limit = OUTLYING * MAD_SCALE * median(steps.map(score));
    for (let i = 0; i < steps.length && limit > 1e-9 && 2 * steps.length > all.length; i++) {
      const [step, next] = [steps[i], steps.at(i + 1)];
      if (score(step) <= limit) continue;
      const joined = next && { time: next.time, span: step.span + next.span, change: step.change + next.change };
      const isUndone = joined && score(next) > limit / 2 && score(joined) * Math.SQRT2 < Math.min(limit, score(step));
      outliers.push({
        time: step.time,
        kind: isUndone ? "TRANSITORY" : "SHIFT",
        size: step.change - usual * step.span,
      });
      if (isUndone) steps.splice(i, 2, joined);
      else steps.splice(i--, 1);
    }
  }
  return { steps, outliers: outliers.sort((a, b) => a.time - b.time) };
}

export function squaredErrors(steps: readonly Step[]): number {
  const drift = meanStep(steps);
  return sum(steps.map(({ change, span }) => (change - drift * span) ** 2 / span));
}
