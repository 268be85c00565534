import { expect, test } from "vitest";
import { improvements } from "../../src/web/workbench/explore/improvement.js";

const surfaceOf = (ages, years, rate) => ({ ages, years, mx: years.map((year) => ages.map((age) => rate(age, year))) });

test("improvement is for each calendar year, however far apart the years of the data are", () => {
  const surface = surfaceOf([60], [2000, 2008, 2010], (_, year) => 0.01 * 0.97 ** (year - 2000));
  expect(improvements(surface, 1).map(({ value }) => value)).toEqual([
    expect.closeTo(0.03, 12),
    expect.closeTo(0.03, 12),
  ]);
});

test("smoothing does not let infants' rates into those of children", () => {
  const surface = surfaceOf([0, 1, 2], [2000, 2001], (age, year) => (age === 0 ? 0.1 * 0.5 ** (year - 2000) : 0.001));
  expect(improvements(surface, 5).map(({ value }) => value)).toEqual([0.5, 0, 0]);
});

test("a cell without deaths or without data has no improvement", () => {
  const surface = {
    ages: [10, 20, 30],
    years: [2000, 2001],
    mx: [
      [0.5, null, 0.5],
      [0, 0.5, 0.25],
    ],
  };
  expect(improvements(surface, 1)).toEqual([{ row: 2, fromYear: 2000, toYear: 2001, value: 0.5 }]);
});

test("smoothing reaches over calendar years, and not over as many of the data's years", () => {
  const surface = surfaceOf([60], [2000, 2005, 2010, 2015], (_, year) => (year === 2015 ? 0.32 : 0.01));
  expect(improvements(surface, 5).map(({ value }) => value)).toEqual([0, 0, expect.closeTo(-1, 12)]);
});
