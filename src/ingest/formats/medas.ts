import { memoize } from "../../common/memoize.js";
import { quote } from "../../common/names.js";
import type { Row, Sheet } from "../files/sheet.js";
import { ageNamed } from "../labels/ages.js";
import { measureIn } from "../labels/clues.js";
import { dimensionOf } from "../labels/headings.js";
import { sexNamed } from "../labels/vocabulary.js";
import { unsupported } from "../source.js";
import { readTables } from "../table/read-table.js";
import { type Format, rowWith } from "./format.js";

const HEADINGS = ["code", "name", "level", "year", "sex", "age", "cause", "value"];
const FIRST_AREA = 3;

/** The pivot export of TÜİK's MEDAS: areas across, and a row's other dimensions joined by "ve" in one cell. */
export const medas: Format = {
  name: "TÜİK MEDAS",
  recognises: (top) => rowWith(top, "satırlar") !== undefined && rowWith(top, "sütunlar") !== undefined,
  read(sheet, top, job) {
    const header = rowWith(top, "satırlar") ?? top[0];
    const [indicator = "", labels = ""] = top.find((row) => row.line > header.line && row.cells[0])?.cells ?? [];
    const measure = measureIn(indicator) ?? (labels.startsWith("Ölenin") ? "DEATHS" : undefined);
    if (/okuma yazma/i.test(indicator)) throw unsupported("The file counts people by literacy.");
    if (!measure && !job.options.measure) throw unsupported(`The file counts ${quote(indicator)}.`);
    readTables({ ...sheet, rows: (from) => tidyRows(sheet, header, from) }, job, {
      measure,
      decimalMark: "POINT",
      absentRows: "ZERO",
    });
  },
};

/** An empty cell is a count of zero, or a year before the area was formed, so it gets no row. */
function* tidyRows(sheet: Sheet, header: Row, from = 1): Generator<Row> {
  const areas = header.cells.slice(FIRST_AREA).map((area) => {
    const [, name = area, code = area] = /^(.+)-(\w+)$/.exec(area) ?? [];
    return [code, name, code === "TR" ? "country" : "region"];
  });
  const dimensionsOf = memoize(splitLabels);
  if (from <= header.line) yield { line: header.line, cells: HEADINGS };
  let labels = "";
  for (const { line, cells } of sheet.rows()) {
    if (line <= header.line) continue;
    labels = cells[1] || labels;
    for (const [i, value] of cells.slice(FIRST_AREA, FIRST_AREA + areas.length).entries()) {
      if (value !== "" && line >= from) yield { line, cells: [...areas[i], cells[2], ...dimensionsOf(labels), value] };
    }
  }
}

/** The sex, age and cause in "Ölenin cinsiyeti:Erkek ve Ölenin yaş grubu:210. (15-19)". */
function splitLabels(labels: string): string[] {
  const found = { SEX: "total", AGE: "total", CAUSE: "" };
  for (const part of labels.split(labels.includes(":") ? / ve (?=(?:(?! ve )[^:])+:)/ : / ve (?!üzeri|üstü)/)) {
    const [, name = "", coded = part] = /^([^:]+):(.*)$/.exec(part) ?? [];
    // The number before the dot is an internal code.
    const label = /^\d+\. \((.*)\)$/.exec(coded.trim())?.[1] ?? coded.trim();
    const dimension =
      dimensionOf(name)?.dimension ?? (sexNamed(label) ? "SEX" : name === "" && ageNamed(label) ? "AGE" : undefined);
    if (dimension !== "SEX" && dimension !== "AGE" && dimension !== "CAUSE") {
      throw unsupported(`The figures are also broken down by ${quote(part)}; export them by sex and age alone.`);
    }
    found[dimension] = label;
  }
  return [found.SEX, found.AGE, found.CAUSE];
}
