import { checkBetween } from "../../common/limits.js";
import { isPrintable } from "../../common/names.js";
import { parseId } from "../../common/numbers.js";
import { invalid } from "../../common/problem.js";
import type { PageRequest } from "../../store/paging.js";

export interface PageArguments {
  readonly first: number;
  readonly after?: string;
}

export interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly edges: readonly { readonly cursor: string; readonly node: Node }[];
  readonly pageInfo: {
    readonly hasNextPage: boolean;
    readonly hasPreviousPage: boolean;
    readonly startCursor: string | null;
    readonly endCursor: string | null;
  };
  totalCount(): Promise<number>;
}

export interface Listing<Node> {
  read(request: PageRequest<string>): Promise<readonly Node[]>;
  keyOf(node: Node): string;
  count(): Promise<number>;
}

const LARGEST_PAGE = 1000;

/** A cursor holds the key of its node, so a page stays in place when others are added. */
export async function pageOf<Node>({ first, after }: PageArguments, listing: Listing<Node>): Promise<Page<Node>> {
  checkBetween(first, [0, LARGEST_PAGE], "first");
  const key = after === undefined ? undefined : Buffer.from(after, "base64url").toString();
  if (key !== undefined && (cursorOf(key) !== after || !isPrintable(key))) throw notACursor();

  const found = await listing.read({ size: first + 1, after: key });
  const nodes = found.slice(0, first);
  const edges = nodes.map((node) => ({ node, cursor: cursorOf(listing.keyOf(node)) }));
  const pageInfo = {
    hasNextPage: found.length > first,
    hasPreviousPage: key !== undefined,
    startCursor: edges.at(0)?.cursor ?? null,
    endCursor: edges.at(-1)?.cursor ?? null,
  };
  return { nodes, edges, pageInfo, totalCount: () => listing.count() };
}

/** For listings whose keys are numbers. */
export function byNumber({ size, after }: PageRequest<string>): PageRequest<number> {
  const number = after === undefined ? undefined : parseId(after);
  if (number === null) throw notACursor();
  return { size, after: number };
}

function cursorOf(key: string): string {
  return Buffer.from(key).toString("base64url");
}

function notACursor(): Error {
  return invalid("after is not a cursor of this list; pass a page's endCursor.", "after");
}
