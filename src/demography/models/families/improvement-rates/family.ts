import { describeRuns } from "../../../../common/range.js";
import type { ObservedMortality } from "../../../observed/observed.js";
import { CELL_COST, type Family } from "../../family.js";
import type { Estimate, ResolvedModelSpec } from "../../model.js";
import type { Surface } from "../../surface.js";
import { cohortImprovements } from "./cohorts.js";
import { bothSexes, estimateOf } from "./fitting.js";
import { jumpOffRates } from "./jump-off.js";
import { DECAY, type ImprovementDetails, type ImprovementOptions, projectImprovements } from "./projection.js";
import { estimateTrends } from "./trends.js";
import { disturbancesOf } from "./uncertainty.js";

/** Each age's recent improvement gives way to a long-run one. `CONVERGENCE` builds on its parts. */
export const IMPROVEMENT_RATES: Family<ImprovementOptions, ImprovementDetails> = {
  label: "Improvement rates",
  estimators: ["POISSON"],
  impliesCounts: true,
  options: [],
  traits: {
    jumpOff: "FITTED",
    isCoherent: true,
    suitsSparseCounts: true,
    dampsTrend: true,
    hasFewFactors: true,
    refitShare: 1,
  },
  indexCount: () => 0,
  cost: ({ ages, years }) => ages * years * CELL_COST.usual,
  describe: ({ years }) =>
    `Improvement rates (local Poisson trends, drawn towards a standard) fitted to ${describeRuns(years)}`,
  whenForecast: (spec) => ({ ...spec, completesAges: true }),
  fit,
  project: projectImprovements,
};

function fit(spec: ResolvedModelSpec, surface: Surface, observed: ObservedMortality): Estimate<ImprovementDetails> {
  const [own, otherSex] = bothSexes(spec, surface, observed);
  const trends = estimateTrends(own, otherSex, spec.completedFrom);
  const ax = jumpOffRates(own, trends.current);
  const details: ImprovementDetails = {
    ...DECAY,
    initial: trends.initial,
    longRun: trends.longRun,
    byCohort: cohortImprovements(own),
    disturbances: disturbancesOf(own, ax, trends),
  };
  return { ...estimateOf(own, ax, trends.longRun, trends.converged), details };
}
