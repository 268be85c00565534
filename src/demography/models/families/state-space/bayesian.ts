import { checkBetween } from "../../../../common/limits.js";
import { Problem } from "../../../../common/problem.js";
import { last, mean, sequence } from "../../../../numerics/arrays.js";
import { type Interval, sampleInterval } from "../../../../numerics/intervals.js";
import type { RandomWalk } from "../../../../numerics/time-series/random-walk.js";
import { modernYears } from "../../default-cells.js";
import { CELL_COST, detailsOf, type Family } from "../../family.js";
import type { Estimate, EstimatedModel } from "../../model.js";
import type { Projection, ProjectionContext } from "../../projection/projection.js";
import { leftOutWarnings, type Surface } from "../../surface.js";
import type { LeeCarter } from "../lee-carter/constraints.js";
import { leeCarterByLeastSquares } from "../lee-carter/least-squares.js";
import { type Draw, sampleChain, splitRHat } from "./gibbs.js";
import { type HiddenWalk, projectWalk, STATE_SPACE_TRAITS, usableCells } from "./kalman.js";

interface GibbsOptions {
  readonly gibbs?: { readonly draws?: number; readonly seed?: number };
}

/** One draw, as the forecast needs it: `ax` holds the last year's log rates. */
type Future = Pick<HiddenWalk, "variance"> & Pick<LeeCarter, "ax" | "bx">;

interface BayesianDetails {
  /** Of the posterior means. */
  readonly walk: RandomWalk;
  readonly futures: readonly Future[];
}

const DRAWS = { fewest: 200, usual: 2000, most: 20_000 };
const CHAINS = 2;
const WARM_UP = 250;
/** The draws that a forecast's paths are shared among. A scenario stores them. */
const KEPT_DRAWS = 100;
const LARGEST_R_HAT = 1.05;
const FEWEST_YEARS = 5;
const LEVEL = 0.95;

/** Pedroza (2006): Lee-Carter as one state-space model, with a variance for each age. */
export const BAYESIAN_LEE_CARTER: Family<GibbsOptions, BayesianDetails> = {
  label: "Bayesian Lee-Carter",
  estimators: ["GIBBS_SAMPLING"],
  options: ["gibbs"],
  traits: { ...STATE_SPACE_TRAITS, hasFewFactors: false },
  indexCount: () => 1,
  cost: ({ ages, years }, { gibbs }) => (ages * years * CELL_COST.heavy * (gibbs?.draws ?? DRAWS.usual)) / 500,
  whenForecast: modernYears,
  defaults(request) {
    checkBetween(request.gibbs?.draws, [DRAWS.fewest, DRAWS.most], "gibbs", "draws");
    return request;
  },
  fit,
  project,
};

function fit({ gibbs = {} }: GibbsOptions, surface: Surface): Estimate<BayesianDetails> {
  const { seed = 1, draws: count = DRAWS.usual } = gibbs;
  const cells = usableCells(surface, false, FEWEST_YEARS);
  const start = leeCarterByLeastSquares(surface);
  if (start.kt.every((value) => Math.abs(value) < 1e-9))
    throw new Problem("NO_COMMON_TREND", "The rates never change, so there is no index to estimate.");
  const chains = sequence(0, CHAINS - 1).map((number) =>
    sampleChain(cells, surface.years, start, { seed, number, warmUp: WARM_UP, draws: Math.ceil(count / CHAINS) }),
  );
  const draws = chains.flat();
  const summarise = (pick: (draw: Draw) => number): Interval & { mean: number; rHat: number } => {
    const byChain = chains.map((chain) => chain.map(pick));
    const values = byChain.flat();
    return { ...sampleInterval(Float64Array.from(values), LEVEL), mean: mean(values), rHat: splitRHat(byChain) };
  };
  const [ax, bx, kt] = (["ax", "bx", "kt"] as const).map((name) =>
    start[name].map((_, i) => summarise((draw) => draw[name][i])),
  );
  const [drift, deviation] = [summarise(({ walk }) => walk.drift), summarise(({ walk }) => Math.sqrt(walk.variance))];
  const rHat = Math.max(...[...ax, ...bx, ...kt, drift, deviation].map((each) => each.rHat));
  const parameters = (which: "lower" | "upper" | "mean"): Pick<Estimate, "ax" | "terms"> => ({
    ax: ax.map((each) => each[which]),
    terms: [{ bx: bx.map((each) => each[which]), kt: kt.map((each) => each[which]) }],
  });
  const converged = rHat <= LARGEST_R_HAT;
  const message = `The sampler's chains disagree: R-hat is ${rHat.toFixed(2)}, and should be at most ${LARGEST_R_HAT}. Take more draws, or wider age groups.`;
  return {
    ...parameters("mean"),
    parameterCount: 2 * ax.length + kt.length - 2,
    converged,
    warnings: [...leftOutWarnings(cells.weights), ...(converged ? [] : [{ code: "NOT_CONVERGED", message } as const])],
    posterior: { lower: parameters("lower"), upper: parameters("upper"), drift, draws: draws.length, rHat },
    details: {
      walk: {
        method: "RANDOM_WALK",
        drift: drift.mean,
        variance: mean(draws.map(({ walk }) => walk.variance)),
        startVariance: mean(draws.map((draw) => (last(draw.kt) - last(kt).mean) ** 2)),
      },
      futures: sequence(0, KEPT_DRAWS - 1).map((i) => futureOf(draws[Math.floor((i * draws.length) / KEPT_DRAWS)])),
    },
  };
}

function futureOf({ ax, bx, kt, walk }: Draw): Future {
  const short = (value: number): number => Number(value.toPrecision(6));
  return { variance: walk.variance, ax: ax.map((level, x) => short(level + bx[x] * last(kt))), bx: bx.map(short) };
}

/** Each pair of paths has one draw's age curves and variance, and a drift from its posterior given those. */
function project(model: EstimatedModel<BayesianDetails>, context: ProjectionContext): Projection {
  const { walk, futures } = detailsOf(model);
  const centre = projectWalk(model, walk, context);
  if (context.indexModels) return centre;
  const { innovations, driftUncertainty } = context;
  const [origin, span] = [last(model.years), last(model.years) - model.years[0]];
  const factors = model.grid.ages.map(() => new Float64Array(innovations.count));
  return {
    indices: centre.indices,
    warnings: centre.warnings,
    logRates: (year) => centre.logRates(year),
    paths(year) {
      const [steps, ofDrift] = [innovations.cumulative(0, origin, year), innovations.permanent(0)];
      for (let path = 0; path < innovations.count; path++) {
        const { ax, bx, variance } = futures[(path >> 1) % futures.length];
        const driftError = driftUncertainty ? ofDrift[path] / Math.sqrt(span) : 0;
        const change =
          (year - origin) * walk.drift + Math.sqrt(variance) * (steps[path] + (year - origin) * driftError);
        for (let x = 0; x < factors.length; x++) factors[x][path] = ax[x] + bx[x] * change;
      }
      return { factors, logRates: (point) => point.slice() };
    },
  };
}
