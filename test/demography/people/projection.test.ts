import { expect, test } from "vitest";
import { makeForecast } from "../../../src/demography/forecast/make.js";
import { DEFAULT_CONVENTIONS as conventions } from "../../../src/demography/life-table/conventions.js";
import { projectAges } from "../../../src/demography/people/projection.js";
import { sequence } from "../../../src/numerics/arrays.js";
import { simulated } from "../../support/simulated.js";

const observed = simulated((age, year) => Math.exp(-10 + 0.095 * age - 0.01 * (year - 2000)), {
  ages: sequence(0, 100),
  years: sequence(2000, 2019),
  isOpen: true,
});
const fromAge55 = {
  observed,
  conventions,
  mortality: makeForecast(observed, { to: 2040, models: [{ family: "CBD" }] }),
};
const youngest = (people) => people.findIndex(Boolean);

test.each([
  [2020, 55],
  [2017, 52],
])("from %i, under rates that start at 55 in 2020, a projection starts with those aged %i and over", (from, age) => {
  const { start, people, description } = projectAges(fromAge55, { from, to: 2040 });
  expect([start, ...people].map(youngest)).toEqual(sequence(age, age + 2041 - from));
  expect(description).toContain(`at ages ${age} and over`);
});

test("migrants who are younger than the rates are left out", () => {
  const netMigration = { ages: [20, 30], values: [1000, 0] };
  const { people } = projectAges(fromAge55, { from: 2020, to: 2020, netMigration });
  expect(youngest(people[0])).toBe(56);
});

test.each([0, 1000])("rates that start after birth refuse %i births, which would claim complete ages", (births) => {
  expect(() => projectAges(fromAge55, { from: 2020, to: 2040, births })).toThrow("The rates start at age 55");
});
