import { mean, sum } from "../../numerics/arrays.js";
import { Problem } from "../problem.js";
import type { Estimate } from "./model.js";

/** The same rates with `sum(bx) = 1` and `sum(kt) = 0`. */
export function normaliseLeeCarter(
  ax: readonly number[],
  bx: readonly number[],
  kt: readonly number[],
): Pick<Estimate, "ax" | "terms"> {
  const scale = sum(bx);
  if (!(Math.abs(scale) > 1e-12 * sum(bx.map(Math.abs)))) {
    throw new Problem("NO_COMMON_TREND", "The ages' trends cancel out, so bx cannot add up to 1. Fit other ages.");
  }
  const centre = mean(kt);
  return {
    ax: ax.map((level, x) => level + bx[x] * centre),
    terms: [{ bx: bx.map((value) => value / scale), kt: kt.map((value) => (value - centre) * scale) }],
  };
}
