// Writing and comparing go by slots, whose series travel as JSON that the main thread never has to parse.
import { setImmediate } from "node:timers/promises";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { Slot } from "../demography/core/index.js";
import { distinctSorted } from "../numerics/arrays.js";
import type { Session } from "./database.js";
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
  /** A JSON list of its series, compressed where it is long. JSON keeps every bit of a number, and writes NaN as null. */
  readonly content: string | Uint8Array;
}

const LONGEST_PLAIN_CONTENT = 16_000;
const CHARACTERS_PER_INSERT = 500_000;

export function toContent(json: string): PackedSlot["content"] {
  // Copied, since a Buffer brings the whole of its pool along to another thread.
  return json.length > LONGEST_PLAIN_CONTENT ? new Uint8Array(deflateRawSync(json, { level: 1 })) : json;
}

export function jsonOf({ content }: PackedSlot): string {
  return typeof content === "string" ? content : inflateRawSync(content).toString();
}

/** What each of the given revisions holds, in one query. Revision 0 holds nothing. */
export async function readSlotHeads(session: Session, keys: readonly RevisionKey[]): Promise<StoredSlotHead[][]> {
  const rows = await session.$queryRaw<(StoredSlotHead & { position: number })[]>`
    select k.position::int, s.sex::text, s.year, s.measure::text, s.count_date::text as "countDate",
      s.cause is not null as "byCause", min(s.digest) as digest, sum(cardinality(s.ages))::int as cells,
      min(s.added_in) as "addedIn"
    from unnest(${keys.map((key) => key.code)}::text[], ${keys.map((key) => key.revision)}::int[])
      with ordinality as k (code, revision, position)
    join series s on s.population = k.code and s.added_in <= k.revision
      and (s.replaced_in is null or s.replaced_in > k.revision)
    group by 1, 2, 3, 4, 5, 6`;
  const found: StoredSlotHead[][] = keys.map(() => []);
  for (const { position, ...head } of rows) found[position - 1].push(head);
  return found;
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
    years: distinctSorted(slots.map((slot) => slot.year)),
    names: Object.fromEntries(slots.map((slot) => [nameOf(slot), true])),
  }));
  const rows = await session.$queryRaw<(PackedSlot & { position: number })[]>`
    select k.position, s.sex::text, s.year, s.measure::text, s.count_date::text as "countDate",
      s.cause is not null as "byCause", min(s.digest) as digest, sum(cardinality(s.ages))::int as cells,
      json_agg(json_build_object(
        'cause', s.cause, 'ages', s.ages, 'end', s.end_age, 'values', s.values, 'unknownAge', s.unknown_age,
        'modelled', s.modelled, 'countedOn', s.counted_on
      ) order by s.id)::text as content
    from json_to_recordset(${JSON.stringify(wanted)}::text::json)
      as k (position int, code text, revision int, cause text, years int[], names jsonb)
    cross join lateral (
      select * from series s
      where s.population = k.code and s.added_in <= k.revision and (s.replaced_in is null or s.replaced_in > k.revision)
        and s.year = any(k.years) and (k.cause is null or lower(s.cause) = lower(k.cause))
        and jsonb_exists(k.names, concat_ws(' ', s.sex, s.year, s.measure, s.count_date, (s.cause is not null)::text))
      offset 0 -- Keeps the planner, which cannot count the requests, from scanning every population.
    ) s
    group by 1, 2, 3, 4, 5, 6`;
  const found: PackedSlot[][] = requests.map(() => []);
  for (const { position, ...slot } of rows) found[position].push(slot);
  return found;
}

/** Ends the life of slots at a revision of each population. They stay readable in the earlier ones. */
export async function retireSlots(session: Session, requests: readonly SlotRequest[]): Promise<void> {
  const wanted = requests.flatMap(({ code, revision, slots }) =>
    slots.length > 0 ? { code, revision, names: slots.map(nameOf) } : [],
  );
  if (wanted.length === 0) return;
  await session.$executeRaw`
    update series s set replaced_in = k.revision
    from json_to_recordset(${JSON.stringify(wanted)}::text::json) as k (code text, revision int, names text[])
    where s.population = any(${wanted.map(({ code }) => code)}::text[]) and s.population = k.code and s.replaced_in is null
      and concat_ws(' ', s.sex, s.year, s.measure, s.count_date, (s.cause is not null)::text) = any(k.names)`;
}

export type NewSlots = RevisionKey & { readonly slots: readonly PackedSlot[] };

/** `onInserted` is told of each batch, with the share of the populations that are done. */
export async function addSlots(
  session: Session,
  additions: readonly NewSlots[],
  onInserted: (share: number) => void,
): Promise<void> {
  let inserting: Promise<unknown> = Promise.resolve();
  // The next batch is made while the database takes this one.
  for (const { json, share } of batchesOf(additions)) {
    await inserting;
    onInserted(share);
    inserting = Promise.resolve(session.$executeRaw`
      insert into series (population, added_in, sex, year, measure, count_date, digest,
        cause, ages, end_age, values, unknown_age, modelled, counted_on)
      select code, revision, sex, year, measure, "countDate", digest, r.*
      from json_to_recordset(${json}::text::json) as slot (
          code text, revision int, sex sex, year int, measure measure, "countDate" count_date, digest text, series json),
        json_to_recordset(slot.series) as r (
          cause text, ages int[], "end" int, values float8[], "unknownAge" float8, modelled boolean, "countedOn" date)`);
    inserting.catch(() => {});
    await setImmediate();
  }
  await inserting;
}

function* batchesOf(additions: readonly NewSlots[]): Generator<{ json: string; share: number }> {
  let batch = "";
  for (const [i, { code, revision, slots }] of additions.entries()) {
    for (const slot of slots) {
      const { sex, year, measure, countDate, digest } = slot;
      batch += `,${JSON.stringify({ code, revision, sex, year, measure, countDate, digest }).slice(0, -1)},"series":${withArrayLiterals(jsonOf(slot))}}`;
      if (batch.length < CHARACTERS_PER_INSERT) continue;
      yield { json: `[${batch.slice(1)}]`, share: i / additions.length };
      batch = "";
    }
  }
  if (batch) yield { json: `[${batch.slice(1)}]`, share: 1 };
}

/** PostgreSQL reads an array far more quickly from its own notation than from JSON's. A cause's text cannot match: its quotes are escaped. */
function withArrayLiterals(json: string): string {
  return json.replace(/([{,] ?"(?:ages|values)" ?: ?)\[([^\]]*)\]/g, '$1"{$2}"');
}

function nameOf({ sex, year, measure, countDate, byCause }: Slot): string {
  return [sex, year, measure, countDate, byCause].filter((part) => part !== null).join(" ");
}
