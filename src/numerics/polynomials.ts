import { last } from "./arrays.js";

/** Ascending points, moved and stretched onto [-1, 1]. */
export function onUnitRange(points: readonly number[]): number[] {
  const width = last(points) - points[0];
  return points.map((point) => (width === 0 ? 0 : (2 * (point - points[0])) / width - 1));
}

/** The Legendre polynomials of degree 0 to `degree`, each at every point, by Bonnet's recursion. */
export function legendre(points: readonly number[], degree: number): number[][] {
  const values = [points.map(() => 1), [...points]];
  for (let n = 1; n < degree; n++) {
    values.push(points.map((u, i) => ((2 * n + 1) * u * values[n][i] - n * values[n - 1][i]) / (n + 1)));
  }
  return values.slice(0, degree + 1);
}
