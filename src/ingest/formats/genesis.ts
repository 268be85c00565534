import { type Row, rewritten } from "../files/sheet.js";
import { readTables } from "../table/read-table.js";
import type { Format } from "./format.js";

const VARIABLE = /^\d+_(merkmal|variable)_label$/i;
/** Until 2024 each measure had a column: "BEVSTD__Bevoelkerungsstand__Anzahl". */
const MEASURE = /^\w+?__(.+)__(.+)$/;
const PLACE_CODE = /^(DINSG|DLAND|REGBEZ|KREISE|GEMEIN)/;
const HEADINGS: Readonly<Record<string, string>> = {
  zeit: "year",
  time: "year",
  value: "value",
  value_unit: "unit",
  value_variable_label: "measure",
};

/** The flat CSV of Destatis' GENESIS. Each variable has four columns: its code and name, and its category's. */
export const genesisFlat: Format = {
  name: "Destatis flat CSV",
  recognises: ([header]) => header?.cells.some((cell) => VARIABLE.test(cell)) ?? false,
  read(sheet, [header, first = header], job) {
    const kept = header.cells.flatMap((name, index) => {
      if (VARIABLE.test(name)) return { index: index + 2, heading: variableHeading(first, index) };
      const [, measure, unit] = MEASURE.exec(name) ?? [];
      if (measure) return unit === "q" ? [] : { index, heading: `${measure} (${unit})` };
      const known = name.toLowerCase();
      return Object.hasOwn(HEADINGS, known) ? { index, heading: HEADINGS[known] } : [];
    });
    const tidy = rewritten(sheet, ({ line, cells }) =>
      kept.map(({ index, heading }) => (line === header.line ? heading : (cells[index] ?? ""))),
    );
    readTables(tidy, job);
  },
};

function variableHeading({ cells }: Row, index: number): string {
  const code = cells[index - 1] ?? "";
  return PLACE_CODE.test(code) ? "region" : code.startsWith("ALT") ? "age" : (cells[index] ?? "");
}
