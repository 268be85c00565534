import { beforeAll, expect, test } from "vitest";
import { DEFAULT_CONVENTIONS } from "../../../src/demography/life-table/conventions.js";
import { Dataset } from "../../../src/demography/observed/dataset.js";
import { ObservedMortality } from "../../../src/demography/observed/observed.js";
import { mean, sequence } from "../../../src/numerics/arrays.js";
import { codesOf, expectWithin } from "../../support/numbers.js";
import { seriesOf } from "../../support/read-files.js";
import { dataText, describeWithData } from "../../support/reference-data.js";

const tableOf = (series, sex, year, options = {}) =>
  new ObservedMortality(new Dataset("X", series), sex).lifeTable(year, { ...DEFAULT_CONVENTIONS, ...options });

const endingAt = (end) => (series) => ({
  ...series,
  end,
  ages: series.ages.slice(0, end),
  values: series.values.slice(0, end),
});
const blanked = (measure, from, blank) => (series) =>
  series.measure === measure ? { ...series, values: series.values.map((x, age) => (age < from ? x : blank)) } : series;

describeWithData("data that gives out before life does", () => {
  let spain;
  beforeAll(() => {
    spain = seriesOf(dataText("series/spain.csv")).filter(({ year }) => year >= 1970);
  });

  test.each([
    ["ages that end at 74", 0.3, endingAt(75), {}],
    ["ages that end at 84", 0.1, endingAt(85), {}],
    ["no exposure from 85", 0.1, blanked("EXPOSURE", 85, NaN), {}],
    ["no exposure from 85, shown to 85+", 0.1, blanked("EXPOSURE", 85, NaN), { openAge: 85 }],
    ["zeros for the exposure from 85", 0.1, blanked("EXPOSURE", 85, 0), {}],
    ["zeros for the deaths from 90", 0.1, blanked("DEATHS", 90, 0), {}],
  ])(
    "with %s, Spain's e0 errs by under %f years on average, and says that it is extrapolated",
    (_, most, damage, options) => {
      const errors = ["FEMALE", "MALE"].flatMap((sex) =>
        sequence(1970, 2018, 4).map((year) => {
          const table = tableOf(spain.map(damage), sex, year, options);
          expect(codesOf(table.warnings)).toEqual(["OLD_AGES_EXTRAPOLATED"]);
          return Math.abs(table.ex[0] - tableOf(spain, sex, year).ex[0]);
        }),
      );
      expect(mean(errors)).toBeLessThan(most);
    },
  );

  test("CDC WONDER's counts, with no population from 85, give the Human Mortality Database's e0 for 2019", () => {
    const series = seriesOf(dataText("files/cdc-wonder/us_annual_deaths.txt"), { population: "US" });
    expectWithin(tableOf(series, "TOTAL", 2019).ex[0], 78.97, 0.15);
  });

  test("a stray rate at 110+ does not give French women of 1989 a decade more to live", () => {
    const series = seriesOf(dataText("files/hmd/france/Mx_1x1.txt"));
    const published = dataText("files/hmd/france/fltper_1x1.txt").match(/^ *1989 +110\+.* ([\d.]+)\s*$/m)[1];
    expectWithin(tableOf(series, "FEMALE", 1989).ex[110], Number(published), 0.1);
  });
});
