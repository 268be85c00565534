import type { ReactNode } from "react";
import type { Status } from "../api/hooks.js";
import { catchFocus } from "./focus.js";
import { inPageWords } from "./page-words.js";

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

/** A banner that confirms an action. */
export function Done({ children }: { children: ReactNode }): ReactNode {
  return (
    <div ref={catchFocus} className="banner" role="status" tabIndex={-1}>
      {children}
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
      <p>{inPageWords(query.errors[0].message)}</p>
      {query.retry && (
        <button type="button" onClick={query.retry}>
          Try again
        </button>
      )}
    </div>
  );
}
