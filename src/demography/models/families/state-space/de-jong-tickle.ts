import { checkBetween } from "../../../../common/limits.js";
import { dot, last, sequence, sum } from "../../../../numerics/arrays.js";
import { cubicSplineBasis } from "../../../../numerics/b-splines.js";
import { regress } from "../../../../numerics/least-squares.js";
import { meanStep, squaredErrors, stepsOf } from "../../../../numerics/time-series/breaks.js";
import { fitRandomWalk, type RandomWalk } from "../../../../numerics/time-series/random-walk.js";
import { type AgeGrid, widthAt } from "../../../core/ages.js";
import { modernYears } from "../../default-cells.js";
import { describeFit } from "../../describe.js";
import { CELL_COST, detailsOf, type Family } from "../../family.js";
import type { Estimate } from "../../model.js";
import { leftOutWarnings, type Surface } from "../../surface.js";
import { type LeeCarter, normalise, notConverged } from "../lee-carter/constraints.js";
import { changesByAge, leeCarterByLeastSquares, regressAges, type WeightedCells } from "../lee-carter/least-squares.js";
import {
  backwardStep,
  filterIndex,
  type HiddenWalk,
  type IndexMoments,
  LEAST_VARIANCE,
  projectWalk,
  STATE_SPACE_TRAITS,
  usableCells,
} from "./kalman.js";

interface SplineOptions {
  /** In years of age. */
  readonly knotSpacing?: number;
  readonly equalWeights?: boolean;
}

interface State extends LeeCarter {
  readonly errorVariance: number;
  readonly walk: HiddenWalk;
  /** Of the last year's index. */
  readonly startVariance: number;
}

const KNOT_SPACING = { least: 2, usual: 10, most: 200 };
const FEWEST_YEARS = 3;
const MOST_ITERATIONS = 2000;
/** Converged when an iteration moves no log rate by more than this. */
const TOLERANCE = 1e-6;

/** De Jong and Tickle's (2006) LC(smooth): `ax` and `bx` are splines in age, and the index is a hidden random walk. */
export const DE_JONG_TICKLE: Family<SplineOptions, RandomWalk> = {
  label: "De Jong-Tickle",
  estimators: ["WEIGHTED_LEAST_SQUARES"],
  options: ["knotSpacing", "equalWeights"],
  traits: STATE_SPACE_TRAITS,
  indexCount: () => 1,
  cost: ({ ages, years }) => ages * years * CELL_COST.usual,
  describe: (model) => describeFit("De Jong-Tickle", model, ["by EM on a Kalman smoother"]),
  whenForecast: modernYears,
  defaults(request) {
    checkBetween(request.knotSpacing, [KNOT_SPACING.least, KNOT_SPACING.most], "knotSpacing");
    return request;
  },
  fit,
  project: (model, context) => projectWalk(model, detailsOf(model), context),
};

function fit(
  { knotSpacing = KNOT_SPACING.usual, equalWeights }: SplineOptions,
  surface: Surface,
): Estimate<RandomWalk> {
  const { years } = surface;
  const cells = usableCells(surface, !equalWeights, FEWEST_YEARS);
  const basis = basisOf(surface.grid, knotSpacing);
  const start = leeCarterByLeastSquares(surface);
  const { drift, variance } = fitRandomWalk({ times: years, values: start.kt });
  const walk = { drift, variance: Math.max(LEAST_VARIANCE, variance ?? 0) };
  let state: State = {
    ...ageCurves(cells, basis, { means: start.kt, variances: years.map(() => 0) }),
    walk,
    startVariance: 0,
  };
  let converged = false;
  for (let iteration = 0; iteration < MOST_ITERATIONS && !converged; iteration++) {
    const next = iterate(cells, basis, state, years);
    converged = Math.max(...changesByAge(state, next)) < TOLERANCE;
    state = next;
  }
  const { ax, bx, kt } = normalise(state);
  const scale = sum(state.bx);
  return {
    ax,
    terms: [{ bx, kt }],
    parameterCount: 2 * basis.length + years.length - 2,
    converged,
    warnings: [
      ...leftOutWarnings(cells.weights),
      ...(converged ? [] : [notConverged("some age has too little data to fix its trend")]),
    ],
    details: {
      method: "RANDOM_WALK",
      drift: scale * state.walk.drift,
      variance: (scale ** 2 * state.walk.variance * (years.length - 1)) / (years.length - 2),
      startVariance: scale ** 2 * state.startVariance,
    },
  };
}

