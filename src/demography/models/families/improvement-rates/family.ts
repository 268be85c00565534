import { attempt, Problem } from "../../../../common/problem.js";
import { describeRuns } from "../../../../common/range.js";
import { sum } from "../../../../numerics/arrays.js";
import type { ObservedMortality } from "../../../observed/observed.js";
import { otherSexOf } from "../../../observed/other-sex.js";
import { CELL_COST, type Family } from "../../family.js";
import type { Estimate, PeriodTerm, ResolvedModelSpec } from "../../model.js";
import { checkHasDeaths, type Surface, surfaceOf } from "../../surface.js";
import { cohortImprovements } from "./cohorts.js";
import { type Experience, experienceOf } from "./experience.js";
import { jumpOffRates } from "./jump-off.js";
import { DECAY, type ImprovementDetails, type ImprovementOptions, projectImprovements } from "./projection.js";
import { estimateTrends } from "./trends.js";
import { disturbancesOf } from "./uncertainty.js";

const INDEX_ITERATIONS = 6;

/** The model of the recommended forecast. docs/methods/models.md sets out its reasons. */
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
  const own = experienceOf(surface);
  checkHasDeaths(own.deaths.map((row) => Math.max(...row)));
  const other = otherSexOf(observed);
  const theirs = other && attempt(() => experienceOf(surfaceOf(other, spec)));
  const otherSex = theirs instanceof Problem ? null : theirs;

  const trends = estimateTrends(own, otherSex, spec.completedFrom);
  const ax = jumpOffRates(own, trends.current);
  const details: ImprovementDetails = {
    ...DECAY,
    initial: trends.initial,
    longRun: trends.longRun,
    byCohort: cohortImprovements(own),
    disturbances: disturbancesOf(own, ax, trends),
  };
  const terms = [pastOf(own, ax, trends.longRun)];
  const { converged } = trends;
  const message = "The search for the trend of some ages did not converge; these are the best slopes found.";
  return {
    ax,
    terms,
    parameterCount: 2 * ax.length + spec.years.length - 2,
    converged,
    warnings: converged ? [] : [{ code: "NOT_CONVERGED", message }],
    // No likelihood is maximised over the whole surface, so there is none to rank it by.
    goodness: { logLikelihood: null },
    details,
  };
}

/** The fitted years as a Lee-Carter term that ends at the jump-off, for charts and residuals. The forecast does not use it. */
function pastOf(
  { lags, deaths, exposure }: Experience,
  ax: readonly number[],
  improvement: readonly number[],
): PeriodTerm {
  const total = sum(improvement);
  const bx = improvement.map((rate) => rate / total);
  const kt = lags.map((lag, t) => {
    let index = lag * total;
    for (let iteration = 0; iteration < INDEX_ITERATIONS && lag > 0; iteration++) {
      let [actual, expected, slope] = [0, 0, 0];
      for (let x = 0; x < bx.length; x++) {
        const fitted = bx[x] * exposure[x][t] * Math.exp(ax[x] + bx[x] * index);
        actual += bx[x] * deaths[x][t];
        expected += fitted;
        slope += bx[x] * fitted;
      }
      if (actual > 0) index += (Math.log(actual / expected) * expected) / slope;
    }
    return index;
  });
  return { bx, kt };
}
