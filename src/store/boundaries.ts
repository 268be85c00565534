import type { Session } from "./database.js";

export interface BoundaryRecord {
  /** The coordinates of a MultiPolygon. */
  readonly json: string;
  readonly source: string | null;
}

export async function readBoundaries(session: Session, codes: readonly string[]): Promise<(BoundaryRecord | null)[]> {
  const rows = await session.$queryRaw<(BoundaryRecord & { code: string })[]>`
    select population as code, polygons::text as json, source from boundaries where population = any(${codes}::text[])`;
  const found = new Map(rows.map((row) => [row.code, row]));
  return codes.map((code) => found.get(code) ?? null);
}

export async function saveBoundaries(
  session: Session,
  boundaries: readonly { code: string; json: string }[],
  source: string | null,
): Promise<void> {
  await session.$executeRaw`
    insert into boundaries (population, polygons, source)
    select code, json::jsonb, ${source}::text
    from unnest(${boundaries.map(({ code }) => code)}::text[], ${boundaries.map(({ json }) => json)}::text[]) as given (code, json)
    on conflict (population) do update set polygons = excluded.polygons, source = excluded.source`;
}
