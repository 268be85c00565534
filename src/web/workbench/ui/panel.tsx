import { type ReactNode, useId, useRef, useState } from "react";
import type { Notice } from "../api/client.js";
import type { Query } from "../api/hooks.js";
import { BASE_PATH } from "./address.js";
import { Notices } from "./notices.js";
import { inPageWords } from "./page-words.js";
import type { Caption } from "./save-file.js";
import { saveCsv, saveWorkbook } from "./save-table.js";
import { NoResult } from "./states.js";
import { DataTable, type Table } from "./table.js";

/** What a panel shows for its query's data. */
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

/** The frame of every result: its loading and error states, its method and warnings, and its export buttons. */
export function Panel<Data>({ title, subtitle, query, controls, empty, children }: PanelProps<Data>): ReactNode {
  const id = useId();
  const [wantsTable, setWantsTable] = useState(false);
  const answer = query.data && children(query.data);
  const result = answer && answer.table.length > 0 ? answer : null;
  const frame = useRef<HTMLElement>(null);
  const notices = result ? [...(result.gaps ?? query.errors), ...(result.warnings ?? [])] : [];
  const hasChart = Boolean(result?.chart) && !wantsTable;
  const saver = (label: string, save: (result: Result, caption: Caption, frame: HTMLElement) => unknown): ReactNode => {
    const onClick = (): void => {
      // While loading, the figures are still those of the previous choice, and would be saved under the wrong title.
      if (!result || query.isLoading || !frame.current) return;
      const sources = [...new Set([...document.querySelectorAll(".credit")].map((line) => line.textContent ?? ""))];
      const warnings = [...new Set(notices.map(({ message }) => inPageWords(message)))];
      save(result, { title, subtitle, method: inPageWords(result.method), warnings, sources }, frame.current);
    };
    return (
      <button key={label} type="button" aria-disabled={query.isLoading} onClick={onClick}>
        {label}
      </button>
    );
  };
  const pictureSaver = (format: "png" | "svg"): ReactNode =>
    saver(format.toUpperCase(), async (_, caption, panel) =>
      (await import("../charts/save-picture.js")).savePicture(panel, caption, format),
    );
  return (
    <section ref={frame} className="panel" aria-labelledby={id} aria-busy={query.isLoading}>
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
        {result && (hasChart ? result.chart : <DataTable table={result.table} label={`${title}: table`} />)}
        {result && <Notices kind="warning" shown={1} notices={notices} />}
      </div>
      <footer>
        {result && (
          <p className="method">
            <b>Method</b> {inPageWords(result.method)}
          </p>
        )}
        <div className="actions">
          {result?.chart && (
            <button type="button" aria-pressed={wantsTable} onClick={() => setWantsTable(!wantsTable)}>
              Table
            </button>
          )}
          {hasChart && (["png", "svg"] as const).map(pictureSaver)}
          {result && saver("CSV", ({ table }, caption) => saveCsv(table, caption))}
          {result && saver("Excel", ({ table }, caption) => saveWorkbook(table, caption))}
          <a href={graphiqlAddress(query)} target="_blank" rel="opener">
            Open in GraphiQL
          </a>
        </div>
      </footer>
    </section>
  );
}

/** A link to GraphiQL. The query goes in the fragment, which is not sent to the server and so meets no length limit. */
function graphiqlAddress({ text, variables }: Query<unknown>): string {
  return `${BASE_PATH}/graphql#${new URLSearchParams({ query: text.trim(), variables: JSON.stringify(variables ?? {}, null, 2) })}`;
}
