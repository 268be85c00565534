import { last, sum } from "../../numerics/arrays.js";
import { isMakehamConstant, type LawDefinition } from "./definition.js";

export interface WeightedRate {
  readonly z: number;
  readonly mx: number;
  readonly weight: number;
}

const SLOPES = [0.25, 0.5, 1, 2];
/** A steep start is dropped if its loss is this many times that of the optimum from the usual starts. */
const HOPELESS = 2;
/** No steep start is tried if the fit leaves under this share of a constant rate's loss. */
const CLOSE_FIT = 0.005;

/**
 * Starting values for steep curves, which can fit noisy rates best and are not reached from the usual starts. For each
 * of some slopes it tries the rise at every age, and keeps the best if it is competitive.
 */
export function steepStarts(
  law: LawDefinition,
  cells: readonly WeightedRate[],
  loss: (rateAt: (z: number) => number) => number,
  lossToBeat: number,
): number[][] {
  const { rising } = law;
  const meanRate = sum(cells.map(({ mx, weight }) => weight * mx)) / sum(cells.map(({ weight }) => weight));
  if (!rising || lossToBeat < CLOSE_FIT * loss(() => meanRate)) return [];
  const hasBase = law.parameters.some(isMakehamConstant);
  const places = [...cells.slice(1).map(({ z }, i) => (z + cells[i].z) / 2), last(cells).z];
  return SLOPES.flatMap((slope) => {
    const tried = places.flatMap((at) => {
      const unit = law.curve(rising({ base: 0, height: 1, slope, at }));
      const { base, height } = lineThrough(
        cells,
        cells.map(({ z }) => unit(z)),
        hasBase,
      );
      const parameters = rising({ base, height, slope, at });
      const value = height > 0 ? loss(law.curve(parameters)) : NaN;
      return value < HOPELESS * lossToBeat ? [{ parameters, value }] : [];
    });
    return tried
      .toSorted((a, b) => a.value - b.value)
      .slice(0, 1)
      .map(({ parameters }) => parameters);
  });
}

/** The weighted least-squares `base + height * shape`, with no base below zero. */
function lineThrough(
  cells: readonly WeightedRate[],
  shape: readonly number[],
  hasBase: boolean,
): { base: number; height: number } {
  const total = sum(cells.map(({ weight }) => weight));
  const average = (value: (mx: number, shape: number) => number): number =>
    sum(cells.map(({ mx, weight }, i) => weight * value(mx, shape[i]))) / total;
  const [meanRate, meanShape] = [average((mx) => mx), average((_, each) => each)];
  const height = average((mx, each) => mx * (each - meanShape)) / average((_, each) => (each - meanShape) ** 2);
  const base = meanRate - height * meanShape;
  if (hasBase && base > 0) return { base, height };
  return { base: 0, height: average((mx, each) => mx * each) / average((_, each) => each ** 2) };
}
