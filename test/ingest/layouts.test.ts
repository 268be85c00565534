import { utils, write } from "@e965/xlsx";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sequence } from "../../src/numerics/arrays.js";
import { codesOf } from "../support/numbers.js";
import { read } from "../support/read-files.js";

const X = { population: "X" };
/** Lines are separated by " / ". */
const text = (lines) => lines.replaceAll(" / ", "\n");

function workbook(sheets) {
  const book = utils.book_new();
  for (const [name, lines] of Object.entries<string>(sheets)) {
    const rows = text(lines).split("\n");
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows.map((row) => row.split(";"))), name);
  }
  return write(book, { type: "buffer", bookType: "xlsx" });
}

/** Each series of a file that must be accepted, as "North MALE 2020 DEATHS 1,2". */
function stored(content, options = {}) {
  const { faults, populations } = read(typeof content === "string" ? text(content) : content, options);
  expect(faults).toEqual([]);
  return populations.flatMap(({ code, series }) =>
    series.map(
      ({ sex, year, measure, cause, values }) => `${code} ${sex} ${year} ${cause ?? measure} ${values.join()}`,
    ),
  );
}

test("regions, sexes, years and measures give the same series as sheets, stacked tables or sections, nested in any order", () => {
  const levels = {
    region: ["North", "South West"],
    sex: ["Males", "Females"],
    year: ["2019", "2020"],
    measure: ["Deaths", "Exposure"],
  };
  const layouts = fc.record({
    order: fc.shuffledSubarray(Object.keys(levels), { minLength: 4 }),
    bySheet: fc.integer({ min: 0, max: 2 }),
    byTable: fc.integer({ min: 0, max: 2 }),
    isSpaced: fc.boolean(),
    hasNotes: fc.boolean(),
  });
  const combinations = (names) =>
    names.reduce((all, name) => all.flatMap((some) => levels[name].map((label) => ({ ...some, [name]: label }))), [{}]);
  const figure = (cell) =>
    100 +
    Number.parseInt(
      Object.keys(levels)
        .map((name) => levels[name].indexOf(cell[name]))
        .join(""),
      2,
    );

  fc.assert(
    fc.property(layouts, ({ order, bySheet, byTable, isSpaced, hasNotes }) => {
      const sections = (cell, [name, ...inner]: string[]) =>
        name === undefined
          ? [`0;${figure(cell)}`, `1+;${2 * figure(cell)}`]
          : levels[name].flatMap((label) => [label, ...sections({ ...cell, [name]: label }, inner)]);
      const tables = (sheet) =>
        combinations(order.slice(bySheet, bySheet + byTable))
          .flatMap((table, i) => [
            `Table ${i + 1}. ${Object.values(table).join(", ")}`,
            "Age;Number",
            ...sections({ ...sheet, ...table }, order.slice(bySheet + byTable)),
            ...(hasNotes ? ["Source: the register of population, 2021"] : []),
            ...(isSpaced ? [""] : []),
          ])
          .join("\n");
      const sheets = combinations(order.slice(0, bySheet)).map((each) => [Object.values(each).join(" "), tables(each)]);
      expect(stored(bySheet === 0 ? sheets[0][1] : workbook(Object.fromEntries(sheets))).sort()).toEqual(
        combinations(order)
          .map((cell) => {
            const subject = `${cell.sex.slice(0, -1)} ${cell.year} ${cell.measure}`.toUpperCase();
            return `${cell.region} ${subject} ${figure(cell)},${2 * figure(cell)}`;
          })
          .sort(),
      );
    }),
    { seed: 6, numRuns: 80 },
  );
});

