import { gzipSync } from "node:zlib";
import { utils, write } from "@e965/xlsx";
import fc from "fast-check";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { read } from "../support/read-files.js";

const AGES = [0, 1, 5, 10, 15];
const YEARS = [2019, 2020];
const SEXES = ["FEMALE", "MALE"];
const ENGLISH = {
  sex: "Sex",
  year: "Year",
  age: "Age group",
  value: "Deaths",
  FEMALE: "Females",
  MALE: "Males",
  total: "Total",
  title: "Table 3: Deaths by age, sex and year",
  note: "Source: the office, 2021",
};
const TURKISH = {
  sex: "Cinsiyet",
  year: "Yıl",
  age: "Yaş grubu",
  value: "Ölüm sayısı",
  FEMALE: "Kadın",
  MALE: "Erkek",
  total: "Toplam",
  title: "Yaş ve cinsiyete göre ölümler",
  note: "Kaynak: TÜİK, 2021",
};
const AGE_LABELS = [
  ["0", "1-4", "5-9", "10-14", "15+"],
  ["Under 1 year", "1 to 4 years", "5 to 9 years", "10 to 14 years", "15 years and over"],
  ["<1", "1 – 4", "5 – 9", "10 – 14", "15 +"],
  ["Y_LT1", "Y1-4", "Y5-9", "Y10-14", "Y_GE15"],
  ["0", "1", "5", "10", "15+"],
];
const NUMBERS = [
  [".", ""],
  [",", ""],
  [".", ","],
  [",", "."],
  [",", "\u00a0"],
];

const dialects = fc.record({
  words: fc.constantFrom(ENGLISH, TURKISH),
  ages: fc.constantFrom(...AGE_LABELS),
  order: fc.shuffledSubarray(["sex", "year", "age"], { minLength: 3 }),
  across: fc.integer({ min: 0, max: 2 }),
  numbers: fc.constantFrom(...NUMBERS),
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  newline: fc.constantFrom("\n", "\r\n"),
  letterCase: fc.constantFrom("toString", "toUpperCase", "toLowerCase"),
  encoding: fc.constantFrom(
    "utf8",
    "utf8 with BOM",
    "utf16le with BOM",
    "utf16be with BOM",
    "windows",
    "xlsx",
    "biff8",
  ),
  packing: fc.constantFrom("none", "gzip", "zip"),
  title: fc.boolean(),
  notes: fc.boolean(),
  totals: fc.boolean(),
  emptyRows: fc.boolean(),
  quoted: fc.boolean(),
  carried: fc.boolean(),
});

const combinations = (lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);

function tableOf(dialect, deaths) {
  const { words, order, across, totals } = dialect;
  const levels = { sex: [0, 1], year: [0, 1], age: [...AGES.keys(), ...(totals ? [-1] : [])] };
  const label = (dimension, i) =>
    ({ sex: words[SEXES[i]], year: YEARS[i], age: dialect.ages[i] ?? words.total })[dimension];
  const [top, side] = [order.slice(0, across), order.slice(across)];
  const [columns, rows] = [top, side].map((part) => combinations(part.map((dimension) => levels[dimension])));
  const figure = (cell) => {
    const { sex, year, age } = Object.fromEntries(order.map((dimension, i) => [dimension, cell[i]]));
    const series = deaths[2 * sex + year];
    return { figure: age < 0 ? series.reduce((a, b) => a + b) : series[age] };
  };
  // A label that spans several rows or columns may be written once.
  const shown = (list, i, level, part) =>
    dialect.carried && i > 0 && `${list[i].slice(0, level + 1)}` === `${list[i - 1].slice(0, level + 1)}`
      ? ""
      : label(part[level], list[i][level]);
  const names = side.map((dimension) => words[dimension]);
  const header = top.map((_, level) => [
    ...names.map((name) => (level === across - 1 ? name : "")),
    ...columns.map((_, i) => shown(columns, i, level, top)),
  ]);
  const body = rows.map((row, i) => [
    ...side.map((_, level) => shown(rows, i, level, side)),
    ...columns.map((column) => figure([...column, ...row])),
  ]);
  return [
    ...(dialect.title ? [[words.title], ...(dialect.emptyRows ? [[]] : [])] : []),
    ...(across > 0 ? header : [[...names, words.value]]),
    ...body.flatMap((row, i) => (dialect.emptyRows && i === 1 ? [[], row] : [row])),
    ...(dialect.notes ? [[], [words.note]] : []),
  ].map((row) => row.map((cell) => (typeof cell === "string" ? cell[dialect.letterCase]() : cell)));
}

function bytesOf(table, { encoding, numbers: [mark, thousands], delimiter, newline, quoted, words }) {
  if (encoding === "xlsx" || encoding === "biff8") {
    const sheet = utils.aoa_to_sheet(table.map((row) => row.map((cell) => cell.figure ?? cell)));
    return write(utils.book_new(sheet), { type: "buffer", bookType: encoding });
  }
  const textOf = (cell) =>
    cell.figure?.toLocaleString("en-US").replace(/[.,]/g, (sign) => (sign === "." ? mark : thousands)) ?? `${cell}`;
  const field = (text) => (quoted || text.includes(delimiter) ? `"${text}"` : text);
  const text = table.map((row) => row.map(textOf).map(field).join(delimiter)).join(newline);
  const name = encoding === "windows" ? `windows-${words === TURKISH ? 1254 : 1252}` : encoding.split(" ")[0];
  return iconv.encode(text, name, { addBOM: encoding.includes("BOM") });
}

test("a table in any dialect and layout gives the same observations", () => {
  const counts = fc.array(fc.integer({ min: 0, max: 3_000_000 }), { minLength: 5, maxLength: 5 });
  fc.assert(
    fc.property(dialects, fc.array(counts, { minLength: 4, maxLength: 4 }), (dialect, whole) => {
      // One fraction shows which sign is the decimal mark.
      const deaths = whole.map((series, i) => series.map((count, age) => (i === 3 && age === 2 ? count + 0.5 : count)));
      const bytes = bytesOf(tableOf(dialect, deaths), dialect);
      const packed = {
        none: () => bytes,
        gzip: () => gzipSync(bytes),
        zip: () => zipSync({ "table.dat": new Uint8Array(bytes) }),
      }[dialect.packing]();
      const { faults, populations } = read(packed, { population: "X", ...(!dialect.title && { measure: "DEATHS" }) });
      expect(faults).toEqual([]);
      const series = populations[0].series.toSorted((a, b) => a.sex.localeCompare(b.sex) || a.year - b.year);
      expect(series).toMatchObject(
        deaths.map((values, i) => ({
          sex: SEXES[i >> 1],
          year: YEARS[i % 2],
          measure: "DEATHS",
          ages: AGES,
          end: null,
          values,
        })),
      );
    }),
    { seed: 6, numRuns: 250 },
  );
});
