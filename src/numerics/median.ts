import { quantileOfSorted } from "./intervals.js";

/** Turns a median absolute deviation into a normal standard deviation. */
export const MAD_SCALE = 1.4826;

export function median(values: readonly number[]): number {
  return quantileOfSorted(Float64Array.from(values).sort(), 0.5);
}
