import type { ReactNode } from "react";
import { changeAddress } from "./address.js";

interface PageInfo {
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
  readonly endCursor?: string | null;
}

/** Moves through a list whose cursor is the parameter `after` of the address. */
export function Pager({ page }: { page?: PageInfo }): ReactNode {
  if (!page?.hasNextPage && !page?.hasPreviousPage) return null;
  return (
    <div className="buttons">
      <button type="button" disabled={!page.hasPreviousPage} onClick={() => changeAddress({ after: null })}>
        First page
      </button>
      <button type="button" disabled={!page.hasNextPage} onClick={() => changeAddress({ after: page.endCursor })}>
        Next page
      </button>
    </div>
  );
}
