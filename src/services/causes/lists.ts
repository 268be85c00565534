import { isPrintable, quote } from "../../common/names.js";
import { invalid, Problem } from "../../common/problem.js";
import { BUILT_IN_LISTS, type CauseList, type CauseListRequest, resolveList } from "../../demography/causes/index.js";
import * as store from "../../store/cause-lists.js";
import type { Database } from "../../store/database.js";
import { type Outcome, write } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";

const MOST_LISTS = 100;

export async function listCauseLists(scope: Scope): Promise<CauseList[]> {
  return [...BUILT_IN_LISTS, ...(await store.readCauseLists(scope.services.database))];
}

export async function getCauseList(scope: Scope, code: string, field = "list"): Promise<CauseList> {
  const list = builtIn(code) ?? (isPrintable(code) ? await scope.load(findStored, code) : undefined);
  if (list) return list;
  throw missing(code, field);
}

export function isBuiltIn({ code }: CauseList): boolean {
  return builtIn(code) !== undefined;
}

export function createCauseList(scope: Scope, request: CauseListRequest): Promise<Outcome<CauseList>> {
  return write(scope, "ADMIN", async () => {
    const { database } = scope.services;
    const list = resolveList(request);
    if ((await store.countCauseLists(database)) >= MOST_LISTS) {
      throw invalid(`There are ${MOST_LISTS} cause lists, which is the most. Delete one first.`);
    }
    if (!isBuiltIn(list) && (await store.addCauseList(database, list))) return list;
    const message = `There is a cause list ${quote(list.code)} already. Choose another code.`;
    throw new Problem("NAME_TAKEN", message, { field: ["code"] });
  });
}

export function updateCauseList(scope: Scope, request: CauseListRequest): Promise<Outcome<CauseList>> {
  return write(scope, "ADMIN", async () => {
    checkChangeable(request.code);
    const list = resolveList(request);
    if (await store.replaceCauseList(scope.services.database, list)) return list;
    throw missing(list.code, "code");
  });
}

export function deleteCauseList(scope: Scope, code: string): Promise<Outcome<CauseList>> {
  return write(scope, "ADMIN", async () => {
    checkChangeable(code);
    const list = await getCauseList(scope, code, "code");
    await store.removeCauseList(scope.services.database, code);
    return list;
  });
}

function builtIn(code: string): CauseList | undefined {
  return BUILT_IN_LISTS.find((list) => list.code === code);
}

function checkChangeable(code: string): void {
  if (builtIn(code)) throw invalid(`The list ${quote(code)} is built in. Create one under another code.`, "code");
}

function missing(code: string, field: string): Problem {
  const message = `There is no cause list ${quote(code)}. The query causeLists lists them.`;
  return new Problem("NOT_FOUND", message, { field: [field] });
}

async function findStored(database: Database, codes: readonly string[]): Promise<(CauseList | undefined)[]> {
  const lists = await store.readCauseLists(database, codes);
  return codes.map((code) => lists.find((list) => list.code === code));
}
