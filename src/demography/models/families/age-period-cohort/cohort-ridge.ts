import { dot, mean } from "../../../../numerics/arrays.js";
import { regress } from "../../../../numerics/least-squares.js";
import { type Axes, advance, type Parameters } from "./structure.js";

/** The share of a step over which its direction is measured by finite differences. */
const NUDGE = 1e-4;
/** A fit whose g spans more than this, in log rates, is far out on the ridge. */
const FAR_OUT = 20;
/** The size of s at a restart, in log rate a year: small enough for steps to move along the ridge. */
const NEARER = 0.3;

/**
 * Bends a step to follow the ridge in the likelihood of `a(x) + b(x) k(t) + g(t - x)`. Null where b changes sign.
 *
 * When b is `exp(tilt x)`, any multiple s of `exp(-tilt t)` can pass between k and g, so near such a b the data barely
 * fixes s (Hunt and Villegas 2015 describe a tilt of zero). The ridge is a hyperbola, and the optimum may lie on its
 * other branch, beyond an infinite s, where straight steps never arrive. In `RidgeCoordinates` it is a straight line.
 */
export function alongRidge(cells: Axes, from: Parameters, step: Parameters): ((length: number) => Parameters) | null {
  if (!from.b[0].every((value) => value > 0)) return null;
  const axes = centredAxes(cells);
  const [back, here, ahead] = [-NUDGE, 0, NUDGE].map((length) => toRidge(axes, advance(from, step, length)));
  return (length) => {
    const move = (part: keyof RidgeCoordinates): number[] =>
      here[part].map((value, i) => value + (length * (ahead[part][i] - back[part][i])) / (2 * NUDGE));
    return fromRidge(axes, { ridge: move("ridge"), a: move("a"), b: move("b"), k: move("k"), g: move("g") });
  };
}

/**
 * For a fit that has ended far out on the ridge, where steps are too damped to come back: a nearer start on each branch.
 * None for any other fit.
 */
export function ridgeRestarts(cells: Axes, fitted: Parameters): Parameters[] {
  const isFarOut = Math.max(...fitted.g) - Math.min(...fitted.g) > FAR_OUT;
  if (!isFarOut || !fitted.b[0].every((value) => value > 0)) return [];
  const axes = centredAxes(cells);
  const here = toRidge(axes, fitted);
  return [-NEARER, NEARER].map((s) => fromRidge(axes, { ...here, ridge: [here.ridge[0], 1 / s] }));
}

interface RidgeCoordinates {
  /** The tilt, and `1 / s`. */
  readonly ridge: readonly number[];
  /** s times the departure of log b from the tilt. */
  readonly b: readonly number[];
  /** These three are without their multiples of s. */
  readonly a: readonly number[];
  readonly k: readonly number[];
  readonly g: readonly number[];
}

interface Centred {
  readonly ages: readonly number[];
  readonly years: readonly number[];
  readonly cohorts: readonly number[];
}

export function centredAxes({ ages, years, birthYears }: Axes): Centred {
  const [age, year] = [mean(ages), mean(years)];
  return {
    ages: ages.map((each) => each - age),
    years: years.map((each) => each - year),
    cohorts: birthYears.map((each) => each - year + age),
  };
}

/** `exp(tilt x) ramp(-tilt, t) = ramp(tilt, x) + ramp(-tilt, t - x)`, which is what makes the ridge. */
export function ramp(tilt: number, point: number): number {
  return tilt === 0 ? point : Math.expm1(tilt * point) / tilt;
}

function toRidge({ ages, years, cohorts }: Centred, { a, b: [b], k: [k], g }: Parameters): RidgeCoordinates {
  const logB = ages.map((_, x) => Math.log(b[x]));
  const logScale = mean(logB);
  const tilt = dot(ages, logB) / dot(ages, ages);
  const scale = Math.exp(logScale);
  const trend = years.map((year) => ramp(-tilt, year));
  const [centre, slope] = regress([years.map(() => 1), trend], k);
  const s = slope * scale;
  return {
    ridge: [tilt, 1 / s],
    b: logB.map((value, x) => s * (value - logScale - tilt * ages[x])),
    a: ages.map((age, x) => a[x] + b[x] * centre + s * ramp(tilt, age)),
    k: trend.map((value, t) => scale * (k[t] - centre) - s * value),
    g: cohorts.map((cohort, c) => g[c] + s * ramp(-tilt, cohort)),
  };
}

function fromRidge({ ages, years, cohorts }: Centred, { ridge, a, b, k, g }: RidgeCoordinates): Parameters {
  const [tilt, s] = [ridge[0], 1 / ridge[1]];
  return {
    a: new Float64Array(a.map((level, x) => level - s * ramp(tilt, ages[x]))),
    b: [new Float64Array(b.map((value, x) => Math.exp(tilt * ages[x] + value / s)))],
    k: [new Float64Array(k.map((value, t) => value + s * ramp(-tilt, years[t])))],
    g: new Float64Array(g.map((value, c) => value - s * ramp(-tilt, cohorts[c]))),
  };
}
