import type { Report } from "./report.js";

/** Every text is written as a string cell, which a spreadsheet never evaluates. */
export async function xlsxOf({ notes, columns, rows }: Report): Promise<Buffer> {
  // It is large, and most servers never need it.
  const { utils, write } = await import("@e965/xlsx");
  const figures = utils.aoa_to_sheet([[...columns], ...rows.map((row) => [...row])]);
  figures["!cols"] = columns.map((name) => ({ wch: name === "scenario" ? 40 : Math.max(12, name.length + 2) }));
  const method = utils.aoa_to_sheet(notes.map((note) => [...note]));
  method["!cols"] = [{ wch: 20 }, { wch: 120 }];

  const book = utils.book_new();
  utils.book_append_sheet(book, figures, "Figures");
  utils.book_append_sheet(book, method, "Method");
  return write(book, { type: "buffer", bookType: "xlsx", compression: true }) as Buffer;
}
