import { expect, test } from "vitest";
import { sequence } from "../../src/numerics/arrays.js";
import { codesOf } from "../support/numbers.js";
import { read, seriesOf } from "../support/read-files.js";

const X = { population: "X" };
const lines = (...rows) => rows.join("\n");

test("a cause's row may leave the exposure blank", () => {
  const text = lines(
    "population,sex,year,age,cause,deaths,exposure",
    ...["0,,10,1000", "1+,,20,5000", "0,I21,10,", "1+,I21,20,"].map((row) => `A,female,2020,${row}`),
  );
  expect(seriesOf(text)).toMatchObject([
    { measure: "DEATHS", cause: null, values: [10, 20] },
    { measure: "EXPOSURE", values: [1000, 5000] },
    { measure: "DEATHS", cause: "I21", values: [10, 20] },
  ]);
});

test("Eurostat's flags leave a figure as it is, and its confidential cells are missing", () => {
  const rows = ["Y_LT1,BE\t5 i", "Y1,BE\t: @C", "Y2,BE\t3 bdep", "Y_OPEN,BE\t7 "].map((row) => `A,NR,F,${row}`);
  const { populations, warnings } = read(lines("freq,unit,sex,age,geo\\TIME_PERIOD\t2020 ", ...rows), {
    name: "demo_magec.tsv",
  });
  expect(populations[0].series).toMatchObject([{ values: [5, NaN, 3, 7] }]);
  expect(codesOf(warnings)).toEqual(["CELLS_SUPPRESSED"]);
});

test.each(["Age at time of death, not stated", "Alter unbekannt"])("%s is an unknown age", (label) => {
  const text = lines("year;sex;age;deaths", "2020;male;0;3", "2020;male;1+;9", `2020;male;${label};2`);
  expect(seriesOf(text, X)).toMatchObject([{ values: [3, 9], unknownAge: 2 }]);
});

test("a median age below the ages is passed over, with a warning", () => {
  const { populations, warnings } = read(lines("Male deaths", "Age,2020", "0,3", "1+,9", "Median age,78.1"), X);
  expect(populations[0].series).toMatchObject([{ ages: [0, 1], values: [3, 9] }]);
  expect(codesOf(warnings)).toEqual(["ROWS_SKIPPED"]);
});

test("ages without a heading are known by an open group among them", () => {
  const text = lines("Deaths", ";;2019;2020", "Males;0;20;21", ";1+;200;210");
  expect(seriesOf(text, X)).toMatchObject([
    { year: 2019, values: [20, 200] },
    { year: 2020, values: [21, 210] },
  ]);
});

test("a file that is cut short among a row's labels is refused at that line", () => {
  const { faults } = read(lines("population,sex,year,age,deaths", "A,male,2020,0,3", "A,male,2020,1+,9", "A,fem"));
  expect(faults).toMatchObject([{ code: "INVALID_ROW", file: "data.csv", line: 4 }]);
});

test("the Human Cause-of-Death Database's S000 is all causes, and its rates are per million", () => {
  const rows = ["S000,30,3000,24000", "S001,30,3000,24000"].map((row) => `JPN,2020,1,short,1,${row}`);
  expect(seriesOf(lines("country,year,sex,list,agf,cause,total,m0,m1p", ...rows))).toMatchObject([
    { measure: "RATE", cause: null, values: [0.003, 0.024] },
    { cause: "1: Infectious diseases (HCD)" },
  ]);
});

test.each([
  ["1017", "A90-A94,A96-A99"],
  ["1034", "C33-C34"],
  ["1067", "I20-I25"],
  ["1089", "O10-O92"],
  ["1101", "X60-X84"],
  ["1903", "U071-U072"],
])("item %s of WHO's condensed list is %s", (item, cause) => {
  const header = `Country,Year,List,Cause,Sex,${sequence(1, 26)
    .map((n) => `Deaths${n}`)
    .join()}`;
  expect(seriesOf(lines(header, `1400,2021,101,${item},2,${[24, ...Array(24).fill(1), 0].join()}`))).toMatchObject([
    { cause },
  ]);
});

test("a year centred over its sexes heads all of them", () => {
  const header = [",,2019,,,2020,", "Age,Total,Males,Females,Total,Males,Females"];
  expect(seriesOf(lines("Deaths", ...header, "0+,30,10,20,70,30,40"), X)).toMatchObject(
    [30, 10, 20, 70, 30, 40].map((value, i) => ({ year: i < 3 ? 2019 : 2020, values: [value] })),
  );
});

