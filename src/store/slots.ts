// A slot is one sex, year and measure: its series of all causes, or those of its single causes. Imports compare and
// replace whole slots, whose figures travel as JSON that the main thread never has to parse.

import type { Slot } from "../demography/core/index.js";
import { distinctSorted } from "../numerics/arrays.js";
import type { Session } from "./database.js";
import { Prisma } from "./generated/client.js";
import { rowsOfEach } from "./positions.js";
import type { RevisionKey } from "./series.js";

/** A slot without its figures. Each of its rows in the store carries its digest. */
export interface SlotHead extends Slot {
  readonly digest: string;
  readonly cells: number;
}

export interface StoredSlotHead extends SlotHead {
  /** The revision that brought its figures. */
  readonly addedIn: number;
}

/** Some slots of one revision. */
export interface SlotRequest extends RevisionKey {
  readonly slots: readonly Slot[];
  /** Only the series of this cause, in any letter case. */
  readonly cause?: string;
}

export interface PackedSlot extends SlotHead {
  /**
   * Its rows in the store, as JSON without spaces: one for all causes, or one for each set of causes with the same ages.
   * JSON keeps every bit of a number, and writes NaN as null.
   */
  readonly rows: readonly string[];
}

/** What the rows of both tables have in common, for queries that need no figures. */
export const SLOT_ROWS = Prisma.sql`(
  select population, sex, year, measure, count_date, false as by_cause, digest, cardinality(ages) as cells,
    added_in, replaced_in from all_cause_series
  union all
  select population, sex, year, measure, null, true, digest, cardinality(ages) * cardinality(unknown_ages),
    added_in, replaced_in from cause_series)`;

/** What each of the given revisions holds, in one query. Revision 0 holds nothing. */
export async function readSlotHeads(session: Session, keys: readonly RevisionKey[]): Promise<StoredSlotHead[][]> {
  const rows = await session.$queryRaw<(StoredSlotHead & { position: number })[]>`
    select k.position::int, s.*
    from unnest(${keys.map((key) => key.code)}::text[], ${keys.map((key) => key.revision)}::int[])
      with ordinality as k (code, revision, position)
    cross join lateral (
      select s.sex::text, s.year, s.measure::text, s.count_date::text as "countDate", s.by_cause as "byCause",
        min(s.digest) as digest, sum(s.cells)::int as cells, min(s.added_in) as "addedIn"
      from ${SLOT_ROWS} s
      where s.population = k.code and s.added_in <= k.revision and (s.replaced_in is null or s.replaced_in > k.revision)
      group by 1, 2, 3, 4, 5
    ) s`;
  return rowsOfEach(keys, rows);
}

/** Those of the slots that a revision holds, with their figures. */
export async function readSlots(session: Session, key: RevisionKey, slots: readonly Slot[]): Promise<PackedSlot[]> {
  return slots.length === 0 ? [] : (await readSlotsOfEach(session, [{ ...key, slots }]))[0];
}

/** `readSlots` for many revisions, in one query. */
export async function readSlotsOfEach(session: Session, requests: readonly SlotRequest[]): Promise<PackedSlot[][]> {
  const wanted = requests.map(({ code, revision, slots, cause }, position) => ({
    position,
    code,
    revision,
    cause,
    ...(cause !== undefined && casesOf(cause)),
    years: distinctSorted(slots.map((slot) => slot.year)),
    names: Object.fromEntries(slots.map((slot) => [nameOf(slot), true])),
  }));
  const isOfRevision = Prisma.sql`s.population = k.code and s.year = any(k.years)
    and s.added_in <= k.revision and (s.replaced_in is null or s.replaced_in > k.revision)`;
  const rows = await session.$queryRaw<(SlotHead & { position: number; lines: string })[]>`
    select k.position, s.sex::text, s.year, s.measure::text, s.count_date::text as "countDate", s.by_cause as "byCause",
      min(s.digest) as digest, sum(s.cells)::int as cells, string_agg(s.json, chr(10)) as lines
    from json_to_recordset(${JSON.stringify(wanted)}::text::json)
      as k (position int, code text, revision int, cause text, upper text, lower text, years int[], names jsonb)
    cross join lateral (
      select s.sex, s.year, s.measure, s.count_date, false as by_cause, s.digest, cardinality(s.ages) as cells,
        to_json(r)::text as json
      from all_cause_series s, lateral (
        select s.ages, s.end_age as "end", s.values, s.unknown_age as "unknownAge", s.modelled, s.counted_on as "countedOn"
      ) r
      where ${isOfRevision} and k.cause is null and jsonb_exists(k.names, ${NAMES.all_cause_series})
      union all
      select s.sex, s.year, s.measure, null, true, s.digest, cardinality(s.ages) * cardinality(r.causes), to_json(r)::text
      from cause_series s, lateral (
        select 1 as first, cardinality(s.unknown_ages) as last where k.cause is null
        union all
        select place::int, place::int from unnest(s.causes) with ordinality as c (cause, place)
        where k.cause is not null and translate(c.cause, k.upper, k.lower) = translate(k.cause, k.upper, k.lower)
      ) span, lateral (
        select s.ages, s.end_age as "end", s.modelled, s.causes[first:last] as causes,
          s.unknown_ages[first:last] as "unknownAges", s.values[first:last] as values
      ) r
      where ${isOfRevision} and jsonb_exists(k.names, ${NAMES.cause_series})
      offset 0 -- Keeps the planner, which cannot count the requests, from scanning every population.
    ) s
    group by 1, 2, 3, 4, 5, 6`;
  const found: PackedSlot[][] = requests.map(() => []);
  for (const { position, lines, ...head } of rows) found[position].push({ ...head, rows: lines.split("\n") });
  return found;
}

/** A text's letters in both cases, place by place, since the database's locale may know only ASCII's. */
function casesOf(text: string): { upper: string; lower: string } {
  const pairs = Array.from(text, (letter) => [letter.toUpperCase(), letter.toLowerCase()]).filter((pair) =>
    pair.every((letter) => letter.length === 1),
  );
  return { upper: pairs.map(([upper]) => upper).join(""), lower: pairs.map(([, lower]) => lower).join("") };
}

/** Ends the life of slots at a revision of each population. They stay readable in the earlier ones. */
export async function retireSlots(session: Session, requests: readonly SlotRequest[]): Promise<void> {
  const wanted = requests.flatMap(({ code, revision, slots }) =>
    slots.length > 0 ? { code, revision, names: slots.map(nameOf) } : [],
  );
  if (wanted.length === 0) return;
  for (const [table, name] of Object.entries(NAMES)) {
    await session.$executeRaw`
      update ${Prisma.raw(table)} s set replaced_in = k.revision
      from json_to_recordset(${JSON.stringify(wanted)}::text::json) as k (code text, revision int, names text[])
      where s.population = any(${wanted.map(({ code }) => code)}::text[]) and s.population = k.code
        and s.replaced_in is null and ${name} = any(k.names)`;
  }
}

/** `nameOf` in SQL, for a row `s` of each table. */
const NAMES = {
  all_cause_series: Prisma.sql`concat_ws(' ', s.sex, s.year, s.measure, s.count_date, 'false')`,
  cause_series: Prisma.sql`concat_ws(' ', s.sex, s.year, s.measure, 'true')`,
};

function nameOf({ sex, year, measure, countDate, byCause }: Slot): string {
  return [sex, year, measure, countDate, byCause].filter((part) => part !== null).join(" ");
}
