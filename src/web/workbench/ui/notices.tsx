import type { ReactNode } from "react";
import type { Notice } from "../api/client.js";
import { listed } from "./format.js";
import { inPageWords } from "./page-words.js";

interface NoticesProps {
  readonly notices: readonly Notice[];
  readonly kind: "warning" | "error";
  /** How many are shown before the rest fold away. */
  readonly shown?: number;
}

export function Notices({ notices, kind, shown = 8 }: NoticesProps): ReactNode {
  const distinct = [...new Map(notices.map((notice) => [notice.message, notice])).values()];
  if (distinct.length === 0) return null;
  const listOf = (some: readonly Notice[]): ReactNode => (
    <ul>
      {some.map(({ code, message, others = [] }) => (
        <li key={message} title={code}>
          <span className="unseen">{kind}: </span>
          {inPageWords(message)}
          {others.length > 0 && (
            <details>
              <summary>Show {others.length === 1 ? "the other" : `${others.length} others`}</summary>
              {others.map((other, i) => (
                <p key={i}>{inPageWords(other)}</p>
              ))}
            </details>
          )}
        </li>
      ))}
    </ul>
  );
  const cut = distinct.length > shown + 1 ? shown : distinct.length;
  const rest = distinct.slice(cut);
  return (
    <div className={`notices ${kind}`} role={kind === "error" ? "alert" : undefined}>
      {listOf(distinct.slice(0, cut))}
      {rest.length > 0 && (
        <details>
          <summary>
            {rest.length} more {kind}s
          </summary>
          {listOf(rest)}
        </details>
      )}
    </div>
  );
}

/** Notices that the page itself raises, and so have no code. Those that do not apply are dropped. */
export function ownNotices(...messages: readonly (string | false)[]): Notice[] {
  return messages.flatMap((message) => (message ? { code: "", message } : []));
}

const NAMES_ON_SHOW = 3;

/** Merges the warnings of several results. One that does not apply to all is prefixed with the results' names. */
export function attributed(results: readonly { name: string; warnings: readonly Notice[] }[]): Notice[] {
  const all = results.flatMap(({ name, warnings }) => warnings.map((warning) => ({ ...warning, name })));
  const everyone = new Set(results.map(({ name }) => name)).size;
  return [...new Map(all.map(({ message, code }) => [message, code]))].map(([message, code]) => {
    const names = [...new Set(all.filter((each) => each.message === message).map(({ name }) => name))];
    return { code, message: names.length === everyone ? message : `${listed(names, NAMES_ON_SHOW)}: ${message}` };
  });
}
