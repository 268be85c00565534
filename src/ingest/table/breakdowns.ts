// Columns that divide the figures further than they are stored, as marital status does.
import { quote } from "../../common/names.js";
import { wholeNamed } from "../labels/vocabulary.js";
import { fold, splitCoded } from "../labels/words.js";
import { listed, type Notes } from "../notes.js";
import { needs } from "../source.js";
import type { Column } from "./survey.js";

export interface Breakdowns {
  /** Only rows with these folded labels are read. */
  readonly filters: readonly { readonly column: Column; readonly keep: string }[];
  /** Columns that vary and were not understood. */
  readonly unread: readonly Column[];
}

/** `left` are the columns that nothing else has claimed. */
export function breakdowns(all: readonly Column[], left: readonly Column[], notes: Notes): Breakdowns {
  const filters = all.flatMap((column) =>
    column.mapping?.keep === undefined ? [] : [{ column, keep: keptLabel(column, column.mapping.keep) }],
  );
  const unread: Column[] = [];
  for (const column of left.filter(({ labels }) => labels.length > 1)) {
    const total = column.labels.find((label) => wholeNamed(splitCoded(label)?.[1] ?? label) === "TOTAL");
    if (total !== undefined) {
      filters.push({ column, keep: fold(total) });
      const message = `The figures are also broken down by ${quote(column.name)}; only its rows of ${quote(total)} are read.`;
      notes.say("BREAKDOWN_SKIPPED", message);
    } else if (column.headings.some(Boolean) || !column.holdsFigures) unread.push(column);
  }
  if (unread.length > 0) {
    const message = `These columns are not read: ${listed(unread.map(({ name }) => name))}. Give them a role with columns.`;
    notes.say("COLUMNS_IGNORED", message);
  }
  return { filters, unread };
}

function keptLabel(column: Column, keep: string): string {
  if (column.hasManyLabels || column.labels.some((label) => fold(label) === fold(keep))) return fold(keep);
  const message = `No row has ${quote(keep)} in ${quote(column.name)}, which holds ${listed(column.labels)}.`;
  throw needs("columns", "INVALID_INPUT", message);
}
