import { csvFormatRows } from "d3-dsv";
import { asSpreadsheetText } from "../../../common/spreadsheet-text.js";
import { type Caption, fileNameOf, saveFile } from "./save-file.js";
import type { Table } from "./table.js";

/** The heading, and then the unrounded figures. */
function cellsOf(table: Table): (string | number | null)[][] {
  const columns = table.columns.filter((column) => column.value);
  return [
    columns.map(({ label, hint }) => (hint ? `${label} (${hint})` : label)),
    ...Array.from({ length: table.length }, (_, i) => columns.map((column) => column.value?.(i) ?? null)),
  ];
}

export function saveCsv(table: Table, caption: Caption): void {
  const rows = cellsOf(table).map((row) =>
    row.map((cell) => (typeof cell === "number" ? String(cell) : asSpreadsheetText(cell ?? ""))),
  );
  // Without the byte order mark, Excel misreads letters outside ASCII.
  saveFile(new Blob(["\uFEFF", csvFormatRows(rows), "\n"], { type: "text/csv" }), fileNameOf(caption), "csv");
}

/** Text goes into string cells, which a spreadsheet never evaluates. */
export async function saveWorkbook(table: Table, caption: Caption): Promise<void> {
  const { utils, writeXLSX } = await import("@e965/xlsx");
  const { title, subtitle, method, warnings, sources } = caption;
  const notes = [
    [title],
    [subtitle],
    [method],
    ...[...warnings.map((each) => `Warning: ${each}`), ...sources].map((line) => [line]),
  ];
  const figures = utils.aoa_to_sheet(cellsOf(table));
  figures["!cols"] = table.columns.map(() => ({ wch: 20 }));
  const book = utils.book_new();
  utils.book_append_sheet(book, figures, "Figures");
  utils.book_append_sheet(book, utils.aoa_to_sheet(notes), "Method");
  saveFile(
    new Blob([writeXLSX(book, { type: "array", compression: true }) as ArrayBuffer]),
    fileNameOf(caption),
    "xlsx",
  );
}