/** One step of EM: smooth the index, then maximise the expected likelihood. */
function iterate(cells: WeightedCells, basis: readonly number[][], state: State, years: readonly number[]): State {
  const filtered = filterIndex(
    cells,
    state,
    state.ax.map(() => state.errorVariance),
    state.walk,
    years,
  );
  const [means, variances] = [[...filtered.means], [...filtered.variances]];
  let stepVariances = 0;
  for (let t = years.length - 2; t >= 0; t--) {
    const { base, gain, variance } = backwardStep(filtered, state.walk, years, t);
    means[t] = base + gain * means[t + 1];
    variances[t] = variance + gain ** 2 * variances[t + 1];
    stepVariances += (variance + (1 - gain) ** 2 * variances[t + 1]) / (years[t + 1] - years[t]);
  }
  const steps = stepsOf({ times: years, values: means });
  return {
    ...ageCurves(cells, basis, { means, variances }),
    walk: {
      drift: meanStep(steps),
      variance: Math.max(LEAST_VARIANCE, (squaredErrors(steps) + stepVariances) / steps.length),
    },
    startVariance: last(variances),
  };
}

/** The splines `ax` and `bx` with the least expected squared error, given the index's moments. */
function ageCurves(
  { values, weights }: WeightedCells,
  basis: readonly number[][],
  { means, variances }: IndexMoments,
): LeeCarter & Pick<State, "errorVariance"> {
  const lines = regressAges({ values, weights }, means);
  const rowOf = (x: number): Float64Array => weights.subarray(x * means.length, (x + 1) * means.length);
  const ones = means.map(() => 1);
  // Each age stands as two observations: its mean log rate, and its slope on the index.
  const observations = lines.flatMap(({ meanValue, meanIndex, slope, information }, x) => {
    const [ofMean, spread] = [Math.sqrt(dot(rowOf(x), ones)), information + dot(rowOf(x), variances)];
    return [
      { x, ofAx: ofMean, ofBx: ofMean * meanIndex, value: ofMean * meanValue },
      { x, ofAx: 0, ofBx: Math.sqrt(spread), value: (slope * information) / Math.sqrt(spread) || 0 },
    ];
  });
  const columns = (["ofAx", "ofBx"] as const).flatMap((part) =>
    basis.map((spline) => observations.map((each) => each[part] * spline[each.x])),
  );
  const coefficients = regress(
    columns,
    observations.map(({ value }) => value),
  );
  const [ax, bx] = [0, basis.length].map((first) =>
    lines.map((_, x) => sum(basis.map((spline, j) => coefficients[first + j] * spline[x]))),
  );
  let [squares, count] = [0, 0];
  for (let cell = 0; cell < values.length; cell++) {
    const x = Math.floor(cell / means.length);
    const t = cell % means.length;
    squares += weights[cell] * ((values[cell] - ax[x] - bx[x] * means[t]) ** 2 + bx[x] ** 2 * variances[t]);
    if (weights[cell] > 0) count++;
  }
  return { ax, bx, kt: means, errorVariance: Math.max(LEAST_VARIANCE, squares / count) };
}

/** Cubic splines over the ages. Infants and an open interval lie on no smooth curve, and get columns of their own. */
function basisOf(grid: AgeGrid, knotSpacing: number): number[][] {
  const isApart = (x: number): boolean => grid.ages[x] === 0 || widthAt(grid, x) === null;
  const all = grid.ages.map((_, x) => x);
  const own = (x: number): number[] => all.map((each) => Number(each === x));
  const smooth = all.filter((x) => !isApart(x));
  const points = smooth.map((x) => grid.ages[x] + ((widthAt(grid, x) ?? 1) - 1) / 2);
  const knots = sequence(0, last(points) ?? 0, knotSpacing).filter(
    (knot) => knot > points[0] + 1 && knot < last(points) - 1,
  );
  if (points.length <= knots.length + 4) return all.map(own);
  const splines = cubicSplineBasis(points, knots).map((spline) => all.map((x) => spline[smooth.indexOf(x)] ?? 0));
  return [...all.filter(isApart).map(own), ...splines];
}
