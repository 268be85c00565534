import { checkBetween } from "../../common/limits.js";
import { invalid, Problem } from "../../common/problem.js";
import { describeRuns } from "../../common/range.js";
import { dot, last } from "../../numerics/arrays.js";
import {
  type DriftBreak,
  driftBreak,
  type Outlier,
  squaredErrors,
  stepsOf,
  withoutOutliers,
} from "../../numerics/time-series/breaks.js";
import {
  type BreakKind,
  dickeyFuller,
  kpss,
  type TestResult,
  zivotAndrews,
} from "../../numerics/time-series/unit-roots.js";
import type { EstimatedModel } from "./model.js";
import { FEWEST_TESTED_YEARS } from "./projection/series-spec.js";

export interface IndexTests {
  readonly dickeyFuller: TestResult;
  readonly kpss: TestResult;
  readonly zivotAndrews: readonly { readonly kind: BreakKind; readonly year: number; readonly test: TestResult }[];
  readonly driftBreak: DriftBreak & { readonly year: number; readonly test: TestResult };
  readonly outliers: readonly (Outlier & { readonly year: number })[];
}

const MOST_LAGS = 5;
const BREAK_KINDS: readonly BreakKind[] = ["STEP", "RAMP", "BOTH"];

/** Unit roots, breaks and outliers in one of a model's period indices, given by its position. */
export function indexTests({ years, terms }: EstimatedModel, term: number, lags: number): IndexTests {
  if (terms.length === 0) throw invalid("This model has no period index to test.", "term");
  checkBetween(term, [0, terms.length - 1], "term");
  checkBetween(lags, [0, MOST_LAGS], "lags");
  checkConsecutive(years, "Testing an index");
  const { kt } = terms[term];
  const steps = stepsOf({ times: years, values: kt });
  if (squaredErrors(steps) <= 1e-12 * dot(kt, kt))
    throw invalid("This index is a straight line, so there is nothing to test.", "term");
  const found = driftBreak(steps);
  return {
    dickeyFuller: dickeyFuller(kt, lags),
    kpss: kpss(kt),
    zivotAndrews: BREAK_KINDS.map((kind) => {
      const test = zivotAndrews(kt, lags, kind);
      return { test, kind, year: years[test.position] };
    }),
    driftBreak: { ...found, year: found.time, test: found },
    outliers: withoutOutliers(steps).outliers.map((outlier) => ({ ...outlier, year: outlier.time })),
  };
}

export function checkConsecutive(years: readonly number[], subject: string): void {
  if (years.length >= FEWEST_TESTED_YEARS && last(years) - years[0] === years.length - 1) return;
  const message = `${subject} needs ${FEWEST_TESTED_YEARS} or more years in a row, and the fit has ${describeRuns(years)}.`;
  throw new Problem("TOO_FEW_YEARS", message);
}