describe("several tables in one file", () => {
  test.each([
    [
      "titles that fall into cells",
      "Male deaths, North, 2020 / Age,n / 0+,1 /  / Male deaths, South, 2020 / Age,n / 0+,2",
      ["North MALE 2020 DEATHS 1", "South MALE 2020 DEATHS 2"],
    ],
    [
      "names within a sentence",
      "Male deaths in North Holland by age / Age;2020 / 0+;1 / Male deaths in Utrecht by age / Age;2020 / 0+;2",
      ["North Holland MALE 2020 DEATHS 1", "Utrecht MALE 2020 DEATHS 2"],
    ],
    [
      "regions among the ages, with their totals",
      "Male deaths / Age;2020 / Total;10 / 0;4 / 1+;6 / North;3 / 0;1 / 1+;2 / South;7 / 0;3 / 1+;4",
      ["Total MALE 2020 DEATHS 4,6", "North MALE 2020 DEATHS 1,2", "South MALE 2020 DEATHS 3,4"],
    ],
    [
      "a total after the regions of one sex",
      "Deaths / Age;2020 / Males / North / 0+;1 / South / 0+;2 / Total / 0+;3",
      ["North MALE 2020 DEATHS 1", "South MALE 2020 DEATHS 2", "Total MALE 2020 DEATHS 3"],
    ],
    [
      "sections that go on under a repeated title",
      "Deaths / Age;2020 / North / Males / 0+;1 / Deaths / Age;2020 / Females / 0+;2 / South / Males / 0+;3",
      ["North MALE 2020 DEATHS 1", "North FEMALE 2020 DEATHS 2", "South MALE 2020 DEATHS 3"],
    ],
    [
      "regions across, under a title that says so",
      "Male deaths by province, 2020 / Age;Adana;Ankara / 0+;1;2",
      ["Adana MALE 2020 DEATHS 1", "Ankara MALE 2020 DEATHS 2"],
    ],
  ])("%s are populations", (_, content, expected) => {
    expect(stored(content)).toEqual(expected);
  });

  test.each([
    [
      "files joined with their columns in another order",
      "sex,year,age,deaths,exposure / m,2019,0+,1,100 / sex,year,age,exposure,deaths / m,2020,0+,200,2",
      ["2019 DEATHS 1", "2019 EXPOSURE 100", "2020 EXPOSURE 200", "2020 DEATHS 2"],
    ],
    [
      "a population in thousands above the deaths",
      "Male population on 1 January / (thousands) / Age;2019 / 0+;7 /  / Male deaths by age in the next year. / Age;2020 / 0+;9",
      ["2019 POPULATION 7000", "2020 DEATHS 9"],
    ],
    [
      "ages that go on beside themselves",
      "Male deaths / Age;2020;;Age;2020 / 0;1;;2;3 / 1;2;;3+;4",
      ["2020 DEATHS 1,2,3,4"],
    ],
    [
      "a table that goes on over a page",
      "Deaths / Age;2020 / Males / 0;1 /  / Deaths (continued) / Age;2020 / 1+;2",
      ["2020 DEATHS 1,2"],
    ],
    [
      "numbers, percentages and rates",
      "Male deaths / Age;2020 / Number / 0+;8 / Per cent / 0+;100 / Per 1000 population / 0+;9.5",
      ["2020 DEATHS 8", "2020 RATE 0.0095"],
    ],
    ["a section that is of everyone", "Male deaths / Age;2020 / Total population / 0+;8", ["2020 DEATHS 8"]],
    [
      "causes across",
      "Male deaths 2020 / Age;All causes;C00-C97;I00-I99 / 0+;9;4;5",
      ["2020 DEATHS 9", "2020 C00-C97 4", "2020 I00-I99 5"],
    ],
  ])("%s are one population's", (_, content, expected) => {
    expect(stored(content, X)).toEqual(expected.map((series) => `X MALE ${series}`));
  });

  const deaths = (count, year = 2020) => `Male deaths / Age;${year} / 0+;${count}`;

  test("sheets beside one of all causes are causes, as are others when across says so", () => {
    const [all, cancer, stroke] = ["DEATHS 9", "Cancer 4", "Stroke 5"].map((series) => `X MALE 2020 ${series}`);
    const causes = { Cancer: deaths(4), Stroke: deaths(5) };
    expect(stored(workbook({ "All causes": deaths(9), ...causes }), X)).toEqual([all, cancer, stroke]);
    expect(stored(workbook(causes), { ...X, across: "CAUSES" })).toEqual([cancer, stroke]);
  });

  test("named sheets that repeat no series are one population, with a warning", () => {
    const { populations, warnings } = read(workbook({ Early: deaths(1, 2019), Late: deaths(2) }), X);
    expect(populations[0].series).toHaveLength(2);
    expect(codesOf(warnings)).toEqual(["TABLES_JOINED"]);
  });

  test("sheets that nothing tells apart are refused", () => {
    expect(read(workbook({ Sheet1: deaths(1), Sheet2: deaths(2) }), X).faults).toMatchObject([
      { code: "DUPLICATE_TABLE", field: ["files", "0", "sheets"], message: expect.stringContaining("Sheet2") },
    ]);
  });

  test("the ONS's tables of males and females may stand side by side", () => {
    const rows = ["Males;;;;Females", "age;mx;qx;;age;mx;qx", "0;0.004;0.004;;0;0.003;0.003"];
    const book = workbook({ "2020-2022": ["National Life Tables, Wales, 2020-2022", "", ...rows].join(" / ") });
    expect(stored(book)).toEqual(["Wales MALE 2021 RATE 0.004", "Wales FEMALE 2021 RATE 0.003"]);
  });

  test.each([
    ["labels without figures", "code,sex,age,2020 / A,male,0,1 / A,male,1-4, / A,male,5+,3", "1,NaN,3"],
    ["counts that rise like ages", ",age,2020,2021 / Males / ,0,1,2 / ,1+,3,9 / Females / ,0,1,2 / ,1+,3,9", "1,3"],
  ])("a row of %s begins no new table", (_, content, values) => {
    const { populations, warnings } = read(text(`Deaths / ${content}`), X);
    expect(populations[0].series[0].values.join()).toBe(values);
    expect(warnings).toEqual([]);
  });

  test("a fault far down a file of many tables has its line", () => {
    const tables = sequence(1800, 2019).map((year) => deaths(year === 2000 ? "-1" : 1, year));
    expect(read(text(tables.join(" / ")), X).faults).toMatchObject([{ code: "INVALID_VALUE", line: 603 }]);
  });
});

