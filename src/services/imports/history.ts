import type { Database } from "../../store/database.js";
import { countImports, findImports, type ImportDetails, type ImportRecord, listImports } from "../../store/imports.js";
import type { RevisionKey } from "../../store/series.js";
import { byNumber, type Page, type PageArguments, pageOf } from "../pages.js";
import { getPopulation, type Population } from "../populations.js";
import type { Scope } from "../scope.js";

/** One just made carries its populations; one from the history, the keys of its revisions. */
export type Import = ImportDetails & {
  /** Null when nothing was stored. */
  readonly id: number | null;
  readonly createdAt: Date;
} & ({ readonly populations: readonly Population[] } | { readonly revisions: readonly RevisionKey[] });

export async function populationsOf(scope: Scope, entry: Import): Promise<readonly Population[]> {
  return "populations" in entry
    ? entry.populations
    : Promise.all(entry.revisions.map((key) => getPopulation(scope, key)));
}

export async function importOf(scope: Scope, { importId }: Population): Promise<Import | null> {
  return importId === null ? null : scope.load(readImports, importId);
}

export function importHistory({ services: { database } }: Scope, page: PageArguments): Promise<Page<Import>> {
  return pageOf<Import>(page, {
    read: (request) => listImports(database, byNumber(request)),
    keyOf: (entry) => `${entry.id}`,
    count: () => countImports(database),
  });
}

async function readImports(database: Database, ids: readonly number[]): Promise<(ImportRecord | null)[]> {
  const found = new Map((await findImports(database, ids)).map((record) => [record.id, record]));
  return ids.map((id) => found.get(id) ?? null);
}
