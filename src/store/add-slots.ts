import { setImmediate } from "node:timers/promises";
import type { Session } from "./database.js";
import type { RevisionKey } from "./series.js";
import type { PackedSlot } from "./slots.js";

export type NewSlots = RevisionKey & { readonly slots: Iterable<PackedSlot> };

interface Batch {
  readonly byCause: boolean;
  /** A list of rows. */
  readonly json: string;
  /** Of the populations, how many are done. */
  readonly share: number;
}

/**
 * Small, since Prisma keeps the arguments of its last hundred queries in memory. Rows of causes are so large that the
 * smaller size would take a query for each, and leave the database idle between them.
 */
const CHARACTERS_PER_INSERT = { allCauses: 120_000, causes: 800_000 };

/** `onInserted` is told of each batch, with the share of the populations that are done. */
export async function addSlots(
  session: Session,
  additions: readonly NewSlots[],
  onInserted: (share: number) => void,
): Promise<void> {
  let inserting: Promise<unknown> = Promise.resolve();
  try {
    // One batch always waits behind the one that the database is taking, so that it is never idle.
    for (const batch of batchesOf(additions)) {
      const earlier = inserting;
      inserting = insert(session, batch);
      inserting.catch(() => {});
      await Promise.all([earlier, setImmediate()]);
      onInserted(batch.share);
    }
    await inserting;
  } finally {
    // After a failure, no insert may reach the connection behind the caller's rollback.
    await inserting.catch(() => {});
  }
}

async function insert(session: Session, { byCause, json }: Batch): Promise<void> {
  if (byCause) {
    await session.$executeRaw`
      insert into cause_series (population, added_in, sex, year, measure, digest,
        ages, end_age, modelled, causes, unknown_ages, values)
      select * from json_to_recordset(${json}::text::json) as r (
        code text, revision int, sex sex, year int, measure measure, digest text,
        ages int[], "end" int, modelled boolean, causes text[], "unknownAges" float8[], values float8[])`;
  } else {
    await session.$executeRaw`
      insert into all_cause_series (population, added_in, sex, year, measure, digest,
        count_date, ages, end_age, values, unknown_age, modelled, counted_on)
      select * from json_to_recordset(${json}::text::json) as r (
        code text, revision int, sex sex, year int, measure measure, digest text,
        "countDate" count_date, ages int[], "end" int, values float8[], "unknownAge" float8, modelled boolean, "countedOn" date)`;
  }
}

function* batchesOf(additions: readonly NewSlots[]): Generator<Batch> {
  const pending = [false, true].map((byCause) => ({ byCause, text: "" }));
  for (const [i, { code, revision, slots }] of additions.entries()) {
    for (const { sex, year, measure, countDate, byCause, digest, rows } of slots) {
      const head = JSON.stringify({ code, revision, sex, year, measure, countDate, digest }).slice(0, -1);
      const batch = pending[Number(byCause)];
      for (const row of rows) batch.text += `,${head},${withArrayLiterals(row).slice(1)}`;
      if (batch.text.length < CHARACTERS_PER_INSERT[byCause ? "causes" : "allCauses"]) continue;
      yield { byCause, json: `[${batch.text.slice(1)}]`, share: i / additions.length };
      batch.text = "";
    }
  }
  for (const { byCause, text } of pending) if (text) yield { byCause, json: `[${text.slice(1)}]`, share: 1 };
}

/** PostgreSQL reads an array far more quickly from its own notation than from JSON's. A cause's text cannot match: its quotes are escaped. */
function withArrayLiterals(json: string): string {
  return json.replace(
    /("(?:ages|values|unknownAges)":)(\[[^"]*\])/g,
    (_, key: string, array: string) => `${key}"${array.replaceAll("[", "{").replaceAll("]", "}")}"`,
  );
}
