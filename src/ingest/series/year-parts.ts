// Makes years of months and quarters. Deaths and births add up; people and rates never do.
import { type CountDate, describeSlot } from "../../demography/core/index.js";
import { groupBy, mean, sum } from "../../numerics/arrays.js";
import type { Age } from "../labels/ages.js";
import type { Notes } from "../notes.js";
import type { FileOptions } from "../source.js";
import { SMALL_COUNT } from "./absent-rows.js";
import { CellBuffer, keyOfSubject, type Subject, slotOf } from "./cell-buffer.js";
import type { Collector } from "./collector.js";

interface Joining {
  readonly parts: readonly CellBuffer[];
  readonly join: (values: readonly number[]) => number;
}

/** Replaces the buffers of months or quarters by those of their years, unless the years are given too. */
export function joinYearParts(collector: Collector, options: FileOptions): void {
  const owners = [...collector.places.values(), ...collector.parts.values()].map(({ buffers }) => buffers);
  const dividedIn = (buffers: Map<number, CellBuffer>): CellBuffer[] =>
    [...buffers.values()].filter(({ subject }) => subject.period.part);
  const yearOf = ({ subject: { period, measure } }: CellBuffer): string =>
    `${period.year} ${period.part?.perYear} ${measure}`;
  const covered = new Map(
    Array.from(groupBy(owners.flatMap(dividedIn), yearOf), ([year, parts]) => [year, countOfParts(parts)]),
  );
  // A file of one month in each year, with the day stated, has nothing to choose among.
  const isDated =
    Boolean(options.countDate ?? options.censusDate) && new Set(owners.flatMap(dividedIn).map(indexOf)).size === 1;

  for (const buffers of owners) {
    const divided = dividedIn(buffers);
    for (const { subject } of divided) buffers.delete(keyOfSubject(subject));
    for (const [key, all] of groupBy(divided, (buffer) => keyOfSubject(wholeOf(buffer)))) {
      if (buffers.has(key)) continue;
      // Quarters beside their months are subtotals.
      const parts = all.filter((buffer) => perYearOf(buffer) === perYearOf(all[0]));
      const joining =
        isDated && parts[0].subject.day
          ? { parts, join: mean }
          : joiningOf(parts, covered.get(yearOf(parts[0])) ?? 0, collector);
      if (joining) buffers.set(key, joined(wholeOf(parts[0]), joining));
    }
  }
}

function wholeOf({ subject }: CellBuffer): Subject {
  const { year, lastYear } = subject.period;
  return { ...subject, period: { year, lastYear } };
}

/** How many months or quarters some buffers give. An unknown month is none. */
function countOfParts(parts: readonly CellBuffer[]): number {
  return new Set(parts.map(indexOf).filter(Boolean)).size;
}

function meanCount(parts: readonly CellBuffer[]): number {
  return mean(parts.map((part) => sum(part.entries.map(({ value }) => value || 0))));
}

function joiningOf(parts: readonly CellBuffer[], coveredInFile: number, collector: Collector): Joining | undefined {
  const { notes, countsAt, hasPersonYears } = collector;
  const { measure, day } = parts[0].subject;
  const perYear = perYearOf(parts[0]);
  const unit = perYear === 4 ? "quarters" : "months";
  if (measure === "RATE") return skipped(parts[0], `are by ${unit}, and rates do not add up to a year's`, notes);
  if (measure === "DEATHS" || measure === "BIRTHS" || (measure === "EXPOSURE" && hasPersonYears)) {
    // A village may have no row for a month without deaths, so the whole file tells whether its year is complete.
    const own = countOfParts(parts);
    const covered = own < perYear && meanCount(parts) <= SMALL_COUNT ? coveredInFile : own;
    if (covered < perYear) return skipped(parts[0], `cover only ${covered} of the ${perYear} ${unit}`, notes);
    notes.say("YEAR_PARTS_ADDED", `The ${measure.toLowerCase()} of each year are the sum of its ${unit}.`);
    return { parts, join: sum };
  }

  const countDate = day?.countDate ?? "MID_YEAR";
  if (countDate === "MID_YEAR" && !countsAt && parts.length === perYear) {
    notes.say("YEAR_PARTS_AVERAGED", `The population of each year is the mean of its ${unit}, and not their sum.`);
    return { parts, join: mean };
  }
  const chosen = nearestTo(countDate, perYear, countsAt)
    .map((index) => parts.find((part) => indexOf(part) === index))
    .find(Boolean);
  if (!chosen)
    return skipped(parts[0], `have none of their ${unit} at ${countDate} (countDate chooses the day)`, notes);
  notes.say(
    "YEAR_PART_CHOSEN",
    `Of each year's ${unit}, number ${indexOf(chosen)} gives the population at ${countDate}. For another day, set countDate.`,
  );
  return { parts: [chosen], join: mean };
}

/** The months or quarters whose count may be that of a day, in order of preference. */
function nearestTo(countDate: CountDate, perYear: number, countsAt: Collector["countsAt"]): number[] {
  if (countDate === "YEAR_START") return countsAt === "END" ? [] : [1];
  if (countDate === "YEAR_END") return countsAt === "START" ? [] : [perYear];
  if (countDate === "CENSUS") return [];
  return [...(countsAt === "START" ? [] : [perYear / 2]), ...(countsAt === "END" ? [] : [perYear / 2 + 1])];
}

function joined(subject: Subject, { parts, join }: Joining): CellBuffer {
  // A row that comes twice in one month stays apart, to be refused or added like any repeat.
  const cells = new Map<string | null, Map<Age, { line: number; values: number[] }[]>>();
  for (const [cause, entries] of parts.flatMap((part) => [...part.entriesByCause()])) {
    const byAge = cells.get(cause) ?? new Map<Age, { line: number; values: number[] }[]>();
    cells.set(cause, byAge);
    for (const [age, same] of groupBy(entries, (entry) => entry.age)) {
      const repeats = byAge.get(age) ?? [];
      byAge.set(age, repeats);
      for (const [i, { line, value }] of same.entries()) (repeats[i] ??= { line, values: [] }).values.push(value);
    }
  }
  const whole = new CellBuffer(subject, parts[0].pool);
  for (const [cause, byAge] of cells)
    for (const [age, repeats] of byAge)
      for (const { line, values } of repeats) whole.add(cause, [age], [join(values)], line);
  return whole;
}

function skipped({ subject }: CellBuffer, reason: string, notes: Notes): undefined {
  notes.count(
    "PART_OF_YEAR_SKIPPED",
    () => `The figures for the ${describeSlot(slotOf(subject))} ${reason}, so they are not stored.`,
  );
  return undefined;
}

function indexOf({ subject }: CellBuffer): number {
  return subject.period.part?.index ?? 0;
}

function perYearOf({ subject }: CellBuffer): number {
  return subject.period.part?.perYear ?? 1;
}
