import { quote } from "../../common/names.js";
import { attempt, Problem, type Warning } from "../../common/problem.js";
import { groupBy } from "../../numerics/arrays.js";
import { AS_IMPORTED, ICD_CHAPTERS, ILL_DEFINED, TORUN_GROUPS } from "./built-in-lists.js";
import { joinSpans, liesWithin, normaliseCause, overlap, parseCause } from "./codes.js";
import type { CauseRow } from "./counts.js";
import { ICD_BLOCKS } from "./icd-blocks.js";
import { type CauseGroup, type CauseList, checkCause, OTHER, restOf } from "./lists.js";

/** A group with the stored causes that it holds. */
export interface Selection {
  readonly group: CauseGroup;
  readonly rows: readonly CauseRow[];
}

/** A list applied to some data: every stored cause is in exactly one selection. */
export interface Partition {
  readonly list: CauseList;
  readonly selections: readonly Selection[];
}

const CAUSES_SHOWN = 8;

/** The stored causes in a group. One that lies partly inside it cannot be divided, and is refused. */
export function select(rows: readonly CauseRow[], group: CauseGroup): Selection {
  const members = group.members.map(parseCause);
  const keys = new Set(members.map((member) => member.key));
  const spans = joinSpans(members.flatMap((member) => member.spans));
  const isMember = (row: CauseRow): boolean => {
    if (row.spans.length === 0) return keys.has(row.key);
    if (!overlap(row.spans, spans)) return false;
    if (liesWithin(row.spans, spans)) return true;
    if (row.values.every((value) => value === 0)) return false;
    throw new Problem(
      "CAUSE_TOO_FINE",
      `${quote(group.code)} takes only part of ${quote(row.cause)}, which the data does not divide. Ask for all of ${quote(row.cause)}, or none of it.`,
    );
  };
  return { group, rows: rows.filter((row) => isMember(row) !== Boolean(group.isRest)) };
}

/**
 * Sorts the stored causes into a list's groups. The default list is the ICD-10 chapters where the data fits them, else
 * its own causes.
 */
export function partition(rows: readonly CauseRow[], list?: CauseList): Partition {
  if (list) return list.code === AS_IMPORTED.code ? asImported(rows) : byList(rows, list);
  const byChapter = rows.every((row) => row.spans.length > 0) && attempt(() => byList(rows, ICD_CHAPTERS));
  return !byChapter || byChapter instanceof Problem ? asImported(rows) : byChapter;
}

/** What a caller's code means: a group of the list, a stored cause, ICD-10 codes, or a group of a built-in list. */
export function findCause(rows: readonly CauseRow[], { list, selections }: Partition, code: string): Selection {
  checkCause(code, "code");
  const { key, spans } = parseCause(code);
  const isNamed = (group: CauseGroup): boolean => parseCause(group.code).key === key;
  const listed = selections.find(({ group }) => isNamed(group));
  if (listed) return listed;

  const cause = normaliseCause(code);
  const isCoded = rows.some((row) => row.spans.length > 0);
  const isLiteral = rows.some((row) => row.key === key) || (isCoded && spans.length > 0);
  const group =
    [...list.groups, restOf(list.groups)].find(isNamed) ??
    (isLiteral ? (ICD_BLOCKS.find(isNamed) ?? { code: cause, name: cause, members: [cause] }) : undefined) ??
    (isCoded ? [...TORUN_GROUPS.groups, ILL_DEFINED].find(isNamed) : undefined);
  if (group) return select(rows, group);

  const known = selections.slice(0, CAUSES_SHOWN).map((each) => quote(each.group.code));
  const more = selections.length > CAUSES_SHOWN ? " and more" : "";
  const hint = isCoded ? ", or give an ICD-10 code or range" : "; the data is not coded by ICD-10";
  throw new Problem(
    "UNKNOWN_CAUSE",
    `There is no cause ${quote(code)}. Choose from ${known.join(", ")}${more}${hint}.`,
    { field: ["code"] },
  );
}

/** Warns if deaths filed under a label may belong to the ICD-10 codes that were asked for. */
export function incompleteCauseWarnings(rows: readonly CauseRow[], { group, rows: held }: Selection): Warning[] {
  const label = rows.find((row) => row.spans.length === 0);
  if (!label || group.isRest || held.some((row) => row.spans.length === 0)) return [];
  const asked = group.members.flatMap((member) => parseCause(member).spans);
  if (liesWithin(asked, joinSpans(held.flatMap((row) => row.spans)))) return [];
  const message = `Deaths of ${quote(group.code)} that the data files under a label, such as ${quote(label.cause)}, are not counted.`;
  return [{ code: "CAUSE_MAY_BE_INCOMPLETE", message }];
}

function byList(rows: readonly CauseRow[], list: CauseList): Partition {
  const named = list.groups.map((group) => select(rows, group)).filter((each) => each.rows.length > 0);
  if (named.length === 0) {
    throw new Problem(
      "LIST_DOES_NOT_FIT",
      `No group of the list ${quote(list.code)} holds any of the data's causes, such as ${quote(rows[0].cause)}. Try the list "${AS_IMPORTED.code}".`,
    );
  }
  const taken = new Set(named.flatMap((each) => each.rows));
  const rest = { group: restOf(list.groups), rows: rows.filter((row) => !taken.has(row)) };
  return { list, selections: rest.rows.length > 0 ? [...named, rest] : named };
}

function asImported(rows: readonly CauseRow[]): Partition {
  const selections = [...groupBy(rows, (row) => row.key).values()]
    .sort(([a], [b]) => Number(a.key === OTHER) - Number(b.key === OTHER) || inOrder(a.key, b.key))
    .map((same) => ({ group: { code: same[0].cause, name: same[0].cause, members: [same[0].cause] }, rows: same }));
  return { list: { ...AS_IMPORTED, groups: selections.map((each) => each.group) }, selections };
}

/** Numbered causes by their numbers, so that 2 comes before 10; codes and words by their letters. */
function inOrder(a: string, b: string): number {
  const [first, second] = [a, b].map((key) => (/^\d+$/.test(key) ? key.padStart(12, "0") : key));
  return first < second ? -1 : 1;
}