describe("what stands around the figures", () => {
  const HEADER = "year,sex,age,deaths,exposure";
  const figures = (content, options = {}) =>
    stored(content, { ...X, ...options }).map((series) => series.split(" ").slice(3).join(" "));

  test.each([
    ["Deaths (thousands)", ["DEATHS 2000", "EXPOSURE 50"]],
    ["Deaths and population (thousands)", ["DEATHS 2", "EXPOSURE 50000"]],
    ["Deaths by age (population in thousands)", ["DEATHS 2", "EXPOSURE 50000"]],
    ["Deaths in thousands / Exposure in millions", ["DEATHS 2000", "EXPOSURE 50000000"]],
  ])("the unit in the title %s is of the measure named with it", (title, expected) => {
    expect(figures(`${title} / ${HEADER} / 2020,m,0+,2,50`)).toEqual(expected);
  });

  test.each([
    ["Male deaths (population of 9 millions)", 2],
    ["Male deaths / The population in table 2 is in thousands", 2],
    ["Male deaths of the resident population (thousands)", 2000],
    ["Male deaths / (1000s)", 2000],
  ])("under the title %s, 2 deaths are %d", (title, deaths) => {
    expect(figures(`${title} / Age;2020 / 0+;2`)).toEqual([`DEATHS ${deaths}`]);
  });

  test.each(["Including deaths abroad", "From 2020 with migrants", "Provisional data (95 percent complete)"])(
    "the remark %s among the rows heads no section",
    (remark) => {
      const content = `Male deaths / Age;2020 / 0;1 / ${remark} / 1+;2`;
      expect(stored(content, X)).toEqual(["X MALE 2020 DEATHS 1,2"]);
      expect(codesOf(read(text(content), X).warnings)).toEqual(["LINES_SKIPPED"]);
    },
  );

  test.each([
    ["Life table (survivors per 100 000 births)", 0.5],
    ["Life table per 100 000 born", 0.5],
    ["Life table with death rates per 1000", 0.0005],
  ])("under the title %s, an mx of 0.5 is %d", (title, rate) => {
    expect(figures(`${title} / year;sex;age;mx;lx / 2020;m;0+;0.5;100000`)).toEqual([`RATE ${rate}`]);
  });

  test.each([
    ["PER", 7],
    ["THS_PER", 7000],
  ])("the unit %s is of persons, and no percentage", (unit, count) => {
    expect(figures(`unit,year,sex,age,exposure / ${unit},2020,m,0+,7`)).toEqual([`EXPOSURE ${count}`]);
  });

  test("a column headed metric may hold measures", () => {
    const content = "metric,year,sex,age,value / deaths,2020,m,0+,2 / exposure,2020,m,0+,50";
    expect(figures(content)).toEqual(["DEATHS 2", "EXPOSURE 50"]);
  });

  test("a full row whose label begins as a note does is read", () => {
    const content =
      "region,year,sex,age,deaths / North,2020,m,0+,1 / Not stated: abroad,2020,m,0+,2 / Source: SCB,2021";
    expect(stored(content)).toEqual(["North MALE 2020 DEATHS 1", "Not stated: abroad MALE 2020 DEATHS 2"]);
  });

  test("a spreadsheet's subtotals are passed over, and a row that lacks its age is not", () => {
    const rows = "2020,m,0,1,20 / 2020,m,1+,2,30 / ,m Total,,3,50 / 2020 Total,,,3,50";
    expect(figures(`${HEADER} / ${rows}`)).toEqual(["DEATHS 1,2", "EXPOSURE 20,30"]);
    const ageless = "region,year,age,deaths / UK total,2020,0,1 / UK total,2020,,1 / UK total,2020,5+,1";
    expect(read(text(ageless)).faults).toMatchObject([{ code: "INVALID_VALUE", line: 3 }]);
  });

  test("a label that a join has left twice begins no second table", () => {
    expect(figures("year,sex,age,deaths,year,exposure / 2020,m,0+,2,2020,50")).toEqual(["DEATHS 2", "EXPOSURE 50"]);
  });

  test.each(["D,E", "deaths,central_exposure", "deaths,ETR"])("the headings %s are deaths and exposure", (headings) => {
    expect(figures(`year,sex,age,${headings} / 2020,m,0+,2,50`)).toEqual(["DEATHS 2", "EXPOSURE 50"]);
  });

  test("an initial beside the measure in a sheet's or file's name is a sex", () => {
    const [table, expected] = ["Age;2020 / 0+;1", ["X FEMALE 2020 DEATHS 1", "X MALE 2020 DEATHS 1"]];
    expect(stored(workbook({ "Deaths F": table, "Deaths M": table }), X)).toEqual(expected);
    expect(stored(table, { ...X, name: "deaths_f.csv" })).toEqual([expected[0]]);
  });
});
