import type { Warning } from "../../../../common/problem.js";
import { describeRuns } from "../../../../common/range.js";
import { last } from "../../../../numerics/arrays.js";
import type { ObservedMortality } from "../../../observed/observed.js";
import { CELL_COST, detailsOf, type Family } from "../../family.js";
import { type Estimate, type ResolvedModelSpec, sumOfTerms } from "../../model.js";
import type { Surface } from "../../surface.js";
import { bothSexes, estimateOf } from "../improvement-rates/fitting.js";
import { CONSTANTS } from "./constants.js";
import { type ConvergenceDetails, detailsFrom } from "./details.js";
import { projectConvergence } from "./projection.js";
import { type OriginState, originStateOf } from "./state.js";

/** The model of the recommended forecast. docs/methods/models.md sets out its reasons. */
export const CONVERGENCE: Family<object, ConvergenceDetails> = {
  label: "Convergence",
  estimators: ["POISSON"],
  impliesCounts: true,
  handlesShocks: true,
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
    `Convergence (local Poisson trends, drawn towards other countries) fitted to ${describeRuns(years)}`,
  whenForecast: (spec) => ({ ...spec, completesAges: true }),
  fit,
  logRates(model, yearIndex) {
    const { excess } = detailsOf(model);
    const isLast = yearIndex === model.years.length - 1;
    return sumOfTerms(model, yearIndex).map((logRate, x) => logRate + (isLast ? excess[x] : 0));
  },
  project: projectConvergence,
};

function fit(spec: ResolvedModelSpec, surface: Surface, observed: ObservedMortality): Estimate<ConvergenceDetails> {
  const [own, otherSex] = bothSexes(spec, surface, observed);
  const state = originStateOf(own, otherSex, observed.sex, spec);
  const details = detailsFrom(state, CONSTANTS);
  const estimate = estimateOf(own, state.start, details.longRun, state.converged);
  return { ...estimate, warnings: [...estimate.warnings, ...shockWarnings(state, spec.years)], details };
}

function shockWarnings({ shockChances }: OriginState, years: readonly number[]): Warning[] {
  const shocks = years.filter((_, t) => shockChances[t] > 0.5);
  if (shocks.length === 0) return [];
  const ending =
    last(shocks) === last(years)
      ? " The forecast takes a disaster to be over at once, and lets most of any other shock pass within a few years."
      : "";
  const message = `Mortality in ${describeRuns(shocks)} stands far above its trend, as in a pandemic or a disaster, and was left out of that trend.${ending}`;
  return [{ code: "SHOCK_YEARS_LEFT_OUT", message }];
}
