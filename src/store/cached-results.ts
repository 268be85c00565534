import type { Session } from "./database.js";

export interface CachedBytes {
  readonly key: string;
  readonly value: Uint8Array<ArrayBuffer>;
}

/** Marks the rows as used, but at most hourly, so that reading stays reading. */
export function readCached(session: Session, keys: readonly string[]): Promise<CachedBytes[]> {
  return session.$queryRaw<CachedBytes[]>`
    with touched as (
      update cached_results set used_at = now() where key = any(${keys}::text[]) and used_at < now() - interval '1 hour')
    select key, value from cached_results where key = any(${keys}::text[])`;
}

export async function writeCached(session: Session, entries: readonly CachedBytes[]): Promise<void> {
  // Prisma would compile a new query for each number of rows.
  await session.$executeRaw`
    insert into cached_results (key, value, size)
    select key, value, length(value)
    from unnest(${entries.map(({ key }) => key)}::text[], ${entries.map(({ value }) => value)}::bytea[]) as given (key, value)
    on conflict do nothing`;
}

/** Drops the least recently used rows beyond a total size. */
export async function trimCached(session: Session, bytes: number): Promise<void> {
  await session.$executeRaw`
    delete from cached_results where key in (
      select key from (select key, sum(size) over (order by used_at desc, key) as total from cached_results) ranked
      where total > ${bytes}::bigint)`;
}
