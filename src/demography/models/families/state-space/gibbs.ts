// Pedroza's (2006) Gibbs sampler for Lee-Carter, with flat priors on ax, bx and the drift, and 1 / σ² on the variances.
import { chunks, last, mean, sum } from "../../../../numerics/arrays.js";
import { sampleVariance } from "../../../../numerics/moments.js";
import { seededNormal, seededUniform } from "../../../../numerics/random.js";
import { meanStep, squaredErrors, stepsOf } from "../../../../numerics/time-series/breaks.js";
import { fitRandomWalk } from "../../../../numerics/time-series/random-walk.js";
import { type LeeCarter, normalise } from "../lee-carter/constraints.js";
import { type AgeLine, regressAges, type WeightedCells } from "../lee-carter/least-squares.js";
import { backwardStep, filterIndex, type HiddenWalk, LEAST_VARIANCE } from "./kalman.js";

export interface Draw extends LeeCarter {
  readonly walk: HiddenWalk;
}

export interface Chain {
  readonly seed: number;
  /** Chains with other numbers draw other random numbers, and start elsewhere. */
  readonly number: number;
  readonly warmUp: number;
  readonly draws: number;
}

/** Far below the streams of a forecast's paths and refits. */
const FIRST_STREAM = -10_000_000;

/** The draws of one chain after its warm-up, each with `sum(bx) = 1` and `sum(kt) = 0`. */
export function sampleChain(cells: WeightedCells, years: readonly number[], start: LeeCarter, chain: Chain): Draw[] {
  const [uniform, normal] = [seededUniform, seededNormal].map((make, i) =>
    make(chain.seed, FIRST_STREAM - 2 * chain.number - i),
  );
  const counts = chunks([...cells.weights], years.length).map(sum);
  const variance = (squares: number, freedom: number): number =>
    Math.max(LEAST_VARIANCE, squares / chiSquare(freedom, uniform, normal));
  // The starts are overdispersed, so that chains which have not mixed can be told apart.
  const dispersion = Math.sqrt(fitRandomWalk({ times: years, values: start.kt }).variance ?? 0) * chain.number;
  let kt = start.kt.map((value) => value + dispersion * normal());
  const draws: Draw[] = [];
  for (let sweep = -chain.warmUp; sweep < chain.draws; sweep++) {
    const ages = regressAges(cells, kt).map((line, x) => {
      const own = variance(squaresAbout(cells, x, line, kt), counts[x] - 2);
      const bx = line.slope + normal() * Math.sqrt(own / line.information);
      return { ax: line.meanValue + normal() * Math.sqrt(own / counts[x]) - bx * line.meanIndex, bx, own };
    });
    const curves = normalise({ ax: ages.map(({ ax }) => ax), bx: ages.map(({ bx }) => bx), kt });
    const steps = stepsOf({ times: years, values: curves.kt });
    const ofWalk = variance(squaredErrors(steps), steps.length - 1);
    const walk = { variance: ofWalk, drift: meanStep(steps) + normal() * Math.sqrt(ofWalk / (last(years) - years[0])) };
    if (sweep >= 0) draws.push({ ...curves, walk });

    // Carter and Kohn (1994): filter forwards, and sample backwards.
    const filtered = filterIndex(
      cells,
      curves,
      ages.map(({ own }) => own),
      walk,
      years,
    );
    kt = filtered.means.with(-1, last(filtered.means) + normal() * Math.sqrt(last(filtered.variances)));
    for (let t = years.length - 2; t >= 0; t--) {
      const step = backwardStep(filtered, walk, years, t);
      kt[t] = step.base + step.gain * kt[t + 1] + normal() * Math.sqrt(step.variance);
    }
  }
  return draws;
}

/** Gelman and Rubin's statistic on the halves of the chains: near 1 if they have all found the same distribution. */
export function splitRHat(chains: readonly (readonly number[])[]): number {
  const halves = chains.flatMap((chain) => chunks(chain, Math.ceil(chain.length / 2)));
  const within = mean(halves.map(sampleVariance));
  return within > LEAST_VARIANCE ? Math.sqrt(1 - 1 / halves[0].length + sampleVariance(halves.map(mean)) / within) : 1;
}

function squaresAbout({ values, weights }: WeightedCells, x: number, line: AgeLine, kt: readonly number[]): number {
  let squares = 0;
  for (let t = 0, cell = x * kt.length; t < kt.length; t++, cell++) {
    squares += weights[cell] * (values[cell] - line.meanValue - line.slope * (kt[t] - line.meanIndex)) ** 2;
  }
  return squares;
}

/** Each two degrees of freedom are one exponential variable. */
function chiSquare(freedom: number, uniform: () => number, normal: () => number): number {
  let product = 1;
  for (let left = freedom; left > 1; left -= 2) product *= 1 - uniform();
  return -2 * Math.log(product) + (freedom % 2) * normal() ** 2;
}
