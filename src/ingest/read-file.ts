import { quote } from "../demography/names.js";
import { attempt, type Fault, Problem, type Warning } from "../demography/problem.js";
import { describeSlot, type FilledSlot, type Slot, slotKey } from "../demography/series.js";
import { groupBy } from "../numerics/arrays.js";
import { delimitedSheet } from "./files/delimited.js";
import { type Sheet, topRows } from "./files/sheet.js";
import { decode } from "./files/text.js";
import type { Member } from "./files/unpack.js";
import { workbookSheets } from "./files/workbook.js";
import type { Job } from "./formats/format.js";
import { anyTable, PUBLISHERS } from "./formats/index.js";
import { fold } from "./labels/words.js";
import { listed } from "./notes.js";
import { Collector, type PlaceLabel } from "./series/collector.js";
import { impliedParents } from "./series/parents.js";
import { SlotMaker } from "./series/slots.js";
import { checkRegions, countOf, type SlotCount } from "./series/totals.js";
import { type FileOptions, needs, unsupported } from "./source.js";

export interface FilePopulation<Kept> extends PlaceLabel {
  /** A parent that the file does not name, and that holds only if it is imported too. */
  readonly impliedParent?: string;
  readonly slots: readonly Kept[];
}

/** What one text file or workbook holds. */
export interface FileContents<Kept> {
  readonly name: string;
  readonly format: string;
  /** All that it has, whether wanted or not. */
  readonly places: readonly PlaceLabel[];
  readonly populations: readonly FilePopulation<Kept>[];
  readonly warnings: readonly Warning[];
  readonly faults: readonly Fault[];
}

export interface Wishes<Kept> {
  readonly wants: (place: PlaceLabel) => boolean;
  /** Each slot passes through this as soon as it is whole, so that a large file is never in memory as series. */
  readonly keep: (slot: FilledSlot) => Kept;
}

/** A sheet or a member of an archive with such a fault holds something else, and is passed over if others can be read. */
export const HOLDS_NO_DATA = ["UNKNOWN_FORMAT", "UNSUPPORTED_DATA", "EMPTY_FILE", "MISSING_COLUMN", "NO_SUCH_COLUMN"];

export function readFile<Kept extends Slot>(
  member: Member,
  options: FileOptions,
  wishes: Wishes<Kept>,
): FileContents<Kept> {
  const { name } = member;
  const collector = new Collector();
  const job: Job = {
    fileName: name.replace(/.*[\\/]/, ""),
    options,
    collector,
    wants: (code) => wishes.wants({ code }),
  };
  const read = attempt(() => {
    const format = member.isWorkbook
      ? readWorkbook(member, job)
      : readSheet(delimitedSheet(decode(member.bytes, options.encoding, collector.notes)), job);
    return { format, populations: collector.problems.length > 0 ? [] : populationsOf(job, wishes) };
  });
  if (read instanceof Problem) collector.report(read);
  const faults = collector.problems.map((problem) => ({ ...problem.toFault(), file: name }));
  if (read instanceof Problem || faults.length > 0)
    return { name, format: "", places: [], populations: [], warnings: [], faults };
  const places = [...collector.places.values()].map((place) => ({ code: place.code, name: place.name }));
  return { name, ...read, places, warnings: collector.notes.warnings(`${name}: `), faults };
}

function readSheet(sheet: Sheet, job: Job): string {
  const top = topRows(sheet);
  const format = PUBLISHERS.find((each) => each.recognises(top, job.fileName)) ?? anyTable;
  format.read(sheet, top, job);
  return format.name;
}

function readWorkbook({ bytes }: Member, job: Job): string {
  const { collector } = job;
  const chosen = chosenSheets(workbookSheets(bytes), job.options);
  // A publisher's workbook explains itself on sheets that have tables of their own.
  const publisher = PUBLISHERS.find(
    (each) => each.holdsFigures && chosen.some((sheet) => each.recognises(topRows(sheet), job.fileName)),
  );
  const sheets = chosen.filter((sheet) => publisher?.holdsFigures?.(sheet.name) ?? true);
  const formats: string[] = [];
  const passed = new Map<string, Problem>();
  for (const sheet of sheets) {
    const earlier = collector.problems.length;
    const format = attempt(() => readSheet(sheet, job));
    const inSheet = ({ code, message, place }: Problem): Problem =>
      new Problem(code, `Sheet ${quote(sheet.name)}: ${message}`, place);
    collector.problems.push(...collector.problems.splice(earlier).map(inSheet));
    if (!(format instanceof Problem)) formats.push(format);
    else if (HOLDS_NO_DATA.includes(format.code)) passed.set(sheet.name, inSheet(format));
    else throw inSheet(format);
  }
  const reasons = [...passed.values()];
  if (formats.length === 0)
    throw (
      reasons.find(({ code }) => code === "UNSUPPORTED_DATA") ??
      reasons.at(-1) ??
      new Problem("EMPTY_FILE", "The workbook has no sheets.")
    );
  if (passed.size > 0)
    collector.notes.say("SHEETS_SKIPPED", `No figures were read from the sheets ${listed([...passed.keys()])}.`);
  return formats[0];
}

function chosenSheets(all: readonly Sheet[], { sheets }: FileOptions): readonly Sheet[] {
  const absent = sheets?.find((name) => !all.some((sheet) => fold(sheet.name) === fold(name)));
  if (absent !== undefined)
    throw needs(
      "sheets",
      "INVALID_INPUT",
      `There is no sheet ${quote(absent)}, only ${listed(all.map(({ name }) => name))}.`,
    );
  return all.filter((sheet) => sheets?.some((name) => fold(name) === fold(sheet.name)) ?? true);
}

function populationsOf<Kept>({ collector, options }: Job, { wants, keep }: Wishes<Kept>): FilePopulation<Kept>[] {
  const places = [...collector.places.values()];
  const wanted = places.filter((place) => place.piles.size > 0 && wants(place));
  const parents = impliedParents(places);
  const maker = new SlotMaker(collector, options);
  const counts = new Map<string | null, Map<string, SlotCount>>();
  const populations = wanted.map((place) => {
    const { piles, ...label } = place;
    const slots = maker.slotsOf(place);
    piles.clear();
    const counted = slots.filter((slot) => !slot.byCause && slot.measure !== "RATE");
    counts.set(
      place.code,
      new Map(counted.map((slot) => [slotKey(slot), { count: countOf(slot), description: describeSlot(slot) }])),
    );
    return { ...label, impliedParent: parents.get(place.code ?? ""), slots: slots.map(keep) };
  });

  for (const [parent, regions] of groupBy(places, (place) => place.parentCode ?? parents.get(place.code ?? ""))) {
    const whole = parent === undefined ? undefined : counts.get(parent);
    if (parent && whole)
      checkRegions(
        parent,
        whole,
        regions.map(({ code }) => counts.get(code) ?? new Map<string, SlotCount>()),
        collector.notes,
      );
  }
  const filled = populations.filter((population) => population.slots.length > 0);
  if (filled.length > 0 || (wanted.length === 0 && places.length > 0) || collector.problems.length > 0) return filled;
  const lacksAges = collector.notes.warnings().some(({ code }) => code === "SERIES_WITHOUT_AGES");
  throw lacksAges
    ? unsupported("The figures are for all ages together.")
    : new Problem("EMPTY_FILE", "Every figure in the file is missing.");
}
