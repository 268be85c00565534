import { describeRuns } from "../../common/range.js";
import type { Estimator, ResolvedModelSpec } from "./model.js";

const ESTIMATOR_NAMES: Record<Estimator, string> = {
  POISSON: "Poisson likelihood",
  SVD: "singular value decomposition",
  SUM_AND_REGRESS: "sum and regress",
  WEIGHTED_LEAST_SQUARES: "weighted least squares",
  GIBBS_SAMPLING: "Gibbs sampling",
};

/** "Lee-Carter (Poisson likelihood, bx smoothed) fitted to 1974-2012". */
export function describeFit(
  label: string,
  { estimator, years }: ResolvedModelSpec,
  choices: readonly string[] = [],
): string {
  return `${label} (${[ESTIMATOR_NAMES[estimator], ...choices].join(", ")}) fitted to ${describeRuns(years)}`;
}
