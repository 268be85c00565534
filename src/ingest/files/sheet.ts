export interface Row {
  /** Counted from 1. */
  readonly line: number;
  /** Trimmed. */
  readonly cells: readonly string[];
}

/** A text file or a worksheet, as rows of cells. */
export interface Sheet {
  /** Empty for a text file. */
  readonly name: string;
  /** Null for a worksheet. */
  readonly delimiter: string | null;
  /** The rows from a line on. They are read anew at each call, so that no large file is held as cells. */
  rows(from?: number): Iterable<Row>;
}

/** How far down a header is looked for. */
const TOP_ROWS = 120;

export function topRows(sheet: Sheet, from = 1): Row[] {
  const rows: Row[] = [];
  for (const row of sheet.rows(from)) if (rows.push(row) === TOP_ROWS) break;
  return rows;
}

export function filledCells({ cells }: Row): string[] {
  return cells.filter((cell) => cell !== "");
}

/** The same sheet with each row's cells rewritten, or left out for null. */
export function rewritten(sheet: Sheet, rewrite: (row: Row) => readonly string[] | null): Sheet {
  return {
    ...sheet,
    *rows(from) {
      for (const row of sheet.rows(from)) {
        const cells = rewrite(row);
        if (cells) yield { line: row.line, cells };
      }
    },
  };
}