test("a total before the first year does not move the years", () => {
  const header = [",,2019,,,2020,,", "Age,Total,Males,Females,Total,Males,Females,Total"];
  expect(seriesOf(lines("Deaths", ...header, "0+,100,10,20,30,30,40,70"), X)).toMatchObject(
    [10, 20, 30, 30, 40, 70].map((value, i) => ({ year: i < 3 ? 2019 : 2020, values: [value] })),
  );
});

test.each([
  ["Unit: thousands", 1000],
  ["Units:\nthousand persons", 1000],
  ["Units:\npersons", 1],
  ["Note: rounded to thousands", 1],
])("%j below a table multiplies its counts by %i", (note, unit) => {
  const text = lines("Male population on 1 January", "Age;2020", "0;60,5", "1+;5000", "", note);
  expect(seriesOf(text, X)).toMatchObject([{ values: [60.5 * unit, 5000 * unit] }]);
});

test.each(["All ages (total)", "Total deaths"])("%s among the ages is checked, and not added", (label) => {
  const { populations, warnings } = read(lines("Male deaths", "Age,2020", "0,3", "1+,9", `${label},20`), X);
  expect(populations[0].series).toMatchObject([{ values: [3, 9] }]);
  expect(codesOf(warnings)).toEqual(["TOTAL_MISMATCH"]);
});

test("a total of both sexes and an unknown sex may be spelt out", () => {
  const rows = ["Both sexes (total),6", "Males,2", "Females,3", "Sex unknown,1"].map((row) => `2020,0+,${row}`);
  const { populations, warnings } = read(lines("year,age,sex,deaths", ...rows), X);
  expect(populations[0].series[0]).toMatchObject({ sex: "TOTAL", values: [6] });
  expect(warnings).toEqual([]);
});

const hmd = (title, header, ...rows) => lines(`${title}\tLast modified: 26 Sep 2017`, "", header, ...rows);

test("the Human Mortality Database's periods may end in a single year", () => {
  const rows = ["2015-2019", "2020-2020"].flatMap((period) => [`${period} 0 1 2 3`, `${period} 1+ 4 5 9`]);
  const series = seriesOf(hmd("Sweden, Deaths (period 1x5),", "Year Age Female Male Total", ...rows));
  expect(series.filter(({ sex }) => sex === "MALE")).toMatchObject([
    { year: 2017, values: [2, 5] },
    { year: 2020, values: [2, 5] },
  ]);
});

test("its Lexis triangles are added, and its civilians are a population of their own", () => {
  const rows = ["1915 0 1915 1 2 3", "1915 0 1914 10 20 30", "1915 1+ . 4 5 9"];
  const title = "France, Civilian Population, Deaths (Lexis triangle)";
  expect(read(hmd(title, "Year Age Cohort Female Male Total", ...rows)).populations).toMatchObject([
    { code: "France, civilian", series: [{ values: [11, 4] }, { values: [22, 5] }, { values: [33, 9] }] },
  ]);
});

test("its files of two countries, joined end to end, are refused", () => {
  const file = (country, year) =>
    hmd(`${country}, Deaths (period 1x1),`, "Year Age Female Male Total", `${year} 0 9 8 17`, `${year} 1+ 4 5 9`);
  expect(read(lines(file("Spain", 2019), file("Italy", 2020))).faults).toMatchObject([
    { code: "INVALID_ROW", line: 9 },
  ]);
});

test("a CDC WONDER query of some causes is not of all causes, nor one of a race of the whole country", () => {
  const limited = (line) =>
    lines("Notes\tYear\tYear Code\tAge Group\tDeaths", "\t2019\t2019\t0+\t5", '"---"', `"${line}"`, '"---"');
  expect(seriesOf(limited("ICD-10 Codes: C00-D48 (Neoplasms); I21 (Acute myocardial infarction)"))).toMatchObject([
    { cause: "C00-D48,I21" },
  ]);
  expect(codesOf(read(limited("Single Race 6: Asian")).faults)).toEqual(["POPULATION_NEEDED"]);
});

test("Eurostat's cells may hold both code and label", () => {
  const row = "ESTAT:DEMO_MAGEC(1.0),NR:Number,F:Females,Y_GE0:0 years or over,SE:Sweden,2019,5";
  expect(
    read(lines("DATAFLOW,unit,sex,age,geo,TIME_PERIOD,OBS_VALUE", row), { only: ["SE"] }).populations,
  ).toMatchObject([{ code: "SE", name: "Sweden", series: [{ sex: "FEMALE", measure: "DEATHS", values: [5] }] }]);
});

test("a region can be taken without its parent", () => {
  const text = lines("code,parent,year,sex,age,mx", "A,,2020,m,0+,0.1", "B,A,2020,m,0+,0.2");
  expect(read(text, { only: ["B"] }).populations).toMatchObject([{ code: "B", parentCode: undefined }]);
});
