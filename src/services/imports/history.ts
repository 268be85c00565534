import { checkText, quote } from "../../common/names.js";
import { parseId } from "../../common/numbers.js";
import { Problem } from "../../common/problem.js";
import type { Database } from "../../store/database.js";
import * as store from "../../store/imports.js";
import type { RevisionKey } from "../../store/series.js";
import { byNumber, type Page, type PageArguments, pageOf } from "../context/pages.js";
import type { Scope } from "../context/scope.js";
import { getPopulation, type Population } from "../data/populations.js";
import type { Change } from "./changes.js";

/** An import. A stored one has the keys of its revisions; one that was just made or previewed has its changes. */
export type Import =
  | store.ImportRecord
  | (store.ImportDetails & {
      /** Null when nothing was stored. */
      readonly id: number | null;
      readonly createdAt: Date;
      readonly changes: readonly Change[];
    });

export async function getImport(scope: Scope, id: string): Promise<store.ImportRecord> {
  const number = parseId(id);
  const found = number === null ? null : await scope.load(readImports, number);
  if (found) return found;
  throw new Problem("NOT_FOUND", `There is no import ${quote(id)}. The query imports lists them.`, { field: ["id"] });
}

export async function findImport(scope: Scope, id: number | null | undefined): Promise<Import | null> {
  return id == null ? null : scope.load(readImports, id);
}

export async function changesOf(scope: Scope, entry: Import): Promise<readonly Change[]> {
  if ("changes" in entry) return entry.changes;
  const details = new Map(entry.detailChanges?.map((change) => [change.code, change]));
  const revised = new Map(entry.revisions.map((key) => [key.code, key]));
  return Promise.all(
    [...new Map<string, RevisionKey>([...details, ...revised]).values()].map(async ({ code, revision }) => {
      const population = await getPopulation(scope, { code, revision });
      const { before } = await changeSince(scope, population, revised.has(code) ? revision - 1 : revision);
      const own = details.get(code);
      return { before: before && { ...before, ...own?.before }, after: { ...population, ...own?.after } };
    }),
  );
}

export async function populationsOf(scope: Scope, entry: Import): Promise<readonly Population[]> {
  return (await changesOf(scope, entry)).map((change) => change.after);
}

export async function changeSince(scope: Scope, after: Population, revision = after.revision - 1): Promise<Change> {
  return { before: revision === 0 ? null : await getPopulation(scope, { code: after.code, revision }), after };
}

export function importHistory(
  { services: { database } }: Scope,
  filter: store.ImportFilter,
  page: PageArguments,
): Promise<Page<Import>> {
  checkText(filter.population ?? "", 200, "The population", "population");
  return pageOf<Import>(page, {
    read: (request) => store.listImports(database, filter, byNumber(request)),
    keyOf: (entry) => `${entry.id}`,
    count: () => store.countImports(database, filter),
  });
}

async function readImports(database: Database, ids: readonly number[]): Promise<(store.ImportRecord | null)[]> {
  const found = new Map((await store.findImports(database, ids)).map((record) => [record.id, record]));
  return ids.map((id) => found.get(id) ?? null);
}
