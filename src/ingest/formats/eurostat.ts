import { memoize } from "../../common/memoize.js";
import { quote } from "../../common/names.js";
import { type Row, rewritten, type Sheet } from "../files/sheet.js";
import { restOf } from "../labels/causes.js";
import { isNumber } from "../labels/numbers.js";
import { splitCoded } from "../labels/words.js";
import type { Notes } from "../notes.js";
import { type ColumnMapping, unsupported } from "../source.js";
import { readTables } from "../table/read-table.js";
import type { FormatDefaults } from "./defaults.js";
import { type Format, rowWith, textOf } from "./format.js";

const DATASETS: readonly (readonly [RegExp, FormatDefaults])[] = [
  [/pjan|demo_r_d2jan/i, { measure: "POPULATION", countDate: "YEAR_START" }],
  [/demo_(r_)?magec|hlth_cd_(aro|anr)/i, { measure: "DEATHS" }],
  [/hlth_cd_acdr/i, { measure: "RATE", ratePer: 100_000 }],
];
/** The items of the European shortlist whose names are not their ICD-10 codes. */
const CAUSES: Readonly<Record<string, string>> = {
  "A-R_V-Y": "all",
  A_B: "A00-B99",
  C: "C00-C97",
  G_H: "G00-H95",
  TOXICO: "F11-F16,F18-F19",
  ACC: "V01-X59,Y85-Y86",
  V_Y85: "V01-V99,Y85",
  RHEUM_ARTHRO: "M05-M06,M15-M19",
};

const ITEMS = [
  ["TOTAL", /^total(:|$)/i],
  ["A-R_V-Y", /^(A-R_V-Y|All causes)/],
  ["K72-K75", /^(K72-K75|Chronic liver disease \(excluding)/],
  ["K70_K73_K74", /^(K70_K73_K74|Chronic liver disease$)/],
] as const;

/** As codes or as labels, in order of preference. */
const RESIDENCES = [/^TOT_RESID|^All deaths of residents/, /^TOT_IN|^All deaths reported/];

/** The bulk files join their dimensions by commas in the first cell. */
const isBulk = (top: readonly Row[]): boolean =>
  /\\time/i.test(top[0]?.cells.join() ?? "") || rowWith(top.slice(0, 1), "freq", "unit", "geo") !== undefined;

/** Eurostat's bulk TSV, SDMX-CSV and Data Browser workbooks. */
export const eurostat: Format = {
  name: "Eurostat",
  recognises: (top) => isBulk(top) || /\[ESTAT\]|\bESTAT:/.test(textOf(top.slice(0, 8))),
  holdsFigures: (sheetName) => !/^(Summary|Structure|Flags)$/.test(sheetName),
  read(given, top, job) {
    const sheet =
      top[0].cells[0]?.includes(",") && isBulk(top)
        ? rewritten(given, ({ cells: [key = "", ...values] }) => [...key.split(","), ...values])
        : given;
    const [header, first] = sheet.rows();
    const names = header.cells.map((cell) => cell.toLowerCase());
    if (first?.cells[names.indexOf("unit")] === "YR" || /mlexpec|mlifexp/i.test(job.fileName))
      throw unsupported("The file holds life expectancies.");
    if (/hlth_cd_[ay]sdr/i.test(`${job.fileName} ${textOf(top.slice(0, 8))}`))
      throw unsupported("The file holds standardised rates.");

    const [dataset] = [textOf(top.slice(0, 8)), job.fileName].flatMap((text) =>
      DATASETS.filter(([code]) => code.test(text)),
    );
    const isByCause = names.includes("icd10") && /^(NR|Number)/.test(first?.cells[names.indexOf("unit")] ?? "");
    readTables(withCauseCodes(withoutRepeatedCauses(sheet, names, job.collector.notes), names.indexOf("icd10")), job, {
      ...(dataset?.[1] ?? (isByCause && { measure: "DEATHS" })),
      lastAge: "CLOSED",
      columns: residence(sheet, names.indexOf("resid"), job.options.columns ? null : job.collector.notes),
      ...(given.delimiter !== ";" && { decimalMark: "POINT" }),
    });
  },
};

/** The full list has two totals, and a second group of liver diseases that cuts across the first. */
function withoutRepeatedCauses(sheet: Sheet, names: readonly string[], notes: Notes): Sheet {
  const index = names.indexOf("icd10");
  if (index < 0) return sheet;
  const firstFigure = names.findIndex((name) => /value$|^\d{4}/.test(name));
  const itemOf = memoize((label: string) => ITEMS.find(([, pattern]) => pattern.test(label))?.[0] ?? "");
  const keyOf = (cells: readonly string[], item: string): string =>
    cells.with(index, item).slice(0, firstFigure).join();
  const rows = new Map<string, readonly string[]>();
  for (const { cells } of sheet.rows()) {
    const item = itemOf(cells[index] ?? "");
    if (item) rows.set(keyOf(cells, item), cells);
  }
  return rewritten(sheet, ({ cells }) => {
    const item = itemOf(cells[index] ?? "");
    if (item === "A-R_V-Y") return rows.has(keyOf(cells, "TOTAL")) ? null : cells;
    if (item === "K72-K75" && rows.has(keyOf(cells, "K70_K73_K74"))) {
      notes.say(
        "CAUSES_SKIPPED",
        "K72-K75 overlaps K70_K73_K74, and is not stored apart from the other digestive diseases.",
      );
      return null;
    }
    // TOTAL takes in COVID-19, and is missing in some years that have the older total.
    const older = item === "TOTAL" ? rows.get(keyOf(cells, "A-R_V-Y")) : undefined;
    return older ? cells.map((cell, i) => (i >= firstFigure && !isNumber(cell) ? (older[i] ?? cell) : cell)) : cells;
  });
}

function withCauseCodes(sheet: Sheet, index: number): Sheet {
  const codesOf = memoize(causeCodes);
  return index < 0
    ? sheet
    : rewritten(sheet, ({ line, cells }) =>
        line > 1 && cells[index] ? cells.with(index, codesOf(cells[index])) : cells,
      );
}

function causeCodes(label: string): string {
  const item = splitCoded(label)?.[0] ?? label;
  if (item.startsWith("All causes")) return "all";
  if (Object.hasOwn(CAUSES, item)) return CAUSES[item];
  if (item.endsWith("_OTH")) return item.startsWith("U") ? item : restOf(causeCodes(item.slice(0, -"_OTH".length)));
  if (/^[A-Z]$/.test(item)) return `${item}00-${item}99`;
  return /^[A-Z]\d\d/.test(item) ? item.replaceAll("_", ",") : item;
}

/** Deaths come twice: of residents, and in the country. The first go with the resident population. */
function residence(sheet: Sheet, index: number, notes: Notes | null): ColumnMapping[] {
  if (index < 0) return [];
  const kinds = [...new Set(Array.from(sheet.rows(), (row) => row.cells[index]))];
  const keep = RESIDENCES.map((kind) => kinds.find((label) => kind.test(label))).find(Boolean);
  if (!keep) return [];
  notes?.say(
    "BREAKDOWN_SKIPPED",
    `Only the rows whose resid is ${quote(keep)} are read. To take others, set keep for that column with columns.`,
  );
  return [{ column: "resid", keep }];
}
