import { sum } from "../../../numerics/arrays.js";
import { minimise } from "../../../numerics/minimise.js";
import { type Cell, fitOffsets, type Spread } from "./offsets.js";

/** TOPALS leaves the level to the area's own deaths, and holds only the shape near the standard's. */
export const FREE_LEVEL: Spread = { level: 1, shape: 1 };
/** For a standard that was not chosen for the area. */
export const FAR_STANDARD: Spread = { level: 1.5, shape: 1.5 };

/** The centre of the prior: as the regions of one country usually differ. */
const USUAL: Spread = { level: 0.12, shape: 0.5 };
/** The standard deviation of the log of each part of the spread, before those deaths are seen. */
const PRIOR_DEVIATION = 0.7;
const LOG_BOUNDS = { lower: [-5, -4], upper: [1, 1.5] };

/** How far areas truly lie from their standard, beyond chance: empirical Bayes, by the marginal likelihood. */
export function spreadAmong(areas: readonly (readonly Cell[])[]): Spread {
  const start = [Math.log(USUAL.level), Math.log(USUAL.shape)];
  const spreadAt = ([level, shape]: readonly number[]): Spread => ({ level: Math.exp(level), shape: Math.exp(shape) });
  const objective = (point: readonly number[]): number =>
    sum(point.map((value, i) => ((value - start[i]) / PRIOR_DEVIATION) ** 2 / 2)) -
    sum(areas.map((cells) => fitOffsets(cells, spreadAt(point)).evidence));
  return spreadAt(minimise(objective, start, { ...LOG_BOUNDS, maxIterations: 6 }).point);
}
