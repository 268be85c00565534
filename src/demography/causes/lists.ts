import { checkName, quote } from "../../common/names.js";
import { invalid } from "../../common/problem.js";
import { normaliseCause, overlap, parseCause, runsBackwards } from "./codes.js";

/** Causes taken together. Plain JSON, so that a scenario can pin it. */
export interface CauseGroup {
  readonly code: string;
  readonly name: string;
  /** ICD-10 codes and ranges, and the data's own labels. */
  readonly members: readonly string[];
  /** The group is every cause except its members. */
  readonly isRest?: boolean;
}

/** Groups that do not overlap. What they leave is the group `other`. */
export interface CauseList {
  readonly code: string;
  readonly name: string;
  readonly groups: readonly CauseGroup[];
}

export interface CauseListRequest {
  readonly code: string;
  readonly name?: string;
  readonly groups: readonly { readonly code: string; readonly name?: string; readonly members: readonly string[] }[];
}

export const OTHER = "other";
const MOST_GROUPS = 200;
const MOST_MEMBERS = 1000;

export function restOf(groups: readonly CauseGroup[]): CauseGroup {
  return { code: OTHER, name: "Other causes", members: groups.flatMap((group) => group.members), isRest: true };
}

export function resolveList({ code, name = code, groups }: CauseListRequest): CauseList {
  checkName(code, "The list's code", "code");
  checkName(name, "The list's name", "name");
  const size = groups.reduce((count, group) => count + group.members.length, 0);
  if (groups.length === 0 || groups.length > MOST_GROUPS || size > MOST_MEMBERS) {
    throw invalid(`A list has 1 to ${MOST_GROUPS} groups, with at most ${MOST_MEMBERS} members in all.`, "groups");
  }
  const resolved = groups.map((group, i) => resolveGroup(group, ["groups", `${i}`]));
  checkCodes(resolved);
  checkPartition(resolved);
  return { code, name, groups: resolved };
}

export function checkCause(cause: string, ...field: string[]): void {
  checkName(cause.trim(), "The cause", ...field);
  if (runsBackwards(cause)) throw invalid(`The range ${quote(cause)} runs backwards.`, ...field);
}

function resolveGroup({ code, name = code, members }: CauseListRequest["groups"][number], path: string[]): CauseGroup {
  checkName(code, "The group's code", ...path, "code");
  checkName(name, "The group's name", ...path, "name");
  if (members.length === 0) throw invalid(`The group ${quote(code)} has no members.`, ...path, "members");
  members.forEach((member, i) => {
    checkCause(member, ...path, "members", `${i}`);
  });
  return { code, name, members: members.map(normaliseCause) };
}

function checkCodes(groups: readonly CauseGroup[]): void {
  const keys = groups.map((group) => parseCause(group.code).key);
  const at = keys.findIndex((key, i) => key === OTHER || keys.indexOf(key) < i);
  if (at < 0) return;
  const reason = keys[at] === OTHER ? "is kept for the causes that the list leaves" : "is used twice";
  throw invalid(`The code ${quote(groups[at].code)} ${reason}; choose another.`, "groups", `${at}`, "code");
}

function checkPartition(groups: readonly CauseGroup[]): void {
  const members = groups.flatMap((group, i) =>
    group.members.map((text, j) => ({ ...parseCause(text), text, group, path: ["groups", `${i}`, "members", `${j}`] })),
  );
  for (const [i, member] of members.entries()) {
    const rival = members.find(
      (each, j) =>
        j < i && each.group !== member.group && (each.key === member.key || overlap(each.spans, member.spans)),
    );
    if (!rival) continue;
    throw invalid(
      `${quote(member.text)} in ${quote(member.group.code)} overlaps ${quote(rival.text)} in ${quote(rival.group.code)}; a death can belong to one group only.`,
      ...member.path,
    );
  }
}
