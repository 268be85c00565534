import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { codesOf } from "../support/numbers.js";
import { faultOf, find, read, seriesOf } from "../support/read-files.js";

const X = { population: "X" };
const fixture = (name) => readFileSync(new URL(`../fixtures/files/${name}`, import.meta.url));
const MID_YEAR = { countDate: "MID_YEAR" };
const QUARTERS_ADDED = { ...MID_YEAR, columns: [{ column: "Quarter", role: "ADD_UP" }] };

test.each([
  ["row-number-as-age.csv", {}, { measure: "DEATHS", sex: "MALE", year: 2020 }, [0, 15, 65], [120, 1080, 10_800]],
  ["row-number-as-age.csv", {}, { year: 2019 }, [0, 15, 65], [132, 960, 10_200]],
  ["add-up-sums-population.csv", {}, { measure: "DEATHS" }, [0, 65], [100, 1000]],
  ["add-up-sums-population.csv", QUARTERS_ADDED, { measure: "POPULATION" }, [0, 65], [100_000, 20_000]],
  ["quarter-labels.csv", {}, { sex: "MALE", year: 2020, ...MID_YEAR }, [0, 1, 2], [302, 311, 24_100]],
  ["quarter-labels.csv", MID_YEAR, { sex: "MALE", year: 2021 }, [0, 1, 2], [306, 315, 24_500]],
  ["statcan-footnotes.csv", {}, { sex: "TOTAL", year: 2023, ...MID_YEAR }, [0, 15, 65], [162_000, 658_000, 200_000]],
  ["genesis-ffcsv.csv", {}, { year: 2020, countDate: "YEAR_END" }, [0, 1, 2], [700, 710, 80_000]],
  ["unknown-age-labels.csv", {}, { measure: "DEATHS", unknownAge: 10 }, [0, 15, 65], [50, 300, 650]],
  ["footnote-marks.csv", {}, { year: 2018, unknownAge: 2 }, [0, 1, 65], [10, 300, 700]],
  ["code-and-label-columns.csv", {}, { sex: "MALE", year: 2018, ...MID_YEAR }, [0, 5, 10], [1500, 1600, 23_000]],
  ["stray-row.csv", {}, { sex: "MALE", year: 2012, ...MID_YEAR }, [0, 15, 65], [246, 696, 78]],
  ["numbered-age-labels.csv", { year: 2023 }, { sex: "MALE", cause: "I61" }, [0, 1, 65], [0, 19, 40]],
  ["ons-z.csv", {}, { sex: "MALE", year: 2019 }, [0, 1, 5], [1, 2, 9]],
])("%s with %j has the figures of %j", (name, options, wanted, ages, values) => {
  expect(find(seriesOf(fixture(name), { ...X, ...options }), wanted)).toMatchObject({ ages, end: null, values });
});

test("a cause in a column without a heading is no population, and gives no deaths of all causes", () => {
  const series = seriesOf(fixture("one-cause-unheaded.csv"), X);
  expect(new Set(series.map(({ cause }) => cause))).toEqual(new Set(["Vorsätzliche Selbstbeschädigung"]));
  expect(find(series, { sex: "MALE", year: 2020 }).values).toEqual([3, 410, 260]);
});

test("an export of WHO's portal is of the cause in its name, and is refused once it has lost that name", () => {
  const name = "WHOMortalityDatabase_Deaths_sex_age_a_country_area_year-Self-inflicted injuries_1st May 2024.csv";
  const series = seriesOf(fixture("who-portal.csv"), { name });
  expect(find(series, { measure: "DEATHS" })).toMatchObject({
    cause: "Self-inflicted injuries",
    values: [3, 410, 260],
  });
  expect(faultOf(fixture("who-portal.csv"))).toMatchObject({ code: "CAUSE_NEEDED", option: "cause" });
  expect(seriesOf(fixture("who-portal.csv"), { cause: "X60-X84" })[0].cause).toBe("X60-X84");
});

test.each([
  ["life-table-tx-as-deaths.csv", {}],
  ["life-table-tx-as-deaths.csv", { year: 2019 }],
  ["life-table-without-mx.csv", { year: 2019 }],
])("%s with %j gives rates, and never counts", (name, options) => {
  const series = seriesOf(fixture(name), { ...X, ...options });
  expect(series).toMatchObject([{ measure: "RATE", year: 2019 }]);
  expect(series[0].values[0]).toBeCloseTo(400 / 99_650, 12);
});

test.each([
  ["mean-population-by-year-of-birth.csv", {}, /year of birth/],
  ["mean-population-by-year-of-birth.csv", { measure: "EXPOSURE" }, /year of birth/],
  ["slash-periods.csv", {}, /life expectancies/],
  ["slash-periods.csv", { measure: "RATE", ratePer: 1000 }, /life expectancies/],
])("%s is refused with %j too", (name, options, message) => {
  const fault = faultOf(fixture(name), { ...X, ...options });
  expect(fault).toMatchObject({ code: "UNSUPPORTED_DATA", message: expect.stringMatching(message), option: undefined });
});

test("the UN's open group moves from 80 to 100 between years", () => {
  const series = seriesOf(fixture("wpp-reference-date.csv"));
  const ends = series.map(({ sex, year, ages, values }) => [sex, year, ages.at(-1), values[0], values.at(-1)]);
  expect(ends).toEqual([
    ["FEMALE", 1989, 80, 500_000, 160_000],
    ["FEMALE", 1990, 100, 505_000, 1000],
  ]);
});

test("a stray row is passed over by its line", () => {
  const { warnings } = read(fixture("stray-row.csv"), X);
  expect(warnings).toMatchObject([{ code: "LINES_SKIPPED", message: expect.stringContaining("Line 8") }]);
});

test("a PC-Axis file without a year asks for it, and has its total as the parent", () => {
  expect(faultOf(fixture("pc-axis.px")).option).toBe("year");
  const { populations, warnings } = read(fixture("pc-axis.px"), { year: 2005, countDate: "YEAR_START" });
  expect(populations.slice(0, 2).map(({ series }) => find(series, { sex: "MALE" }).values[0])).toEqual([58, 2]);
  expect(populations[1].parentCode).toBe("Total");
  expect(codesOf(warnings)).toEqual([]);
});

test("a cause whose only death is of unknown age keeps it", () => {
  const text = "year,sex,cause,age,deaths\n2020,male,I21,0-64,3\n2020,male,I21,65+,9\n2020,male,K58,unknown,1";
  expect(find(seriesOf(text, X), { cause: "K58" })).toMatchObject({ ages: [0, 65], values: [0, 0], unknownAge: 1 });
});

test("row numbers that do not run evenly are still no ages", () => {
  const text = fixture("row-number-as-age.csv").toString().replace("\n8;", "\n9;");
  expect(find(seriesOf(text, X), { year: 2019 })).toMatchObject({ ages: [0, 15, 65], values: [132, 960, 10_200] });
});
