import { randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { codesOf } from "../support/numbers.js";
import { read, seriesOf } from "../support/read-files.js";

const X = { population: "X" };
/** Rows of one sex and year, separated by spaces. */
const table = (columns, rows, delimiter = ",") =>
  [
    `sex,year,${columns}`.replaceAll(",", delimiter),
    ...rows.split(" ").map((row) => `male${delimiter}2000${delimiter}${row}`),
  ].join("\n");
const deaths = (rows) => table("age,deaths", rows);
const warningsOf = (text, options = {}) => codesOf(read(text, { ...X, ...options }).warnings);

describe("what is ambiguous names the option that settles it", () => {
  test.each([
    ["1.234", table("age,deaths", "0;1.234 1+;987", ";"), { decimalMark: "COMMA" }, { values: [1234, 987] }],
    [
      "a count without its day",
      table("age,population", "0,5 1+,7"),
      { countDate: "YEAR_END" },
      { countDate: "YEAR_END" },
    ],
    ["an unnamed measure", table("age,value", "0,5 1+,7"), { measure: "EXPOSURE" }, { measure: "EXPOSURE" }],
    ["rates per thousand", table("age,rate", "0,4.1 1+,12"), { ratePer: 1000 }, { values: [0.0041, 0.012] }],
    ["no year", "sex,age,deaths\nmale,0+,5", { year: 1990 }, { year: 1990 }],
    [
      "5-9 as a date",
      deaths("0-4,3 05-Sep,4 10+,5"),
      { columns: [{ column: "age", labels: [{ from: "05-Sep", to: "5-9" }] }] },
      { ages: [0, 5, 10] },
    ],
    [
      "5-9 as a date in a heading",
      "year,0-4,05.Eyl,10-14,15+\n2000,1,2,3,4",
      { columns: [{ column: "05.Eyl", readAs: "5-9" }] },
      { values: [1, 2, 3, 4] },
    ],
    [
      "a further breakdown",
      table("age,status of marriage,deaths", "0+,single,3 0+,married,4"),
      { columns: [{ column: "#4", role: "ADD_UP" }] },
      { values: [7] },
    ],
    [
      "unknown headings",
      "rocnik,stari,pocet\n2000,0+,9",
      {
        columns: [
          { column: "rocnik", role: "YEAR" },
          { column: "stari", role: "AGE" },
          { column: "pocet", role: "DEATHS" },
        ],
      },
      { year: 2000, values: [9] },
    ],
    [
      "causes across",
      "year,age,lungs,heart,falls\n2000,0+,1,2,3",
      { across: "CAUSES" },
      { cause: "lungs", values: [1] },
    ],
  ])("%s", (title, text, option, expected) => {
    const options = { ...X, ...(/heading$|across/.test(title) && { measure: "DEATHS" }) };
    expect(read(text, options).faults[0].field).toEqual(["files", "0", Object.keys(option)[0]]);
    expect(seriesOf(text, { ...options, ...option })[0]).toMatchObject(expected);
  });
});

test.each([
  ["a total among the ages", "total,12 0,5 1+,7", { ages: [0, 1], values: [5, 7] }],
  ["an open group beside its parts", "0-84,1 85+,9 85-89,4 90+,5", { ages: [0, 85, 90], values: [1, 4, 5] }],
  ["an open group whose parts are missing", "0-84,1 85+,9 85-89,NA 90+,NA", { ages: [0, 85], values: [1, 9] }],
  ["infants as a part of 0-4", "0-4,10 0,7 5+,20", { ages: [0, 1, 5], values: [7, 3, 20] }],
  ["groups that name their upper birthday", "0-1,7 1-5,3 5-10,2 10+,9", { ages: [0, 1, 5, 10] }],
  ["ages with a hyphen before their unit", "0-year,5 1-Jährige,2 2+,7", { ages: [0, 1, 2], values: [5, 2, 7] }],
  ["an unknown age", "0,5 1+,7 unknown,2", { values: [5, 7], unknownAge: 2 }],
  ["a suppressed cell", "0,Suppressed 1+,7", { values: [NaN, 7] }],
  ["a row left out among small counts", "0-4,3 10-14,2 15+,90", { values: [3, 0, 2, 90] }],
  ["a row left out among large counts", "0-4,300 10-14,200 15+,900", { values: [300, NaN, 200, 900] }],
  ["a row left out where zeros are written", "0-4,0 10-14,2 15+,90", { values: [0, NaN, 2, 90] }],
  ["a row left out that the total shows to be missing", "0-4,3 10-14,2 15+,90 total,99", { values: [3, NaN, 2, 90] }],
])("%s is read for what it means", (_, rows, expected) => {
  expect(seriesOf(deaths(rows), X)).toMatchObject([expected]);
});

test.each([
  ["a total that is not the sum", deaths("total,13 0,5 1+,7"), "TOTAL_MISMATCH"],
  ["sexes that do not add up", "year,age,deaths female,deaths male,deaths total\n2000,0+,1,2,5", "TOTAL_MISMATCH"],
  ["a dash", deaths("0,- 1+,7"), "DASH_AS_ZERO"],
  ["a stray line", `${deaths("0,5")}\nmale;2000;1-4;3\nmale,2000,5+,700`, "LINES_SKIPPED"],
  ["a period", "sex,year,age,mx\nmale,2017-2019,0+,0.1", "PERIOD_AS_MIDDLE_YEAR"],
  ["sexes as numbers", "sex,year,age,mx\n1,2000,0+,0.1", "SEX_CODES_ASSUMED"],
])("%s is warned of", (_, text, code) => {
  expect(warningsOf(text)).toContain(code);
});

test("unknown sex belongs to the total", () => {
  const text = "sex,year,age,deaths\nfemale,2000,0+,10\nmale,2000,0+,20\nunknown,2000,0+,3";
  expect(seriesOf(text, X).map(({ sex, values }) => [sex, ...values])).toEqual([
    ["FEMALE", 10],
    ["MALE", 20],
    ["TOTAL", 33],
  ]);
});

test("a breakdown that has a total is read by its total", () => {
  expect(seriesOf(table("age,origin,deaths", "0+,native,3 0+,total,7 0+,foreign,4"), X)).toMatchObject([
    { values: [7] },
  ]);
});

test("a census is dated by its option or by its own column", () => {
  const expected = [{ countDate: "CENSUS", countedOn: "2000-10-22", year: 2000 }];
  expect(seriesOf(table("age,population", "0+,5"), { ...X, censusDate: "2000-10-22" })).toMatchObject(expected);
  expect(seriesOf(table("date,age,population", "22.10.2000,0+,5"), X)).toMatchObject(expected);
});

describe("causes", () => {
  const causes = (rows) => table("age,cause,deaths,exposure", rows);
  const stored = (rows) => seriesOf(causes(rows), X).map(({ cause, measure, values }) => [cause ?? measure, ...values]);

  test("exposure on each cause's row is one exposure, and has to agree", () => {
    expect(stored("0+,i21.9,3,100 0+,C34,4,100 0+,other,1,")).toEqual([
      ["I219", 3],
      ["C34", 4],
      ["other", 1],
      ["EXPOSURE", 100],
    ]);
    expect(read(causes("0+,I21,3,100 0+,C34,4,101"), X).faults).toMatchObject([{ code: "CONFLICTING_ROWS", line: 3 }]);
  });

  test("a cause that holds another keeps only the rest", () => {
    expect(stored("0+,I00-I99,10, 0+,I21,4,")).toEqual([
      ["I21", 4],
      ["I00-I20,I22-I99", 6],
    ]);
  });

  test("labels that add up to more than all causes are refused", () => {
    expect(codesOf(read(causes("0+,all,10, 0+,cancer,9, 0+,lung,4,"), X).faults)).toEqual(["OVERLAPPING_CAUSES"]);
  });

  test("a cause with a row for infants alone has none of the older deaths", () => {
    expect(stored("0,P07,3, 0,C34,1, 1,C34,2, 5+,C34,9,")[0]).toEqual(["P07", 3, 0, 0]);
  });
});

describe("layouts of offices", () => {
  test("a PxWeb export with its measure and year in each heading", () => {
    const text =
      '"Population by region, age and sex"\n\n"region","age","sex","Population 31 Dec 2019","Population 31 Dec 2020"\n"01 Oslo","0 years","men",10,11\n"01 Oslo","1+ years","men",900,910';
    expect(read(text).populations).toMatchObject([
      { code: "01 Oslo", series: [{ year: 2019, countDate: "YEAR_END", values: [10, 900] }, { year: 2020 }] },
    ]);
  });

  test("a yearbook's sections, without a heading above the ages", () => {
    const text = "Deaths\n;2019;2020\nMales;12;14\n0;5;6\n1-4;3;3\n5+;4;5\nFemales\n0;1;1\n1-4;2;2\n5+;3;3";
    expect(seriesOf(text, X).map(({ sex, values }) => `${sex} ${values.join()}`)).toEqual([
      "MALE 5,3,4",
      "MALE 6,3,5",
      "FEMALE 1,2,3",
      "FEMALE 1,2,3",
    ]);
  });

  test.each([
    ["counts that could pass for ages", "Deaths\n,,2019,2020\nMen\n,0 years,10,11\n,1+ years,300,400", [10, 300]],
    [
      "sizes in a first column called population",
      "population,sex,year,age\n1000,male,2000,0\n2500,male,2000,1+",
      [1000, 2500],
    ],
    ["town and country", "Country or Area,Year,Area,Age,Deaths\nChile,2019,Urban,0+,7\nChile,2019,Total,0+,9", [9]],
    ["a grand total", `${deaths("0,5 1+,7")}\nTotal,,,12`, [5, 7]],
    ["one population in two spellings", "country,year,age,deaths\nTR,2000,0,5\ntr,2000,1+,7", [5, 7]],
  ])("%s", (_, text, values) => {
    expect(seriesOf(text, { ...X, countDate: "MID_YEAR" })[0].values).toEqual(values);
  });

  test("measures in a column, and counts in thousands", () => {
    const text = table("age,indicator,value", "0+,Deaths,12 0+,Mid-year\u00a0population\u00a0(thousands),1.5");
    expect(seriesOf(text, X)).toMatchObject([
      { measure: "DEATHS", values: [12] },
      { countDate: "MID_YEAR", values: [1500] },
    ]);
  });

  test("Eurostat's deaths, with flags and an open class", () => {
    const rows = ["TOTAL,TR\t15 b", "UNK,TR\t1 ", "Y1,TR\t2.0 ", "Y2,TR\t: ", "Y_LT1,TR\t5 ep", "Y_OPEN,TR\t7 "].map(
      (row) => `A,NR,F,${row}`,
    );
    const text = ["freq,unit,sex,age,geo\\TIME_PERIOD\t2020 ", ...rows].join("\n");
    expect(seriesOf(text, { name: "estat_demo_magec.tsv" })).toMatchObject([
      { measure: "DEATHS", ages: [0, 1, 2], end: null, values: [5, 2, 7], unknownAge: 1 },
    ]);
  });

  test("TÜİK's MEDAS export, in which an empty cell is zero", () => {
    const label = (age) => `Ölenin cinsiyeti:Erkek ve Ölenin yaş grubu:${age}`;
    const rows = [
      `İkametgah yerine göre ölüm sayısı|${label("210. (0-14)")}|2019|5.0|50.0|`,
      "||2020||40.0|",
      `|${label("12. (15+)")}|2019|90.0|900.0|`,
      "||2020|95.0|950.0|",
      `|${label("99. (Bilinmeyen)")}|2019||3.0|`,
    ];
    expect(
      read(["\uFEFF|||Sütunlar||", "Satırlar|||Adana-1|Türkiye-TR|", "|||||", ...rows].join("\n")).populations,
    ).toMatchObject([
      {
        code: "1",
        name: "Adana",
        parentCode: "TR",
        series: [
          { sex: "MALE", measure: "DEATHS", values: [5, 90] },
          { year: 2020, values: [0, 95] },
        ],
      },
      { code: "TR", series: [{ values: [50, 900], unknownAge: 3 }, {}] },
    ]);
  });
});

describe("archives", () => {
  test("a file that is no table is passed over, with a warning", () => {
    const zip = zipSync({
      "a/deaths.csv": Buffer.from(deaths("0+,5")),
      "a/readme.txt": Buffer.from("About these files"),
    });
    expect(warningsOf(zip)).toEqual(["FILE_SKIPPED"]);
  });

  test("more than 200 MB is refused inside gzip and zip", () => {
    const megabyte = gzipSync(Buffer.alloc(1_000_000, "a"));
    const zip = Buffer.from(zipSync({ "a.csv": randomBytes(300_000) }));
    zip.writeUInt32LE(200_000_001, zip.lastIndexOf("PK\x01\x02") + 24);
    for (const bytes of [Buffer.concat(Array(201).fill(megabyte)), zip])
      expect(codesOf(read(bytes).faults)).toEqual(["TOO_LARGE"]);
  });
});
