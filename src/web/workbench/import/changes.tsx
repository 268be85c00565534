import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { CellCountsFragment, ChangeFragment, DetailChangeFragment } from "../../generated/graphql.js";
import type { Notice } from "../api/client.js";
import { counted, listed, signed, span, twoDecimals, whole } from "../ui/format.js";
import { KeyFigures } from "../ui/key-figures.js";
import { MEASURE_NAMES, SEX_NAMES } from "../ui/names.js";
import { type Column, type Table, tableOf } from "../ui/table.js";

export const CHANGE = graphql(`
  fragment Change on PopulationChange {
    ...DetailChange
    cells { ...CellCounts }
    series { measure year }
    lifeExpectancy { sex year before after }
    staleScenarios { name }
  }

  fragment DetailChange on PopulationChange {
    before { name revision hidden parent { code } }
    after { code name revision hidden parent { code } }
  }

  fragment CellCounts on CellCounts {
    added
    changed
    removed
    unchanged
  }
`);

const NAMES_ON_SHOW = 5;
const CELL_COUNTS = [
  ["added", "Added"],
  ["changed", "Changed"],
  ["removed", "Removed"],
  ["unchanged", "Unchanged"],
] as const;

function total(changes: readonly ChangeFragment[], kind: keyof CellCountsFragment): number {
  return changes.reduce((sum, { cells }) => sum + (cells?.[kind] ?? 0), 0);
}

export function changesNothing(changes: readonly ChangeFragment[]): boolean {
  const keepsFigures = changes.every(({ cells }) => cells && cells.added + cells.changed + cells.removed === 0);
  return keepsFigures && changes.flatMap(describeDetails).length === 0;
}

/** A sentence for each change of name, parent or visibility. */
export function describeDetails({ before, after }: DetailChangeFragment): string[] {
  if (!before) return [];
  const { name, parent, hidden } = after;
  return [
    before.name !== name && `“${before.name}” is renamed “${name}”.`,
    before.parent?.code !== parent?.code && `${name} ${parent ? `moves under ${parent.code}` : "loses its parent"}.`,
    before.hidden !== hidden && `${name} is ${hidden ? "hidden" : "restored"}.`,
  ].filter((sentence) => sentence !== false);
}

export function CellTotals({ changes }: { changes: readonly ChangeFragment[] }): ReactNode {
  return (
    <KeyFigures
      figures={CELL_COUNTS.map(([kind, label]) => ({ label, value: whole(total(changes, kind)), note: "cells" }))}
    />
  );
}

/** A line for each measure, such as "Deaths, 1921–2020", to show whether the files were read as meant. */
function contentsOf({ series }: ChangeFragment): string[] {
  return [...new Set(series?.map(({ measure }) => measure))].map((measure) => {
    const years = new Set(series?.filter((each) => each.measure === measure).map(({ year }) => year));
    return `${MEASURE_NAMES[measure]}, ${span([...years].toSorted((a, b) => a - b))}`;
  });
}

export function cellTable(changes: readonly ChangeFragment[]): Table {
  return tableOf(changes, [
    { label: "Population", value: (row) => row.after.name },
    { label: "Code", value: (row) => row.after.code },
    {
      label: "What changes",
      value: (row) => contentsOf(row).join("; "),
      show: (row) =>
        contentsOf(row).map((line) => (
          <div key={line} className="unbroken">
            {line}
          </div>
        )),
    },
    { label: "Revision", value: (row) => row.after.revision },
    ...CELL_COUNTS.map(
      ([kind, label]): Column<ChangeFragment> => ({ label, value: (row) => row.cells?.[kind], format: whole }),
    ),
  ]);
}

/** Life expectancy before and after, the newest years first, since they are what a new file usually brings. */
export function lifeExpectancyTable(changes: readonly ChangeFragment[]): Table {
  const rows = changes.flatMap(({ after: { name }, lifeExpectancy }) =>
    (lifeExpectancy ?? []).map((row) => ({ ...row, name })),
  );
  return tableOf(
    rows.toSorted((a, b) => b.year - a.year),
    [
      { label: "Population", value: (row) => row.name },
      { label: "Year", value: (row) => row.year },
      { label: "Sex", value: (row) => SEX_NAMES[row.sex] },
      { label: "Before", hint: "years", value: (row) => row.before, format: twoDecimals },
      { label: "After", hint: "years", value: (row) => row.after, format: twoDecimals },
      {
        label: "Change",
        hint: "years",
        value: ({ before, after }) => (before == null || after == null ? null : after - before),
        format: signed(2),
      },
    ],
  );
}

export function staleNotices(changes: readonly ChangeFragment[]): Notice[] {
  const names = changes.flatMap(({ staleScenarios }) => staleScenarios ?? []).map(({ name }) => `“${name}”`);
  const message = `${counted(names.length, "scenario")} will be stale: ${listed(names, NAMES_ON_SHOW)}.`;
  return names.length === 0 ? [] : [{ code: "STALE", message }];
}
