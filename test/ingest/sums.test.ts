import { expect, test } from "vitest";
import { codesOf } from "../support/numbers.js";
import { faultOf, read, seriesOf } from "../support/read-files.js";

const AGES = ["0-49", "50+"];
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const valuesOf = (text, options = {}) => seriesOf(text, options).map(({ values }) => values);
const monthly = (code, years, months, deaths) =>
  MONTHS.slice(0, months).flatMap((month) => AGES.map((age) => `${code},${years},${month},male,${age},${deaths}`));
const byMonth = (...rows) => ["code,year,month,sex,age,deaths", ...rows.flat()].join("\n");
const births = (...rows) => ["code,year,sex,age,births", ...rows.map((row) => `X,2019,total,${row}`)].join("\n");

test("a column that is added up leaves out its own total", () => {
  const rows = AGES.flatMap((age) => ["single,10", "married,20", "Total,30"].map((row) => `X,2019,male,${age},${row}`));
  const text = ["code,year,sex,age,marital,deaths", ...rows].join("\n");
  const options = { columns: [{ column: "marital", role: "ADD_UP" }] };
  expect(valuesOf(text, options)).toEqual([[30, 30]]);
  expect(codesOf(read(text, options).warnings)).toEqual(["ROWS_SKIPPED"]);
});

test("a country's half year is not stored beside another's whole one, and a village's empty months are zero", () => {
  const { populations, warnings } = read(
    byMonth(monthly("Whole", 2019, 12, 1000), monthly("Half", 2019, 6, 1000), monthly("Village", 2019, 6, 1)),
  );
  expect(populations.map(({ code, series }) => [code, series[0].values])).toEqual([
    ["Whole", [12_000, 12_000]],
    ["Village", [6, 6]],
  ]);
  expect(codesOf(warnings)).toContain("PART_OF_YEAR_SKIPPED");
});

test("the months of several years together add up to that period, under its middle year", () => {
  const { populations, warnings } = read(byMonth(monthly("X", "2017-2019", 12, 10)));
  expect(populations[0].series).toMatchObject([{ year: 2018, values: [120, 120] }]);
  expect(codesOf(warnings)).toContain("PERIOD_AS_MIDDLE_YEAR");
});

test("a unit that is written once holds for the rows below, until one names another measure", () => {
  const once = "code,year,sex,unit,age,exposure\nX,2019,male,thousands,0-19,5\n,,,,20-49,6\n,,,,50+,7";
  expect(valuesOf(once)).toEqual([[5000, 6000, 7000]]);
  const two =
    "code,year,sex,measure,unit,age,value\nX,2019,male,exposure,thousands,0-49,5\n,,,,,50+,6\n,,,deaths,,0-49,7\n,,,,,50+,8";
  expect(valuesOf(two)).toEqual([
    [5000, 6000],
    [7, 8],
  ]);
});

test("births by the mother's age count a group of groups once, and warn of a missing one", () => {
  expect(valuesOf(births("15-24,100", "25-49,50", "15-49,150", "unknown,2"))).toEqual([[152]]);
  expect(codesOf(read(births("15-24,100", "25-34,..", "35-49,50")).warnings)).toEqual(["ROWS_ABSENT_AS_ZERO"]);
});

test("causes' rates in different age groups are refused, since they cannot be added up", () => {
  const rates = (...rows) => ["code,year,sex,cause,age,mx", ...rows.map((row) => `X,2019,male,${row}`)].join("\n");
  const shared = ["C00-C97,0-49,0.001", "C00-C97,50+,0.01", "I00-I99,0-49,0.001"];
  expect(faultOf(rates(...shared, "I00-I99,50-69,0.01", "I00-I99,70+,0.01")).code).toBe("OVERLAPPING_AGES");
  expect(seriesOf(rates(...shared, "I00-I99,50-69,0", "I00-I99,70+,0"))).toHaveLength(2);
});
