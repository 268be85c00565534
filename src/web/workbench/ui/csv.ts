import { csvFormatRows } from "d3-dsv";
import type { Table } from "./table.js";

/** A spreadsheet would run text that starts like a formula. */
function asText(text: string): string {
  return /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
}

function csvOf(table: Table): string {
  const columns = table.columns.filter((column) => column.value);
  const header = columns.map(({ label, hint }) => asText(hint ? `${label} (${hint})` : label));
  const rows = Array.from({ length: table.length }, (_, i) =>
    columns.map((column) => {
      const value = column.value?.(i) ?? "";
      return typeof value === "number" ? String(value) : asText(value);
    }),
  );
  return `${csvFormatRows([header, ...rows])}\n`;
}

export function downloadCsv(table: Table, name: string): void {
  const link = document.createElement("a");
  // Without the byte order mark, Excel misreads letters outside ASCII.
  link.href = URL.createObjectURL(new Blob(["\uFEFF", csvOf(table)], { type: "text/csv" }));
  link.download = `${name
    .toLowerCase()
    .replaceAll(/[^\p{L}\p{N}]+/gu, "-")
    .slice(0, 100)}.csv`;
  link.click();
  URL.revokeObjectURL(link.href);
}
