// The value of the years that a death cuts off.

import { invalid } from "../../common/problem.js";
import { sum } from "../../numerics/arrays.js";
import { checkAges } from "../core/ages.js";

/** A value for each age interval. The last holds for all older ages, and before the first there is none. */
export interface AgeValues {
  readonly ages: readonly number[];
  readonly values: readonly number[];
}

/** One of the three. */
export interface Valuation {
  readonly standard?: "GARDNER_SANBORN" | "AGE_WEIGHTS";
  readonly earnings?: AgeValues;
  readonly netOutput?: AgeValues;
}

/** Gardner and Sanborn (1990): society pays for the young and the old, and is paid by those between. */
const GARDNER_SANBORN: AgeValues = { ages: [0, 20, 65], values: [-1, 1, -1] };
/** Murray's (1994) weight of a year at age u, `scale u exp(-decay u)`. */
const AGE_WEIGHTS = { scale: 0.1658, decay: 0.04 };
const EVERY_YEAR_ALIKE: AgeValues = { ages: [0], values: [1] };

export function checkAgeValues({ ages, values }: AgeValues): void {
  checkAges(ages, "ages");
  if (values.length === ages.length && values.every((value) => Math.abs(value) <= 1e15)) return;
  throw invalid(`Give a value of at most 1e15 for each of the ${ages.length} ages.`, "values");
}

/** Whether what has been spent on the dead counts too, so that a death can weigh less than nothing. */
export function isNet({ standard, netOutput }: Valuation = {}): boolean {
  return standard === "GARDNER_SANBORN" || netOutput !== undefined;
}

/** The value of the years between two exact ages, discounted to the age `now`. */
export function valueOfYears(
  valuation: Valuation,
  from: number,
  to: number,
  discount: { rate: number; now: number },
): number {
  const { rate, now } = discount;
  if (valuation.standard === "AGE_WEIGHTS") {
    const decay = AGE_WEIGHTS.decay + rate;
    const beyond = (age: number): number => (Math.exp(rate * now - decay * age) * (1 + decay * age)) / decay ** 2;
    return AGE_WEIGHTS.scale * (beyond(from) - beyond(to));
  }
  const { ages, values } =
    valuation.earnings ?? valuation.netOutput ?? (valuation.standard ? GARDNER_SANBORN : EVERY_YEAR_ALIKE);
  return sum(
    values.map((value, i) => {
      const start = Math.max(from, ages[i]);
      const years = Math.min(to, ages.at(i + 1) ?? Infinity) - start;
      if (years <= 0) return 0;
      return value * (rate === 0 ? years : (Math.exp(-rate * (start - now)) * -Math.expm1(-rate * years)) / rate);
    }),
  );
}
