import { last, sequence } from "./arrays.js";

const DEGREE = 3;

/** The cubic B-splines on ascending points with these inner knots, each as its values at the points: de Boor's recursion. */
export function cubicSplineBasis(points: readonly number[], innerKnots: readonly number[]): number[][] {
  const repeated = (knot: number): number[] => Array<number>(DEGREE + 1).fill(knot);
  const knots = [...repeated(points[0]), ...innerKnots, ...repeated(last(points))];
  const lastSpan = DEGREE + innerKnots.length;
  const valueOf = (i: number, degree: number, x: number): number => {
    if (degree === 0) return Number(knots[i] <= x && (x < knots[i + 1] || i === lastSpan) && i <= lastSpan);
    const part = (j: number, height: number): number =>
      knots[j + degree] > knots[j] ? (height / (knots[j + degree] - knots[j])) * valueOf(j, degree - 1, x) : 0;
    return part(i, x - knots[i]) + part(i + 1, knots[i + degree + 1] - x);
  };
  return sequence(0, lastSpan).map((i) => points.map((x) => valueOf(i, DEGREE, x)));
}
