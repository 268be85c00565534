import { invalid } from "./problem.js";

export type Limits = readonly [lowest: number, highest: number];

/** The message calls the value by the last name in its `field`. One that was left out passes. */
export function checkBetween(value: number | undefined, [lowest, highest]: Limits, ...field: string[]): void {
  if (value === undefined || (value >= lowest && value <= highest)) return;
  throw invalid(`${field.at(-1)} is ${value}; it must be from ${lowest} to ${highest}.`, ...field);
}

/** Nearer to 1 than this, a level gives an infinite limit. */
const HIGHEST_LEVEL = 1 - 1e-9;

export function checkLevel(level: number): void {
  if (!(level > 0 && level <= HIGHEST_LEVEL)) {
    throw invalid(`The level is ${level}; it must lie between 0 and 1, as 0.95 does.`, "level");
  }
}
