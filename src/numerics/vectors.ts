// For inner loops. A function that meets every kind of array, as `dot` does, is several times slower.

/** Over the length of `left`. */
export function innerProduct(left: Float64Array, right: Float64Array): number {
  let total = 0;
  for (let i = 0; i < left.length; i++) total += left[i] * right[i];
  return total;
}

/** In place, over the length of `totals`. */
export function addMultiple(totals: Float64Array, factor: number, values: Float64Array): void {
  for (let i = 0; i < totals.length; i++) totals[i] += factor * values[i];
}
