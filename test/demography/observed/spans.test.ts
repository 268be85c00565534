import { expect, test } from "vitest";
import { DEFAULT_CONVENTIONS } from "../../../src/demography/life-table/index.js";
import {
  Dataset,
  mortalityRatio,
  ObservedMortality,
  standardisedRateOf,
  standardOfPeople,
} from "../../../src/demography/observed/index.js";
import { codesOf } from "../../support/numbers.js";

const COMMON = { sex: "MALE", year: 2019, countDate: null, unknownAge: 0, modelled: false };
const series = (measure, ages, end, values) => ({ ...COMMON, measure, ages, end, values });
const observed = (...all) => new ObservedMortality(new Dataset("X", all), "MALE");
const AGES = [0, 50, 60, 75];
const DEATHS = series("DEATHS", AGES, null, [1, 10, 20, 100]);
const PEOPLE = series("EXPOSURE", AGES, null, [1000, 1000, 1000, 1000]);
const STANDARD = observed(DEATHS, PEOPLE);

test.each([
  ["deaths stop at 75", series("DEATHS", [0], 75, [31]), PEOPLE, 31],
  ["people start at 50", DEATHS, series("EXPOSURE", [50, 60, 75], null, [1000, 1000, 1000]), 130],
])("the standard's own rates give a mortality ratio of 1 where %s", (_, deaths, people, count) => {
  const ratio = mortalityRatio(observed(deaths, people), [2019], (year) => STANDARD.period(year));
  expect(ratio).toMatchObject({ observed: count, value: expect.closeTo(1, 12) });
  expect(codesOf(ratio.warnings)).toEqual(["AGES_REGROUPED"]);
});

test("a standard of people under 75 gives the last of its groups its whole weight", () => {
  const young = new Dataset("Y", [series("EXPOSURE", [0, 50, 60], 75, [500, 500, 500])]);
  const standard = standardOfPeople(young, "MALE", 2019);
  const { value } = standardisedRateOf(STANDARD, 2019, DEFAULT_CONVENTIONS, standard, { to: 74 });
  expect(value).toBeCloseTo((0.001 + 0.01 + 0.02) / 3, 12);
});
