import { type ReactNode, useId, useState } from "react";
import type { Notice } from "../api/client.js";
import type { Query } from "../api/hooks.js";
import { downloadCsv } from "./csv.js";
import { Notices } from "./notices.js";
import { NoResult } from "./states.js";
import { DataTable, type Table } from "./table.js";

/** What a panel makes of its answer. */
export interface Result {
  readonly table: Table;
  /** Without one, the table is shown. */
  readonly chart?: ReactNode;
  /** Above the chart or table: the figures to read first. */
  readonly lead?: ReactNode;
  readonly method: string;
  readonly warnings?: readonly Notice[];
  /** Why parts are missing. Default: the query's errors. */
  readonly gaps?: readonly Notice[];
}

interface PanelProps<Data> {
  readonly title: string;
  readonly subtitle?: string;
  readonly query: Query<Data>;
  readonly controls?: ReactNode;
  readonly empty?: ReactNode;
  readonly children: (data: Data) => Result | null | undefined;
}

/** The frame of every result: its states, its method and warnings, and the ways to take it elsewhere. */
export function Panel<Data>({ title, subtitle, query, controls, empty, children }: PanelProps<Data>): ReactNode {
  const id = useId();
  const [wantsTable, setWantsTable] = useState(false);
  const answer = query.data && children(query.data);
  const result = answer && answer.table.length > 0 ? answer : null;
  // While it loads, the figures on show are those of the choice before, and the title is not theirs.
  const save = (): void => {
    if (result && !query.isLoading) downloadCsv(result.table, [title, subtitle].join(" ").trim());
  };
  return (
    <section className="panel" aria-labelledby={id} aria-busy={query.isLoading}>
      <header>
        <div>
          <h2 id={id}>{title}</h2>
          {subtitle && <p>{subtitle}</p>}
        </div>
        {controls && <div className="controls">{controls}</div>}
      </header>
      <div className="result">
        {result?.lead}
        {!result && <NoResult query={query} empty={empty} />}
        {result &&
          (result.chart && !wantsTable ? result.chart : <DataTable table={result.table} label={`${title}: table`} />)}
        {result && (
          <Notices kind="warning" shown={1} notices={[...(result.gaps ?? query.errors), ...(result.warnings ?? [])]} />
        )}
      </div>
      <footer>
        {result && (
          <p className="method">
            <b>Method</b> {result.method}
          </p>
        )}
        <div className="actions">
          {result?.chart && (
            <button type="button" aria-pressed={wantsTable} onClick={() => setWantsTable(!wantsTable)}>
              Table
            </button>
          )}
          {result && (
            <button type="button" aria-disabled={query.isLoading} onClick={save}>
              CSV
            </button>
          )}
          <a href={graphiqlAddress(query)} target="_blank" rel="opener">
            Open in GraphiQL
          </a>
        </div>
      </footer>
    </section>
  );
}

/** The query travels in the fragment, which no server sees or limits. */
function graphiqlAddress({ text, variables }: Query<unknown>): string {
  return `/graphql#${new URLSearchParams({ query: text.trim(), variables: JSON.stringify(variables ?? {}, null, 2) })}`;
}
