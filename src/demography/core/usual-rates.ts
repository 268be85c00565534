import { interpolateLinearly } from "../../numerics/interpolation.js";

// Round figures for countries of low and middling mortality since 1950.
const AGES = [0.5, 1.5, 3.5, 10, 14, 19, 30, 40, 60, 80, 95, 110];
const LOG_RATES = [5e-3, 4e-4, 2e-4, 1.2e-4, 2e-4, 5e-4, 7e-4, 1.5e-3, 9e-3, 0.06, 0.28, 0.7].map(Math.log);

/** The usual death rate at an exact age. It serves as a shape, whose level the data sets. */
export function usualRate(age: number): number {
  return Math.exp(interpolateLinearly(AGES, LOG_RATES, age));
}
