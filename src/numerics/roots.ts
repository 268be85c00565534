const MAX_ITERATIONS = 200;

/** A root of `f` between two points, by the Illinois method. Null when `f` has the same sign at both. */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance = 1e-12): number | null {
  let [a, b] = [from, to];
  let [fa, fb] = [f(a), f(b)];
  if (fa === 0) return a;
  if (!(fa * fb <= 0)) return null;
  for (let i = 0; i < MAX_ITERATIONS && fb !== 0 && Math.abs(b - a) > tolerance * (1 + Math.abs(b)); i++) {
    // Every fourth step halves the bracket, which bounds the work however lopsided `f` is.
    const secant = b - (fb * (b - a)) / (fb - fa);
    const x = i % 4 === 3 || !Number.isFinite(secant) ? (a + b) / 2 : secant;
    const fx = f(x);
    if (fx * fb < 0) [a, fa] = [b, fb];
    else fa /= 2;
    [b, fb] = [x, fx];
  }
  return b;
}
