import { invalid } from "./problem.js";

export type Limits = readonly [lowest: number, highest: number];

/** The message calls the value by the last name in its `field`. One that was left out passes. */
export function checkBetween(value: number | undefined, [lowest, highest]: Limits, ...field: string[]): void {
  if (value === undefined || (value >= lowest && value <= highest)) return;
  throw invalid(`${field.at(-1)} is ${value}; it must be from ${lowest} to ${highest}.`, ...field);
}
