import { groupBy } from "../numerics/arrays.js";
import type { Session } from "./database.js";
import { Prisma } from "./generated/client.js";
import type { PageRequest } from "./paging.js";
import type { ScenarioKey } from "./scenarios.js";

/** Conditions on each scenario's newest version. All that are given must hold. */
export interface ScenarioFilter {
  readonly search?: string;
  readonly names?: readonly string[];
  readonly populations?: readonly string[];
  readonly tags?: readonly string[];
  readonly author?: string;
  readonly stale?: boolean;
  /** Omitted: false. */
  readonly archived?: boolean;
}

/** The revisions that hold the same data as their population's newest. */
const CURRENT_REVISIONS = Prisma.sql`
  select r.population, r.number from revisions r
  join populations p on p.code = r.population
  join revisions newest on newest.population = p.code and newest.number = p.latest_revision
  where r.digest = newest.digest`;

export async function listScenarioNames(
  session: Session,
  filter: ScenarioFilter,
  { size, after }: Partial<PageRequest<string>> = {},
): Promise<string[]> {
  const rest = after === undefined ? Prisma.empty : Prisma.sql`and s.name > ${after}`;
  const rows = await session.$queryRaw<{ name: string }[]>`
    select s.name ${matching(filter)} ${rest} order by s.name limit ${size ?? null}`;
  return rows.map((row) => row.name);
}

export async function countScenarios(session: Session, filter: ScenarioFilter): Promise<number> {
  const [{ count }] = await session.$queryRaw<{ count: number }[]>`select count(*)::int ${matching(filter)}`;
  return count;
}

/** For each job, in order of name. */
export async function versionsMadeBy(session: Session, jobIds: readonly number[]): Promise<ScenarioKey[][]> {
  const rows = await session.$queryRaw<(ScenarioKey & { jobId: number })[]>`
    select job_id as "jobId", scenario as name, number as version from scenario_versions
    where job_id = any(${jobIds}::int[]) order by scenario`;
  const byJob = groupBy(rows, (row) => row.jobId);
  return jobIds.map((id) => byJob.get(id)?.map(({ name, version }) => ({ name, version })) ?? []);
}

function matching({ search, names, populations, tags, author, stale, archived }: ScenarioFilter): Prisma.Sql {
  const { sql } = Prisma;
  const conditions = [
    archived ? sql`s.archived_at is not null` : sql`s.archived_at is null`,
    search && sql`strpos(s.search_text, ${search.toLowerCase()}) > 0`,
    names && sql`s.name = any(${names}::text[])`,
    populations && sql`s.population = any(${populations}::text[])`,
    tags?.length && sql`s.tags @> ${tags}::text[]`,
    author !== undefined && sql`s.author = ${author}`,
    stale !== undefined && sql`((s.population, s.revision) in (${CURRENT_REVISIONS})) <> ${stale}`,
  ];
  return sql`from scenarios s where ${Prisma.join(conditions.filter(Boolean), " and ")}`;
}
