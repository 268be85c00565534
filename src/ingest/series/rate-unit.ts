import { needs } from "../source.js";
import type { CellBuffer } from "./cell-buffer.js";

/** Below this age, no real population has many rates above 1. */
const YOUNG = 85;
/** No real rate is above this at any age. */
const HIGHEST_RATE = 6;
const TOLERATED_SHARE = 0.05;

/** Refuses one population's rates if they are too high to be per person-year. */
export function checkRateUnit(buffers: readonly CellBuffer[]): void {
  const rates = buffers
    .filter(({ subject }) => subject.measure === "RATE")
    .flatMap((buffer) => buffer.entries)
    .filter(({ age, value }) => typeof age === "object" && value > 0);
  const young = rates.filter(({ age }) => typeof age === "object" && age.from < YOUNG);
  const [checked, limit] = young.length > 0 ? [young, 1] : [rates, HIGHEST_RATE];
  const high = checked.filter(({ value }) => value > limit);
  if (high.length <= TOLERATED_SHARE * checked.length) return;
  const message = `A death rate of ${high[0].value} is too high to be per person-year. Set ratePer to 1000, 100000 or whatever the rates are per.`;
  throw needs("ratePer", "RATE_UNIT_NEEDED", message, high[0].line);
}
