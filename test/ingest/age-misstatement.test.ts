import { expect, test } from "vitest";
import { myersIndex, oddCohorts, oldAgeHeaping, whippleIndex } from "../../src/ingest/age-misstatement.js";
import { sequence } from "../../src/numerics/arrays.js";

const ages = sequence(0, 100);
const seriesBy = (valueAt) => ({ ages, end: null, values: ages.map(valueAt) });

test("the indices have their defining values, with no heaping and with nothing else", () => {
  const [even, tens] = [seriesBy(() => 1000), seriesBy((age) => (age % 10 ? 0 : 1000))];
  expect([whippleIndex(even), myersIndex(even), whippleIndex(tens), myersIndex(tens)]).toEqual([100, 0, 500, 90]);
});

test("Myers' blend takes out a population's fall with age", () => {
  expect(myersIndex(seriesBy((age) => 100 * (100 - age)))).toBeLessThan(0.5);
});

test("a doubled count at 90 stands 2^0.8 above its five ages' geometric mean", () => {
  const ratios = oldAgeHeaping(seriesBy((age) => 1e6 * 0.95 ** age * (age === 90 ? 2 : 1)));
  expect(ratios.map(({ ratio }) => ratio)).toEqual([1, 1, 2 ** 0.8, 1].map((ratio) => expect.closeTo(ratio, 10)));
});

test("a cohort with a fifth more deaths is the oddest, and Gompertz rates have none", () => {
  const years = (excess) =>
    sequence(2010, 2019).map((year) => ({
      year,
      ...seriesBy((age) => 1e-4 * Math.exp(0.09 * age) * (year - age === 1935 ? excess : 1)),
    }));
  expect(oddCohorts(years(1.2))[0]).toEqual({ born: 1935, excess: expect.closeTo(0.2, 10) });
  expect(oddCohorts(years(1))).toEqual([]);
});
