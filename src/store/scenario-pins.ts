import { createHash } from "node:crypto";
import type { Sex } from "../demography/core/index.js";
import type { FittedForecast } from "../demography/forecast/index.js";
import type { Resolution } from "../demography/scenario/index.js";
import type { Session } from "./database.js";

// JSON crosses as text here, since Prisma would walk through every number of it.

interface VersionKey {
  readonly name: string;
  readonly version: number;
}

export interface PinKey extends VersionKey {
  readonly sex: Sex;
}

/** All that a version's figures for one sex depend on beside the data and the conventions. */
export interface Pin extends Omit<Resolution, "warnings"> {
  readonly forecast?: FittedForecast;
}

interface PinRow {
  readonly position: number;
  readonly content: string;
  readonly digest: string | null;
  /** On only one of the rows that have its digest. */
  readonly forecast: string | null;
}

/** The pin for each key, in one query; null where there is none. Those that stand on one forecast share the object. */
export async function findPins(session: Session, keys: readonly PinKey[]): Promise<(Pin | null)[]> {
  const rows = await session.$queryRaw<PinRow[]>`
    select k.position::int, p.content::text, p.forecast as digest,
      case when row_number() over (partition by p.forecast) = 1
        then (select f.content::text from pinned_forecasts f where f.digest = p.forecast) end as forecast
    from unnest(${keys.map((key) => key.name)}::text[], ${keys.map((key) => key.version)}::int[],
      ${keys.map((key) => key.sex)}::text[]) with ordinality as k (name, version, sex, position)
    join scenario_pins p on p.scenario = k.name and p.version = k.version and p.sex = k.sex::sex`;
  const forecasts = new Map<string | null, FittedForecast>();
  for (const { digest, forecast } of rows) if (forecast) forecasts.set(digest, JSON.parse(forecast) as FittedForecast);
  const found: (Pin | null)[] = keys.map(() => null);
  for (const { position, content, digest } of rows) {
    found[position - 1] = { ...(JSON.parse(content) as Pin), forecast: forecasts.get(digest) };
  }
  return found;
}

export async function addPins(
  transaction: Session,
  { name, version }: VersionKey,
  pins: ReadonlyMap<Sex, Pin>,
): Promise<void> {
  const forecasts = [...pins.values()].map(({ forecast }) => (forecast ? JSON.stringify(forecast) : null));
  const digests = forecasts.map((text) => text && createHash("sha256").update(text).digest("hex"));
  const contents = [...pins.values()].map(({ adjustments, applied }) => JSON.stringify({ adjustments, applied }));
  // In order of digest, so that two who store the same forecasts at once cannot deadlock.
  await transaction.$executeRaw`
    insert into pinned_forecasts (digest, content)
    select digest, content::json from unnest(${digests}::text[], ${forecasts}::text[]) as f (digest, content)
    where digest is not null order by digest on conflict do nothing`;
  await transaction.$executeRaw`
    insert into scenario_pins (scenario, version, sex, forecast, content)
    select ${name}, ${version}, sex::sex, digest, content::json
    from unnest(${[...pins.keys()]}::text[], ${digests}::text[], ${contents}::text[]) as pin (sex, digest, content)`;
}
