// Turns the functions of a published life table into the death rates that give them back.
import { Problem } from "../../common/problem.js";
import { closedRates, DEFAULT_CONVENTIONS } from "../../demography/life-table/index.js";
import { groupBy, last } from "../../numerics/arrays.js";
import { type AgeGroup, ageGroup } from "../labels/ages.js";
import type { TableFunction } from "../labels/life-table.js";
import type { Notes } from "../notes.js";
import { needs } from "../source.js";
import { CellBuffer, keyOfSubject, type Subject, slotOf } from "./cell-buffer.js";

/** One age of a table. What it does not print is left out. */
type TableRow = { readonly age: AgeGroup; readonly line: number } & Partial<Record<TableFunction, number>>;

/** Fewer person-years than this are too coarsely rounded to divide by. */
const LEAST_PERSON_YEARS = 1000;

/** Replaces each life table among one population's buffers by its rates, unless those are given too. */
export function convertLifeTables(buffers: Map<number, CellBuffer>, notes: Notes): void {
  const functions = [...buffers.values()].filter(({ subject }) => subject.tableFunction);
  for (const { subject } of functions) buffers.delete(keyOfSubject(subject));
  const ratesOf = ({ subject }: CellBuffer): Subject => ({ ...subject, tableFunction: undefined });
  for (const [key, table] of groupBy(functions, (buffer) => keyOfSubject(ratesOf(buffer)))) {
    if (buffers.has(key)) continue;
    const rates = new CellBuffer(ratesOf(table[0]), table[0].pool);
    rates.isOfLifeTable = true;
    addRates(rates, rowsOf(table));
    if (rates.pattern.rowCount === 0) continue;
    buffers.set(key, rates);
    notes.say(
      "LIFE_TABLE_AS_RATES",
      "The life table is stored as the death rates that give it back. It has no counts, so no sampling error can be given.",
    );
  }
}

function rowsOf(table: readonly CellBuffer[]): TableRow[] {
  const rows = new Map<number, TableRow>();
  for (const buffer of table) {
    const { tableFunction: name = "qx" } = buffer.subject;
    for (const { age, value, line } of buffer.entries) {
      if (typeof age === "string" || Number.isNaN(value)) continue;
      const row = rows.get(age.from) ?? { age, line };
      if (row[name] !== undefined) {
        const message = `The life table has ${name} at age ${age.from} twice, here and in line ${row.line}. If a column tells its tables apart, give it a role with columns, or keep one of its labels.`;
        throw needs("columns", "DUPLICATE_ROW", message, line);
      }
      rows.set(age.from, { ...row, [name]: value });
    }
  }
  return [...rows.values()].sort((a, b) => a.age.from - b.age.from);
}

function addRates(rates: CellBuffer, given: readonly TableRow[]): void {
  const all = probabilitiesOf(given);
  // Nobody is left beyond the first probability of 1.
  const certain = all.findIndex((q) => q >= 1);
  const rows = given.slice(0, (certain < 0 ? given.findLastIndex((row, i) => all[i] >= 0 || row.lx) : certain) + 1);
  if (rows.length < 2) return;
  const top = last(rows);
  const open = openRate(top, all[rows.length - 1]);
  const isClosed = open === undefined && all[rows.length - 1] < 1 && top.age.end !== Infinity;
  const starts = rows.map(({ age }) => age.from);
  const width = top.age.from - starts[starts.length - 2];
  const isExclusive = rows[rows.length - 2].age.end === top.age.from + 1;
  const ages = isClosed
    ? [...starts, isExclusive ? top.age.from + width : (top.age.end ?? top.age.from + width)]
    : starts;

  const { sex } = slotOf(rates.subject);
  const qx = all.slice(0, ages.length - 1);
  const { mx } = closedRates(
    { ages, qx: qx.map((q) => q || 0), ax: rows.map(({ ax }) => ax ?? NaN), sex },
    DEFAULT_CONVENTIONS,
  );
  for (const [i, q] of qx.entries()) {
    const { age, lx = NaN, Lx = NaN, line } = rows[i];
    const years = ages[i + 1] - ages[i];
    const fitsSurvivors = Lx >= LEAST_PERSON_YEARS && Lx <= years * lx && Lx >= years * lx * (1 - q);
    // A label that ends before the next begins shows that rows are left out.
    const isWhole = (age.end ?? Infinity) >= ages[i + 1];
    const rate = fitsSurvivors ? (q * lx) / Lx : mx[i];
    rates.add(null, [ageGroup(ages[i], ages[i + 1])], [isWhole && q >= 0 ? rate : NaN], line);
  }
  if (open !== undefined) rates.add(null, [ageGroup(top.age.from, Infinity)], [open], top.line);
}

/** The last printed life expectancy covers all older ages, whether or not the row is labelled as open. */
function openRate({ age, ex, Tx, Lx, lx = NaN }: TableRow, q: number): number | undefined {
  const outlastsItsYear = (Lx ?? 0) > lx && age.end === null && !(q < 1 && (Lx ?? 0) > 4 * lx * (1 - q));
  const isOpen = age.end === Infinity || q >= 1 || outlastsItsYear;
  const years = ex ?? (Tx ?? (isOpen ? Lx : undefined) ?? NaN) / lx;
  return years > 0 && years < Infinity ? 1 / years : undefined;
}

/** The probability of dying before the next row's age; NaN where the table does not give it. */
function probabilitiesOf(rows: readonly TableRow[]): number[] {
  const lost = rows.map(({ lx = NaN, dx = NaN }, i) => (i + 1 < rows.length ? lx - (rows[i + 1].lx ?? NaN) : dx) / lx);
  const rising = rows.find((_, i) => lost[i] < 0);
  if (rising) {
    const message = `The survivors rise after age ${rising.age.from}, so they are not those of a life table.`;
    throw new Problem("INVALID_VALUE", message, { line: rising.line });
  }
  const printed = rows.map(({ qx, px }) => qx ?? 1 - (px ?? NaN));
  // Probabilities are often printed per 1,000 without a word, which the survivors or a last one of 1,000 give away.
  const ratio = printed[0] / lost[0] || (/^10+$/.test(`${last(printed)}`) ? last(printed) : 1);
  const per = ratio > 50 && ratio < Infinity ? 10 ** Math.round(Math.log10(ratio)) : 1;
  return rows.map(({ lx = NaN, line }, i) => {
    const q = printed[i] / per;
    if (q > 1 || q < 0) {
      const message = `A probability of ${rows[i].qx ?? rows[i].px} is above 1. Set ratePer to 1000, 100000 or whatever the probabilities are per.`;
      throw needs("ratePer", "RATE_UNIT_NEEDED", message, line);
    }
    // Where only some ages are printed, each qx is of one year and the survivors tell of the years between.
    const disagrees = Math.abs(q - lost[i]) > 0.2 * lost[i] + 2 / lx && lx >= LEAST_PERSON_YEARS;
    return Number.isNaN(q) || disagrees ? lost[i] : q;
  });
}
