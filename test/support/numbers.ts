import { expect } from "vitest";

/** For two numbers, or two arrays of them. */
export function expectWithin(actual, expected, tolerance, label = "") {
  const [got, wanted] = [[actual].flat(), [expected].flat()];
  expect(got.length, `${label} length`).toBe(wanted.length);
  const off = got.findIndex((value, i) => typeof value !== "number" || !(Math.abs(value - wanted[i]) <= tolerance));
  expect(off, `${label} [${off}] is ${got[off]}, not within ${tolerance} of ${wanted[off]}`).toBe(-1);
}

export function expectRelative(actual, expected, tolerance, label = "") {
  expectWithin([actual].flat().map(Math.log), [expected].flat().map(Math.log), tolerance, `log of ${label}`);
}

export const codesOf = (items) => items.map((item) => item.code);
