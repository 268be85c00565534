import { plainText } from "../common/plain-text.js";
import type { Session } from "./database.js";
import { Prisma } from "./generated/client.js";
import type { PageRequest } from "./paging.js";
import { SLOT_ROWS } from "./slots.js";

export interface PopulationFilter {
  readonly search?: string;
  readonly includeHidden?: boolean;
  readonly codes?: readonly string[];
  /** Its own regions, or with a level those of that level at any depth. */
  readonly parent?: string;
  readonly level?: string;
  /** Has deaths or rates in this year. */
  readonly year?: number;
  readonly withCauses?: boolean;
}

/** Letters that have no decomposition, and those that are typed for them. */
const PLAIN = { from: "ıłŁøØđĐ", to: "ilLoOdD" };
const ACCENTS = "[\u0300-\u036f]";

export async function listPopulationCodes(
  session: Session,
  filter: PopulationFilter,
  { size, after }: PageRequest<string>,
): Promise<string[]> {
  const rows = await session.$queryRaw<{ code: string }[]>`
    select p.code from populations p
    where ${matching(filter)} ${after === undefined ? Prisma.empty : Prisma.sql`and p.code > ${after}`}
    order by p.code limit ${size}`;
  return rows.map((row) => row.code);
}

export async function countPopulations(session: Session, filter: PopulationFilter): Promise<number> {
  const [{ count }] = await session.$queryRaw<
    { count: number }[]
  >`select count(*)::int from populations p where ${matching(filter)}`;
  return count;
}

function matching({ search, includeHidden, codes, parent, level, year, withCauses }: PopulationFilter): Prisma.Sql {
  const conditions = [
    Prisma.sql`(${includeHidden ?? false} or not p.hidden)`,
    search && Prisma.sql`(${holds(Prisma.sql`p.code`, search)} or ${holds(Prisma.sql`p.name`, search)})`,
    codes && Prisma.sql`p.code = any(${codes}::text[])`,
    level !== undefined && Prisma.sql`lower(p.level) = lower(${level})`,
    parent !== undefined &&
      Prisma.sql`p.code in (
        with recursive below as (
          select code from populations where parent = ${parent}
          union select r.code from populations r join below on r.parent = below.code where ${level !== undefined}
        ) select code from below)`,
    withCauses && Prisma.sql`exists (select from cause_series s where s.population = p.code and s.replaced_in is null)`,
    year !== undefined &&
      Prisma.sql`exists (select from ${SLOT_ROWS} s where s.population = p.code and s.year = ${year}
        and s.replaced_in is null and s.measure in ('DEATHS', 'RATE'))`,
  ];
  return Prisma.join(
    conditions.filter((each) => typeof each === "object"),
    " and ",
  );
}

/** Whatever the accents and the case. Each letter's cases are spelt out, since the database's locale may know only ASCII's. */
function holds(column: Prisma.Sql, text: string): Prisma.Sql {
  const spelt = text.normalize("NFKD").replace(new RegExp(ACCENTS, "g"), "").replace(/[æÆß]/g, plainText);
  const letters = Array.from(spelt);
  const pattern = letters.map((letter) => {
    const plain = PLAIN.to[PLAIN.from.indexOf(letter)] ?? letter;
    const codes = [plain, plain.toLowerCase(), plain.toUpperCase()].map((each) => each.codePointAt(0) ?? 0);
    return `[${codes.map((code) => `\\U${code.toString(16).padStart(8, "0")}`).join("")}]`;
  });
  const bare = Prisma.sql`regexp_replace(normalize(${column}, nfkd), ${ACCENTS}, '', 'g')`;
  return Prisma.sql`translate(replace(regexp_replace(${bare}, '[æÆ]', 'ae', 'g'), 'ß', 'ss'), ${PLAIN.from}, ${PLAIN.to}) ~ ${pattern.join("")}`;
}
