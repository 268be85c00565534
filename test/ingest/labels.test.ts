import { expect, test } from "vitest";
import { codesOf } from "../support/numbers.js";
import { read, seriesOf } from "../support/read-files.js";

const X = { population: "X" };
const lines = (...rows) => rows.join("\n");
const deaths = (ages, counts = ages.map(() => 10)) =>
  lines("year;sex;age;deaths", ...ages.map((age, i) => `2020;male;${age};${counts[i]}`));

test.each([
  ["0-79|80-84|>84", [0, 80, 85]],
  ["0-79|80-84|> 85", [0, 80, 85]],
  ["0-79|80-84|Over 85 years", [0, 80, 85]],
  ["0-83|84|85|more than 85", [0, 84, 85, 86]],
  ["0-80|80-85|>85", [0, 80, 85]],
  ["0-79|80-84|85-999", [0, 80, 85]],
  ["[0]|[1-4]|[5+]", [0, 1, 5]],
  ["[0,1)|[1,5)|[5,Inf)", [0, 1, 5]],
  ["Y_LT1:Less than 1 year|Y1:1 year|Y_OPEN:Open-ended age class", [0, 1, 2]],
  ["000 0 years|001 1 year|002+ 2 years or older", [0, 1, 2]],
  ["Moins d'un an|1 à 4 ans|5 ans ou plus", [0, 1, 5]],
  ["0 1)|1-4|5+ a/", [0, 1, 5]],
])("the ages %s begin at %j, and end open", (labels, ages) => {
  expect(seriesOf(deaths(labels.split("|")), X)).toMatchObject([{ ages, end: null }]);
});

test("a heading such as >84 begins where the one before it ends", () => {
  expect(seriesOf(lines("Male deaths", "Year,0-74,75-79,80-84,>84", "2020,1,2,3,4"), X)).toMatchObject([
    { ages: [0, 75, 80, 85], end: null },
  ]);
});

test("age 999 is all ages if it is their sum, an unknown age if it is small, and otherwise refused", () => {
  const with999 = (count) => deaths([0, "1+", 999], [10, 200, count]);
  expect(seriesOf(with999(210), X)).toMatchObject([{ values: [10, 200], unknownAge: 0 }]);
  expect(seriesOf(with999(3), X)).toMatchObject([{ values: [10, 200], unknownAge: 3 }]);
  expect(codesOf(read(with999(3), X).warnings)).toEqual(["AGE_999_ASSUMED"]);
  expect(read(with999(120), X).faults).toMatchObject([{ code: "INVALID_VALUE", line: 4 }]);
});

test("small counts without a heading are not taken for ages", () => {
  const rows = [12, 3, 40, 7, 25, 9].map((count, i) => `${2015 + i};${count};100`);
  expect(codesOf(read(lines("year;;male deaths", ...rows), X).faults)).toEqual(["UNSUPPORTED_DATA"]);
});

test.each([
  ["1 Males", "MALE"],
  ["2: Females", "FEMALE"],
  ["H", "MALE"],
  ["Total - gender", "TOTAL"],
])("the sex %s is %s", (label, sex) => {
  expect(seriesOf(lines("year;sex;age;deaths", `2020;${label};0+;5`), X)).toMatchObject([{ sex }]);
});

test("H beside M is refused, since M may be either sex", () => {
  const text = lines("year;sex;age;deaths", "2020;H;0+;5", "2020;M;0+;6");
  expect(read(text, X).faults).toMatchObject([{ code: "INVALID_VALUE", line: 2 }]);
});

test.each(["1.200E+03", "1,200E+03"])("%s has no separator of thousands", (cell) => {
  expect(seriesOf(deaths(["0+"], [cell]), X)).toMatchObject([{ values: [1200] }]);
});

test("a day may be written in words", () => {
  expect(seriesOf(lines("periodo;sexo;edad;población", "1 de enero de 2022;Hombres;0+;5"), X)).toMatchObject([
    { year: 2022, countDate: "YEAR_START" },
  ]);
});

test.each([
  ["unit", "Thousand", 1500],
  ["SCALAR_FACTOR", "millions", 1_500_000],
  ["UNIT_MULT", "3", 1500],
  ["UNIT_MULT", "0", 1.5],
])("a column %s of %s makes 1.5 into %d", (heading, unit, value) => {
  expect(seriesOf(lines(`year,sex,age,${heading},exposure`, `2020,male,0+,${unit},1.5`), X)).toMatchObject([
    { values: [value] },
  ]);
});

test("rows of percentages, and of rates in no known unit, are never stored as deaths", () => {
  const table = (...metrics) =>
    lines("year,sex,age,measure,metric,val", ...metrics.map((metric, i) => `2020,male,0+,Deaths,${metric},${i + 1}`));
  expect(seriesOf(table("Percent", "Rate", "Number"), X)).toMatchObject([{ measure: "DEATHS", values: [3] }]);
  expect(codesOf(read(table("Rate"), X).faults)).toEqual(["UNSUPPORTED_DATA"]);
  expect(seriesOf(table("Rate"), { ...X, ratePer: 1e5 })).toMatchObject([{ measure: "RATE", values: [1e-5] }]);
});

test("a column of shares is not one of deaths", () => {
  const { faults } = read(lines("year,sex,age,share", "2020,male,0+,1"), { ...X, name: "deaths.csv" });
  expect(codesOf(faults)).toEqual(["UNSUPPORTED_DATA"]);
});

test("NUTS codes with letters have their parents, and other codes that extend each other do not", () => {
  const rows = ["TR", "TRA", "TRA1", "POP", "POP2"].map((code) => `${code},2020,male,0+,0.1`);
  const { populations } = read(lines("code,year,sex,age,mx", ...rows));
  expect(populations.map(({ parentCode }) => parentCode)).toEqual([undefined, "TR", "TRA", undefined, undefined]);
});

test("words of a heading that are not understood are reported", () => {
  const { warnings } = read(lines("year,sex,age,certified deaths", "2020,male,0+,5"), X);
  expect(codesOf(warnings)).toEqual(["HEADING_ASSUMED"]);
});
