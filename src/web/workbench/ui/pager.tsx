import type { ReactNode } from "react";
import { changeAddress, useAddress } from "./address.js";

interface PageInfo {
  readonly hasNextPage: boolean;
  readonly endCursor?: string | null;
}

/** Moves through a list whose cursor is the parameter `after` of the address. */
export function Pager({ page }: { page?: PageInfo }): ReactNode {
  const isFirst = !useAddress().has("after");
  if (isFirst && !page?.hasNextPage) return null;
  return (
    <div className="buttons">
      <button type="button" disabled={isFirst} onClick={() => changeAddress({ after: null })}>
        First page
      </button>
      <button type="button" disabled={!page?.hasNextPage} onClick={() => changeAddress({ after: page?.endCursor })}>
        Next page
      </button>
    </div>
  );
}
