import type { FittedForecast } from "../demography/forecast/spec.js";
import type { Conventions } from "../demography/life-table/conventions.js";
import type { ScenarioDefinition } from "../demography/scenario/definition.js";
import type { Sex } from "../demography/sex.js";
import { asJson, type Session } from "./database.js";
import type { PageRequest } from "./paging.js";

export interface ScenarioKey {
  readonly name: string;
  /** Omitted: the newest. */
  readonly version?: number;
}

export interface ScenarioRecord {
  readonly name: string;
  readonly version: number;
  readonly latestVersion: number;
  readonly createdAt: Date;
  readonly author: string;
  readonly populationCode: string;
  readonly revision: number;
  readonly definition: ScenarioDefinition;
  readonly conventions: Conventions;
}

export interface ScenarioDraft extends Omit<ScenarioRecord, "version" | "latestVersion" | "createdAt"> {
  readonly forecasts: ReadonlyMap<Sex, FittedForecast>;
}

export interface PinKey {
  readonly name: string;
  readonly version: number;
  readonly sex: Sex;
}

/** The record for each key, in one query; null where there is none. */
export async function findScenarios(
  session: Session,
  keys: readonly ScenarioKey[],
): Promise<(ScenarioRecord | null)[]> {
  const rows = await session.$queryRaw<(ScenarioRecord & { position: number })[]>`
    select k.position::int, s.name, v.number as version, s.latest_version as "latestVersion",
      v.created_at as "createdAt", v.author, v.population as "populationCode", v.revision, v.definition, v.conventions
    from unnest(${keys.map((key) => key.name)}::text[], ${keys.map((key) => key.version ?? null)}::int[])
      with ordinality as k (name, version, position)
    join scenarios s on s.name = k.name
    join scenario_versions v on v.scenario = s.name and v.number = coalesce(k.version, s.latest_version)`;
  const found: (ScenarioRecord | null)[] = keys.map(() => null);
  for (const { position, ...record } of rows) found[position - 1] = record;
  return found;
}

export async function findPinnedForecasts(
  session: Session,
  keys: readonly PinKey[],
): Promise<(FittedForecast | null)[]> {
  const wanted = keys.map(({ name, version, sex }) => ({ scenarioName: name, versionNumber: version, sex }));
  const rows = await session.pinnedForecast.findMany({ where: { OR: wanted } });
  return keys.map(({ name, version, sex }) => {
    const row = rows.find((each) => each.scenarioName === name && each.versionNumber === version && each.sex === sex);
    return row ? (row.forecast as unknown as FittedForecast) : null;
  });
}

export async function listScenarioNames(session: Session, { size, after }: PageRequest<string>): Promise<string[]> {
  const where = after === undefined ? {} : { name: { gt: after } };
  const rows = await session.scenario.findMany({ where, orderBy: { name: "asc" }, take: size, select: { name: true } });
  return rows.map((row) => row.name);
}

export function countScenarios(session: Session): Promise<number> {
  return session.scenario.count();
}

/**
 * Stores the version after `basedOn`, which is 0 for a new scenario.
 * Null when that is not the newest version, as when someone else was first.
 */
export async function addVersion(
  transaction: Session,
  draft: ScenarioDraft,
  basedOn: number,
): Promise<ScenarioRecord | null> {
  const { forecasts, ...record } = draft;
  const { name, author, populationCode } = record;
  const version = basedOn + 1;
  const { count } =
    basedOn === 0
      ? await transaction.scenario.createMany({ data: { name, latestVersion: version }, skipDuplicates: true })
      : await transaction.scenario.updateMany({
          where: { name, latestVersion: basedOn },
          data: { latestVersion: version },
        });
  if (count === 0) return null;

  const { createdAt } = await transaction.scenarioVersion.create({
    data: {
      scenarioName: name,
      number: version,
      author,
      populationCode,
      revisionNumber: record.revision,
      definition: asJson(record.definition),
      conventions: asJson(record.conventions),
      forecasts: {
        createMany: { data: [...forecasts].map(([sex, forecast]) => ({ sex, forecast: asJson(forecast) })) },
      },
    },
  });
  return { ...record, version, latestVersion: version, createdAt };
}
