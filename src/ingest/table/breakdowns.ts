// Columns that divide the figures further than they are stored, as marital status does.
import { quote } from "../../common/names.js";
import { wholeNamed } from "../labels/vocabulary.js";
import { fold, splitCoded } from "../labels/words.js";
import { listed, type Notes } from "../notes.js";
import { needs } from "../source.js";
import type { Column } from "./survey.js";

interface Filter {
  readonly column: Column;
  /** Folded. */
  readonly label: string;
  /** The rows with the label are left out, and the others kept. */
  readonly excludes?: true;
}

export interface Breakdowns {
  /** Only rows that pass all of these are read. */
  readonly filters: readonly Filter[];
  /** Columns that vary and were not understood. */
  readonly unread: readonly Column[];
}

/** `left` are the columns that nothing else has claimed, and `added` those whose categories are added up. */
export function breakdowns(
  all: readonly Column[],
  left: readonly Column[],
  added: readonly Column[],
  notes: Notes,
): Breakdowns {
  const filters = all.flatMap((column): Filter[] =>
    column.mapping?.keep === undefined ? [] : [{ column, label: keptLabel(column, column.mapping.keep) }],
  );
  for (const column of added.filter(({ labels, mapping }) => labels.length > 1 && mapping?.keep === undefined)) {
    const total = totalIn(column);
    if (total === undefined) continue;
    filters.push({ column, label: fold(total), excludes: true });
    const message = `The categories of ${quote(column.name)} are added up without its rows of ${quote(total)}, which would count them twice.`;
    notes.count("ROWS_SKIPPED", () => message);
  }
  const unread: Column[] = [];
  for (const column of left.filter(({ labels }) => labels.length > 1)) {
    const total = totalIn(column);
    if (total !== undefined) {
      filters.push({ column, label: fold(total) });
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

function totalIn({ labels }: Column): string | undefined {
  return labels.find((label) => wholeNamed(splitCoded(label)?.[1] ?? label) === "TOTAL");
}

function keptLabel(column: Column, keep: string): string {
  if (column.hasManyLabels || column.labels.some((label) => fold(label) === fold(keep))) return fold(keep);
  const message = `No row has ${quote(keep)} in ${quote(column.name)}, which holds ${listed(column.labels)}.`;
  throw needs("columns", "INVALID_INPUT", message);
}
