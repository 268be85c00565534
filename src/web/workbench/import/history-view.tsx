import type { ReactNode } from "react";
import { Link } from "wouter";
import { graphql } from "../../generated/gql.js";
import type { PastImportFragment } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { addressOf, useAddress } from "../ui/address.js";
import { counted, listed } from "../ui/format.js";
import { Pager } from "../ui/pager.js";
import { Panel } from "../ui/panel.js";
import { Stamp } from "../ui/stamp.js";
import { Empty } from "../ui/states.js";
import { type Column, tableOf } from "../ui/table.js";
import { describeDetails } from "./changes.js";
import { OneImport } from "./one-import.js";
import { RevertButton } from "./revert.js";

const IMPORTS = graphql(`
  query Imports($after: String) {
    imports(first: 20, after: $after) {
      totalCount
      nodes { ...PastImport }
      pageInfo { hasNextPage endCursor }
    }
  }

  fragment PastImport on Import {
    id
    createdAt
    author
    files { name format sha256 }
    populations { name }
    changes { ...DetailChange }
    reverts { id }
    revertedBy { id }
  }
`);

const NAMES_ON_SHOW = 2;

function describe({ files, reverts, changes }: PastImportFragment): string {
  if (reverts) return `Revert of import ${reverts.id}`;
  if (files.length > 0) return files.map(({ name }) => name).join(", ");
  const isUpdate = changes.every(({ before, after }) => before?.revision === after.revision);
  return (isUpdate && changes.flatMap(describeDetails).join(" ")) || "A sum of populations";
}

const COLUMNS: readonly Column<PastImportFragment>[] = [
  {
    label: "Import",
    value: (row) => row.id,
    show: ({ id }) => (
      <Link href={addressOf("/import/history", { import: id }, location.search)} aria-label={`Open import ${id}`}>
        {id}
      </Link>
    ),
  },
  {
    label: "What",
    value: describe,
    show: (row) => (
      <div className="prose">
        {describe(row)} {row.revertedBy && <span className="badge">Reverted</span>}
        {row.files.map(({ format, sha256 }, i) => (
          <small key={i} title={sha256}>
            {format} · SHA-256 {sha256.slice(0, 12)}
          </small>
        ))}
      </div>
    ),
  },
  {
    label: "Populations",
    value: (row) => row.populations.map(({ name }) => name).join(", "),
    show: ({ populations }) => (
      <div className="prose">
        {listed(
          populations.map(({ name }) => name),
          NAMES_ON_SHOW,
        )}
      </div>
    ),
  },
  {
    label: "Made",
    value: (row) => row.createdAt,
    show: (row) => <Stamp {...row} />,
  },
];

export function HistoryView(): ReactNode {
  const query = useAnswer(IMPORTS, { after: useAddress().get("after") });
  const opened = useAddress().get("import");
  const list = query.data?.imports;
  const revert: Column<PastImportFragment> = {
    label: "Actions",
    show: ({ id, revertedBy }) => id && !revertedBy && <RevertButton key={id} id={id} />,
  };
  const empty = (
    <Empty title="Nothing has been imported yet">
      <Link href="/import">Import a file</Link>
    </Empty>
  );
  return (
    <>
      {opened !== null && <OneImport id={opened} />}
      <Panel
        title="Past imports"
        subtitle={list ? counted(list.totalCount, "import") : undefined}
        query={query}
        empty={empty}
      >
        {() =>
          list && {
            table: tableOf(list.nodes, [...COLUMNS, revert]),
            method:
              "The history only grows: a revert is a further import that brings back what was replaced, and every revision stays readable.",
          }
        }
      </Panel>
      <Pager page={list?.pageInfo} />
    </>
  );
}
