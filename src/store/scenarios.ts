import type { Fault, Warning } from "../common/problem.js";
import type { Sex } from "../demography/core/index.js";
import type { Conventions } from "../demography/life-table/index.js";
import type { ScenarioDefinition } from "../demography/scenario/index.js";
import { asJson, type Session } from "./database.js";
import { rowOfEach } from "./positions.js";
import { addPins, type Pin } from "./scenario-pins.js";

export interface ScenarioKey {
  readonly name: string;
  /** Omitted: the newest. */
  readonly version?: number;
}

/** Why a version has no figures for one sex. */
export interface Omission extends Fault {
  readonly sex: Sex;
}

export interface ScenarioLabels {
  readonly name: string;
  readonly description: string;
  readonly tags: readonly string[];
  readonly note: string;
  readonly author: string;
}

export interface ScenarioContent {
  readonly revision: number;
  readonly definition: ScenarioDefinition;
  readonly conventions: Partial<Conventions>;
  readonly omissions: readonly Omission[];
  readonly warnings: readonly Warning[];
}

export interface PinnedContent extends ScenarioContent {
  readonly pins: ReadonlyMap<Sex, Pin>;
}

export interface ScenarioRecord extends ScenarioLabels, ScenarioContent {
  readonly version: number;
  readonly latestVersion: number;
  readonly createdAt: Date;
  readonly archivedAt: Date | null;
  readonly jobId: number | null;
}

export interface ScenarioDraft extends ScenarioLabels, PinnedContent {
  readonly jobId?: number;
}

/** The record for each key, in one query; null where there is none. */
export async function findScenarios(
  session: Session,
  keys: readonly ScenarioKey[],
): Promise<(ScenarioRecord | null)[]> {
  const rows = await session.$queryRaw<(ScenarioRecord & { position: number })[]>`
    select k.position::int, s.name, v.number as version, s.latest_version as "latestVersion",
      s.archived_at as "archivedAt", v.created_at as "createdAt", v.author, v.description, v.tags, v.note, v.revision,
      v.definition, v.conventions, v.omissions, v.warnings, v.job_id as "jobId"
    from unnest(${keys.map((key) => key.name)}::text[], ${keys.map((key) => key.version ?? null)}::int[])
      with ordinality as k (name, version, position)
    join scenarios s on s.name = k.name
    join scenario_versions v on v.scenario = s.name and v.number = coalesce(k.version, s.latest_version)`;
  return rowOfEach(keys, rows);
}

/**
 * Stores the version after `basedOn`, which is 0 for a new scenario.
 * False when that is not the newest version or the scenario is archived, as when someone else was first.
 */
export async function addVersion(transaction: Session, draft: ScenarioDraft, basedOn: number): Promise<boolean> {
  const { name, author, description, note, definition, revision, jobId } = draft;
  const tags = [...draft.tags];
  const latestVersion = basedOn + 1;
  // Folded here, because what PostgreSQL takes for a capital depends on its locale.
  const searchText = [name, description, ...tags].join("\n").toLowerCase();
  const newest = { latestVersion, searchText, author, tags, population: definition.population, revision };
  const { count } =
    basedOn === 0
      ? await transaction.scenario.createMany({ data: { name, ...newest }, skipDuplicates: true })
      : await transaction.scenario.updateMany({
          where: { name, latestVersion: basedOn, archivedAt: null },
          data: newest,
        });
  if (count === 0) return false;

  await transaction.scenarioVersion.createMany({
    data: {
      scenarioName: name,
      number: latestVersion,
      author,
      description,
      note,
      jobId,
      tags,
      populationCode: definition.population,
      revisionNumber: revision,
      definition: asJson(definition),
      conventions: asJson(draft.conventions),
      omissions: asJson(draft.omissions),
      warnings: asJson(draft.warnings),
    },
  });
  await addPins(transaction, { name, version: latestVersion }, draft.pins);
  return true;
}

/** Archiving what is archived keeps its date. */
export async function setArchived(session: Session, name: string, archived: boolean): Promise<void> {
  await session.scenario.updateMany({
    where: archived ? { name, archivedAt: null } : { name },
    data: { archivedAt: archived ? new Date() : null },
  });
}
