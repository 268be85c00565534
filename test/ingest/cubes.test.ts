import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { codesOf } from "../support/numbers.js";
import { faultOf, find, read, seriesOf } from "../support/read-files.js";

const X = { population: "X" };

describe("PC-Axis", () => {
  const px = (...statements) => ['CHARSET="ANSI"', ...statements].map((each) => `${each};\r\n`).join("");
  const AXES = ['STUB="sex","age"', 'HEADING="year"', 'VALUES("sex")="men","women"', 'VALUES("age")="0-64","65+"'];
  const deaths = (...more) =>
    px('TITLE="Deaths by sex, age and year"', ...AXES, 'VALUES("year")="2019","2020"', ...more);

  test("the last variable changes fastest; dots are missing, and a dash is zero", () => {
    const series = seriesOf(deaths('DATA=\n1 2\n3 ".."\n"-" 6\n7 8'), X);
    expect(series.map(({ sex, year, values }) => [sex, year, values])).toEqual([
      ["MALE", 2019, [1, 3]],
      ["MALE", 2020, [2, NaN]],
      ["FEMALE", 2019, [0, 7]],
      ["FEMALE", 2020, [6, 8]],
    ]);
  });

  test("rows that KEYS leaves out are zero", () => {
    const text = deaths('KEYS("sex")=VALUES', 'KEYS("age")=VALUES', 'DATA=\n"men","65+",3 4\n"women","0-64",5 6');
    expect(find(seriesOf(text, X), { sex: "MALE", year: 2020 }).values).toEqual([0, 4]);
  });

  test.each(["DATA=1 2 3", 'NOTE="never closed'])("a file that ends with %s is damaged", (end) => {
    expect(faultOf(deaths(end), X).code).toBe("DAMAGED_FILE");
  });

  test("its code page, a text over several lines, and each content's unit are followed", () => {
    const text = px(
      'CODEPAGE="windows-1250"',
      'TITLE="Population on 1 Jan"\r\n"uary and deaths"',
      'STUB="region","age"',
      'HEADING="year","contents"',
      'CONTVARIABLE="contents"',
      'VALUES("region")="Łódź"',
      'VALUES("age")="0-64","65+"',
      'VALUES("year")="2020"',
      'VALUES("contents")="Population","Deaths"',
      'UNITS("Population")="thousands"',
      'UNITS("Deaths")="number"',
      "DATA=1.5 3 0.25 9",
    );
    expect(read(iconv.encode(text, "windows-1250")).populations).toMatchObject([
      {
        code: "Łódź",
        series: [
          { measure: "POPULATION", countDate: "YEAR_START", values: [1500, 250] },
          { measure: "DEATHS", values: [3, 9] },
        ],
      },
    ]);
  });

  test("English is read where the file has it", () => {
    const text = px(
      'TITLE="Toqusut"',
      'TITLE[en]="Deaths"',
      'STUB="ukiut"',
      'STUB[en]="age"',
      'HEADING="piffissaq"',
      'HEADING[en]="time"',
      'VALUES("ukiut")="0-64","65+"',
      'VALUES[en]("age")="0-64","65+"',
      'VALUES("piffissaq")="2020"',
      'VALUES[en]("time")="2020"',
      "DATA=3 9",
    );
    expect(seriesOf(text, X)).toMatchObject([{ measure: "DEATHS", year: 2020, values: [3, 9] }]);
  });

  test.each([
    ['"everyone"', [1, 2], "BREAKDOWN_SKIPPED"],
    ["YES", [4, 6], "BREAKDOWN_ADDED"],
  ])("a further variable with ELIMINATION=%s gives %j", (elimination, values, warning) => {
    const text = px(
      'TITLE="Deaths of men, 2020"',
      'STUB="origin"',
      'HEADING="age"',
      'VALUES("origin")="everyone","abroad"',
      'VALUES("age")="0-64","65+"',
      `ELIMINATION("origin")=${elimination}`,
      "DATA=1 2 3 4",
    );
    const { populations, warnings } = read(text, X);
    expect(populations[0].series).toMatchObject([{ sex: "MALE", values }]);
    expect(codesOf(warnings)).toContain(warning);
  });
});

describe("JSON-stat", () => {
  const dimension = {
    age: { label: "age", category: { index: { old: 1, young: 0 }, label: { young: "0-64", old: "65+" } } },
    t: { category: { index: ["2019", "2020"] } },
    what: { category: { label: { n: "Deaths" }, unit: { n: { multiplier: 3 } } } },
  };
  const layout = { id: ["what", "t", "age"], size: [1, 2, 2], role: { time: ["t"], metric: ["what"] } };
  const second = { version: "2.0", class: "dataset", ...layout, dimension, value: [1, 2, null, 4] };

  test.each([
    ["a dataset of version 2", second],
    ["a bundle of version 1", { dataset: { dimension: { ...layout, ...dimension }, value: second.value } }],
    ["a collection", { version: "2.0", class: "collection", link: { item: [second] } }],
    ["a sparse dataset", { ...second, value: { 0: 1, 1: 2, 3: 4 }, status: { 2: ".." } }],
  ])("%s is read with its multiplier", (_, content) => {
    expect(seriesOf(JSON.stringify(content), X)).toMatchObject([
      { measure: "DEATHS", year: 2019, values: [1000, 2000] },
      { measure: "DEATHS", year: 2020, values: [NaN, 4000] },
    ]);
  });

  test.each([
    ["too few figures", JSON.stringify({ ...second, value: [1] })],
    ["a wrong size", JSON.stringify({ ...second, size: [1, 2, 3] })],
    ["no end", JSON.stringify(second).slice(0, -5)],
  ])("a file with %s is damaged", (_, text) => {
    expect(faultOf(text, X).code).toBe("DAMAGED_FILE");
  });

  test("a small file that declares billions of cells is refused at once", () => {
    const many = { category: { index: Array.from({ length: 2000 }, (_, i) => `${i}`) } };
    const content = {
      id: ["a", "b", "c"],
      size: [2000, 2000, 2000],
      dimension: { a: many, b: many, c: many },
      value: {},
    };
    expect(faultOf(JSON.stringify(content), X).code).toBe("TOO_LARGE");
  });
});
