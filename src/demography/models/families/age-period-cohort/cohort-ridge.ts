import { dot, mean } from "../../../../numerics/arrays.js";
import { regress } from "../../../../numerics/least-squares.js";
import { type Axes, advance, type Parameters } from "./structure.js";

/** The share of a step over which its direction is measured by finite differences. */
const NUDGE = 1e-4;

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
    const move = (part: keyof RidgeCoordinates): Float64Array =>
      here[part].map((value, i) => value + (length * (ahead[part][i] - back[part][i])) / (2 * NUDGE));
    return fromRidge(axes, { ridge: move("ridge"), a: move("a"), b: move("b"), k: move("k"), g: move("g") });
  };
}

interface RidgeCoordinates {
  /** The tilt, and `1 / s`. */
  readonly ridge: Float64Array;
  /** s times the departure of log b from the tilt. */
  readonly b: Float64Array;
  /** These three are without their multiples of s. */
  readonly a: Float64Array;
  readonly k: Float64Array;
  readonly g: Float64Array;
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
  const logB = b.map(Math.log);
  const logScale = mean([...logB]);
  const tilt = dot(ages, logB) / dot(ages, ages);
  const scale = Math.exp(logScale);
  const trend = years.map((year) => ramp(-tilt, year));
  const [centre, slope] = regress([years.map(() => 1), trend], k);
  const s = slope * scale;
  return {
    ridge: Float64Array.of(tilt, 1 / s),
    b: logB.map((value, x) => s * (value - logScale - tilt * ages[x])),
    a: a.map((level, x) => level + b[x] * centre + s * ramp(tilt, ages[x])),
    k: k.map((value, t) => scale * (value - centre) - s * trend[t]),
    g: g.map((value, c) => value + s * ramp(-tilt, cohorts[c])),
  };
}

function fromRidge({ ages, years, cohorts }: Centred, { ridge, a, b, k, g }: RidgeCoordinates): Parameters {
  const [tilt, s] = [ridge[0], 1 / ridge[1]];
  return {
    a: a.map((level, x) => level - s * ramp(tilt, ages[x])),
    b: [b.map((value, x) => Math.exp(tilt * ages[x] + value / s))],
    k: [k.map((value, t) => value + s * ramp(-tilt, years[t]))],
    g: g.map((value, c) => value - s * ramp(-tilt, cohorts[c])),
  };
}
