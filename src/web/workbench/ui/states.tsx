import type { ReactNode } from "react";
import type { Notice } from "../api/client.js";
import type { Status } from "../api/hooks.js";
import { counted } from "./format.js";

export function Loading(): ReactNode {
  return (
    <p className="state loading" role="status" aria-busy="true">
      Working it out…
    </p>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="state">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

/** Stands in for the result of a query that has none: it is loading, it failed, or else it is `empty`. */
export function NoResult({ query, empty }: { query: Status; empty?: ReactNode }): ReactNode {
  if (query.isLoading) return <Loading />;
  if (query.errors.length === 0) return empty ?? <Empty title="There is nothing to show for this choice" />;
  return (
    <div className="state" role="alert">
      <strong>This cannot be shown</strong>
      <p>{query.errors[0].message}</p>
      <button type="button" onClick={query.retry}>
        Try again
      </button>
    </div>
  );
}

const NOTICES_ON_SHOW = 3;

export function Notices({ notices, kind }: { notices: readonly Notice[]; kind: "warning" | "error" }): ReactNode {
  const distinct = [...new Map(notices.map((notice) => [notice.message, notice])).values()];
  if (distinct.length === 0) return null;
  const listOf = (some: readonly Notice[]): ReactNode => (
    <ul>
      {some.map(({ code, message }) => (
        <li key={message} title={code}>
          <span className="unseen">{kind}: </span>
          {message}
        </li>
      ))}
    </ul>
  );
  const rest = distinct.slice(NOTICES_ON_SHOW);
  return (
    <div className={`notices ${kind}`} role={kind === "error" ? "alert" : undefined}>
      {listOf(distinct.slice(0, NOTICES_ON_SHOW))}
      {rest.length > 0 && (
        <details>
          <summary>{counted(rest.length, `more ${kind}`)}</summary>
          {listOf(rest)}
        </details>
      )}
    </div>
  );
}
