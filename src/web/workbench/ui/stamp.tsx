import type { ReactNode } from "react";

const MOMENT = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** When something was stored, in the reader's time zone, and by whom. */
export function Stamp({ createdAt, author }: { createdAt: string; author: string }): ReactNode {
  return (
    <>
      <time dateTime={createdAt}>{MOMENT.format(new Date(createdAt))}</time>
      <small>by {author}</small>
    </>
  );
}
