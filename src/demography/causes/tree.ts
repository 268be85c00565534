import { groupBy } from "../../numerics/arrays.js";
import { joinSpans, liesWithin, parseCause } from "./codes.js";
import type { CauseRow } from "./counts.js";
import type { Selection } from "./grouping.js";
import { ICD_BLOCKS } from "./icd-blocks.js";
import type { CauseGroup } from "./lists.js";

const BLOCK_SPANS = ICD_BLOCKS.map(({ code }) => parseCause(code).spans);
const CATEGORY = /^[A-Z]\d\d/;

/**
 * The next level of ICD-10 within a cause: its blocks, or within one block its three-character codes. They add up to the
 * cause, since what the data does not divide so finely stands as it was imported. Empty where there is nothing finer.
 */
export function childrenOf({ group, rows }: Selection): Selection[] {
  for (const groupOf of [blockOf, categoryOf]) {
    const parts = groupBy(rows, (row) => (groupOf(row) ?? asImported(row)).code);
    const children = [...parts.values()].map((own) => ({ group: groupOf(own[0]) ?? asImported(own[0]), rows: own }));
    if (children.length === 1 && isSame(children[0].group, group)) continue;
    return children.sort((a, b) => (a.group.code < b.group.code ? -1 : 1));
  }
  return [];
}

/** Whether a child says nothing finer than its parent. */
function isSame(child: CauseGroup, parent: CauseGroup): boolean {
  const [own, above] = [child, parent].map(({ members }) =>
    joinSpans(members.flatMap((member) => parseCause(member).spans)),
  );
  return own.length === 0 || liesWithin(above, own);
}

function blockOf({ spans }: CauseRow): CauseGroup | undefined {
  return spans.length > 0 ? ICD_BLOCKS[BLOCK_SPANS.findIndex((block) => liesWithin(spans, block))] : undefined;
}

function categoryOf({ cause, spans }: CauseRow): CauseGroup | undefined {
  const code = CATEGORY.exec(cause)?.[0];
  const isWithin = code !== undefined && spans.length > 0 && liesWithin(spans, parseCause(code).spans);
  return isWithin
    ? (ICD_BLOCKS.find((block) => block.code === code) ?? { code, name: code, members: [code] })
    : undefined;
}

function asImported({ cause }: CauseRow): CauseGroup {
  return { code: cause, name: cause, members: [cause] };
}
