import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { Dataset } from "../../src/demography/observed/dataset.js";
import { ObservedMortality } from "../../src/demography/observed/observed.js";
import { codesOf } from "../support/numbers.js";
import { read, seriesOf } from "../support/read-files.js";

const rates = (...rows) => ["population,sex,year,age,mx", ...rows.map((row) => `X,male,2000,${row}`)].join("\n");
const CLEAN = rates("0,0.01", "1-4,0.002", "5+,0.03");

test.each([
  [
    "lower bounds with widths",
    "population,sex,year,age,width,mx\nX,male,2000,0,1,0.01\nX,male,2000,1,4,0.002\nX,male,2000,5,,0.03",
  ],
  ["rows in any order", rates("5+,0.03", "0,0.01", "1-4,0.002")],
  ["a byte-order mark and CRLF", `\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\uFEFF${CLEAN}`, "utf16le")],
  ["gzip", gzipSync(CLEAN)],
  ["semicolons, a title and empty rows", `Death rates\n\n${CLEAN.replaceAll(",", ";")}\n;;;;\n`],
  ["capitals", CLEAN.toUpperCase()],
])("%s give the same series", (_, content) => {
  expect(seriesOf(content)).toMatchObject([
    { sex: "MALE", measure: "RATE", ages: [0, 1, 5], end: null, values: [0.01, 0.002, 0.03] },
  ]);
});

test("a bare highest age is open, with a warning, unless lastAge says otherwise", () => {
  const text = rates("60,0.01", "65,0.02");
  expect(read(text)).toMatchObject({
    populations: [{ series: [{ end: null }] }],
    warnings: [{ code: "OPEN_AGE_ASSUMED" }],
  });
  expect(read(text, { lastAge: "CLOSED" })).toMatchObject({ populations: [{ series: [{ end: 70 }] }], warnings: [] });
});

test("a row left out of single ages is missing, and does not widen its neighbour", () => {
  const text = rates(...[0, 1, 2, 3, 5, 6, 7, "8+"].map((age) => `${age},0.1`));
  expect(seriesOf(text)[0].values[4]).toBeNaN();
  expect(codesOf(read(text).warnings)).toEqual(["ROWS_ABSENT"]);
});

test.each([
  ["a word for a number", rates("0,0.1", "1+,some"), "INVALID_VALUE", 3],
  ["a negative number", rates("0,-0.1"), "INVALID_VALUE", 2],
  ["an infinite number", rates("0,1e999"), "INVALID_VALUE", 2],
  ["an age twice", rates("0,0.1", "1+,0.1", "0,0.2"), "DUPLICATE_ROW", 4],
  ["overlapping ages", rates("0-4,0.1", "1-4,0.1"), "OVERLAPPING_AGES", 3],
  ["rates per thousand", rates("0,0.9", "1+,12"), "RATE_UNIT_NEEDED", 3],
  ["a line cut short", rates("0,0.1", "1+"), "INVALID_ROW", 3],
  ["an unclosed quote", rates("0,0.1", '"1+,0.1'), "INVALID_ROW", 3],
  ["no column of figures", "year,age,colour\n2000,0,red", "MISSING_COLUMN", 1],
  ["no rows", rates(), "EMPTY_FILE", 1],
])("%s is reported with its line", (_, text, code, line) => {
  expect(read(text).faults).toMatchObject([{ code, file: "data.csv", line }]);
});

test("a change of territory keeps each year's exposure within its own borders", () => {
  const hmd = (subject, rows) =>
    `Somewhere, ${subject}\n\n Year Age Female Male Total\n${rows.map(([year, n]) => `${year} 0+ ${n} . .`).join("\n")}`;
  const population = seriesOf(
    hmd("Population size", [
      [1958, 100],
      ["1959-", 102],
      ["1959+", 110],
      [1960, 112],
    ]),
  );
  const deaths = seriesOf(
    hmd("Deaths (period 1x1)", [
      [1958, 1],
      [1959, 1],
    ]),
  );
  const observed = new ObservedMortality(new Dataset("X", [...population, ...deaths]), "FEMALE");
  expect(observed.years.map((year) => observed.period(year).schedule.counts.exposure[0])).toEqual([101, 111]);
});

test("a file that does not say what it counts asks for the measure", () => {
  const text = "Year Age Female Male Total\n2000 0+ 1 2 3";
  expect(codesOf(read(text).faults)).toEqual(["MEASURE_NEEDED"]);
  expect(seriesOf(text, { measure: "EXPOSURE", population: "X" })[0].measure).toBe("EXPOSURE");
  expect(seriesOf(text, { name: "Deaths_1x1.txt", population: "X" })[0].measure).toBe("DEATHS");
});
