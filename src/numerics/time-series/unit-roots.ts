// Tests of whether a series wanders, or keeps to a trend. The critical values are those that R's urca gives.
import { dot, last, sequence, sum } from "../arrays.js";
import { residuals } from "../least-squares.js";

/** A statistic with its critical values. It rejects its hypothesis if it lies beyond one, as seen from that at 10%. */
export interface TestResult {
  readonly statistic: number;
  readonly critical10: number;
  readonly critical5: number;
  readonly critical1: number;
  readonly rejects: boolean;
}

export type CriticalValues = readonly [atTen: number, atFive: number, atOne: number];
export type BreakKind = "STEP" | "RAMP" | "BOTH";

/** Fuller (1976), with a constant and a trend, for fewer changes than `below`. */
const DICKEY_FULLER: readonly { below: number; critical: CriticalValues }[] = [
  { below: 25, critical: [-3.24, -3.6, -4.38] },
  { below: 50, critical: [-3.18, -3.5, -4.15] },
  { below: 100, critical: [-3.15, -3.45, -4.04] },
  { below: 250, critical: [-3.13, -3.43, -3.99] },
];
const KPSS: CriticalValues = [0.119, 0.146, 0.216];
const ZIVOT_ANDREWS: Record<BreakKind, CriticalValues> = {
  STEP: [-4.58, -4.8, -5.34],
  RAMP: [-4.11, -4.42, -4.93],
  BOTH: [-4.82, -5.08, -5.57],
};

export function testResult(statistic: number, [critical10, critical5, critical1]: CriticalValues): TestResult {
  const rejects = (statistic - critical5) * (critical1 - critical10) > 0;
  return { statistic, critical10, critical5, critical1, rejects };
}

/** The augmented Dickey-Fuller test, whose hypothesis is a unit root. */
export function dickeyFuller(values: readonly number[], lags: number): TestResult {
  const { critical } = DICKEY_FULLER.find(({ below }) => values.length - 1 < below) ?? last(DICKEY_FULLER);
  return testResult(levelRatio(values, lags, []), critical);
}

/** Kwiatkowski, Phillips, Schmidt and Shin (1992), whose hypothesis is a series that keeps to a straight line. */
export function kpss(values: readonly number[]): TestResult {
  const count = values.length;
  const errors = residuals([values.map(() => 1), values.map((_, t) => t)], values);
  const lags = Math.floor(4 * (count / 100) ** 0.25);
  const longRun = sum(
    sequence(0, lags).map((lag) => (lag === 0 ? 1 : 2) * (1 - lag / (lags + 1)) * dot(errors.slice(lag), errors)),
  );
  let running = 0;
  const sums = errors.map((error) => (running += error));
  return testResult(dot(sums, sums) / (count * longRun), KPSS);
}

/** Zivot and Andrews (1992): a unit root, against a line that breaks once. `position` is that of the last value before the break. */
export function zivotAndrews(
  values: readonly number[],
  lags: number,
  kind: BreakKind,
): TestResult & { position: number } {
  const trials = sequence(lags + 2, values.length - 3).map((position) => {
    const step = (t: number): number => Number(t > position);
    const ramp = (t: number): number => Math.max(0, t - position);
    return { position, ratio: levelRatio(values, lags, { STEP: [step], RAMP: [ramp], BOTH: [step, ramp] }[kind]) };
  });
  const { position, ratio } = trials.reduce((best, trial) => (trial.ratio < best.ratio ? trial : best));
  return { ...testResult(ratio, ZIVOT_ANDREWS[kind]), position };
}

/** The t-ratio of the last level, in a regression of each change on that, a line, earlier changes and further terms. */
function levelRatio(values: readonly number[], lags: number, terms: readonly ((t: number) => number)[]): number {
  const times = sequence(lags + 1, values.length - 1);
  const changeAt = (t: number): number => values[t] - values[t - 1];
  const earlier = sequence(1, lags).map((lag) => times.map((t) => changeAt(t - lag)));
  const others = [times.map(() => 1), times, ...earlier, ...terms.map((term) => times.map(term))];
  // Frisch and Waugh: the slope is that between the two sides' residuals on the other columns.
  const [changes, levels] = [times.map(changeAt), times.map((t) => values[t - 1])].map((side) =>
    residuals(others, side),
  );
  const slope = dot(changes, levels) / dot(levels, levels);
  const variance = (dot(changes, changes) - slope * dot(changes, levels)) / (times.length - others.length - 1);
  return slope / Math.sqrt(variance / dot(levels, levels));
}
