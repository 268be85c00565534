import { csvFormatRows } from "d3-dsv";
import { asSpreadsheetText } from "../../../common/spreadsheet-text.js";
import type { Table } from "./table.js";

function csvOf(table: Table): string {
  const columns = table.columns.filter((column) => column.value);
  const header = columns.map(({ label, hint }) => asSpreadsheetText(hint ? `${label} (${hint})` : label));
  const rows = Array.from({ length: table.length }, (_, i) =>
    columns.map((column) => {
      const value = column.value?.(i) ?? "";
      return typeof value === "number" ? String(value) : asSpreadsheetText(value);
    }),
  );
  return `${csvFormatRows([header, ...rows])}\n`;
}

export function downloadCsv(table: Table, name: string): void {
  // Without the byte order mark, Excel misreads letters outside ASCII.
  saveFile(new Blob(["\uFEFF", csvOf(table)], { type: "text/csv" }), name);
}

export function saveFile(csv: Blob, name: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(csv);
  link.download = `${name
    .toLowerCase()
    .replaceAll(/[^\p{L}\p{N}]+/gu, "-")
    .slice(0, 100)}.csv`;
  link.click();
  URL.revokeObjectURL(link.href);
}
