import { attempt, invalid, Problem, type Warning } from "../../../../common/problem.js";
import { describeRuns } from "../../../../common/range.js";
import { last } from "../../../../numerics/arrays.js";
import { describeAges } from "../../../core/ages.js";
import { describeSex, SEXES, type Sex } from "../../../core/sex.js";
import { Dataset } from "../../../observed/dataset.js";
import { ObservedMortality } from "../../../observed/observed.js";
import { CELL_COST, detailsOf, type Family } from "../../family.js";
import { type CommonFactor, type Estimate, type ModelSpec, type ResolvedModelSpec, sumOfTerms } from "../../model.js";
import { type Surface, surfaceOf } from "../../surface.js";
import { bothSexes, estimateOf } from "../improvement-rates/fitting.js";
import { CONSTANTS } from "./constants.js";
import { type ConvergenceDetails, detailsFrom } from "./details.js";
import { projectConvergence } from "./projection.js";
import { type OriginState, originStateOf } from "./state.js";

/** The model of the recommended forecast. docs/methods/models.md sets out its reasons. */
export const CONVERGENCE: Family<Pick<ModelSpec, "group">, ConvergenceDetails> = {
  label: "Convergence",
  estimators: ["POISSON"],
  impliesCounts: true,
  handlesShocks: true,
  options: ["group"],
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
  describe: ({ years, group }) =>
    `Convergence (${group ? `the trends of ${group[0]}` : "local Poisson trends"}, drawn towards other countries) fitted to ${describeRuns(years)}`,
  defaults(request) {
    if ((request.group?.length ?? 1) === 1) return request;
    throw invalid("Name the one population whose trends this one is to follow, such as its parent.", "group");
  },
  fitCommonFactor: trendsOf,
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
  const details = { ...detailsFrom(state, CONSTANTS), ...followedTrends(spec, observed.sex) };
  const estimate = estimateOf(own, state.start, details.longRun, state.converged);
  return { ...estimate, warnings: [...estimate.warnings, ...shockWarnings(state, spec.years)], details };
}

/** What moves a forecast's rates. A region that takes its parent's keeps its ratio to the parent at every age. */
type Trends = Pick<ConvergenceDetails, "lingering" | "longRun" | "falls" | "cohorts">;

function trendsOf([data]: readonly Dataset[], spec: ResolvedModelSpec): CommonFactor {
  const bySex = SEXES.map((sex) => {
    const observed = new ObservedMortality(data.through(last(spec.years)), sex);
    const estimate = attempt(() => fit({ ...spec, group: undefined }, surfaceOf(observed, spec), observed));
    if (estimate instanceof Problem) return [sex, undefined] as const;
    const { lingering, longRun, falls, cohorts } = detailsOf(estimate);
    return [sex, { lingering, longRun, falls, cohorts } satisfies Trends] as const;
  });
  return { trends: Object.fromEntries(bySex), warnings: [] };
}

function followedTrends({ group, commonFactor, years, grid }: ResolvedModelSpec, sex: Sex): Trends | undefined {
  const trends = commonFactor?.trends?.[sex] as Trends | undefined;
  if (!group || trends) return trends;
  const message = `${group[0]} has no ${describeSex(sex)} rates for all of ${describeRuns(years)} at ages ${describeAges(grid)}. Fit the years and ages that both share.`;
  throw new Problem("NO_DATA", message, { field: ["group"] });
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
