import { expect, test } from "vitest";
import { Dataset } from "../../../src/demography/observed/dataset.js";
import { growthFrom } from "../../../src/demography/observed/growth.js";
import { expectWithin } from "../../support/numbers.js";

/** The growth measured in the last of some years, for women of 75+ who grow by 3% a year. */
function growthOver(years, measures = ["DEATHS", "EXPOSURE"]) {
  const series = years.flatMap((year) => {
    const people = 1000 * Math.exp(0.03 * (year - 2000));
    const values = { DEATHS: 0.08 * people, EXPOSURE: people, RATE: 0.08 };
    const common = { sex: "FEMALE", year, ages: [75], end: null, countDate: null, unknownAge: 0, modelled: false };
    return measures.map((measure) => ({ ...common, measure, values: [values[measure]] }));
  });
  return growthFrom(new Dataset("X", series), "FEMALE", years.at(-1), 75);
}

test("growth is measured from a run of years, or from two counts ten years apart", () => {
  expectWithin([growthOver([2000, 2001, 2002, 2003]), growthOver([2000, 2010])], [0.03, 0.03], 1e-12);
});

test("two lone counts nearer in time give no growth", () => {
  expect(growthOver([2000, 2008])).toBeNull();
});

test("deaths and rates give the growth of the population that they imply", () => {
  expectWithin(growthOver([2000, 2005, 2010], ["DEATHS", "RATE"]), 0.03, 1e-12);
});
