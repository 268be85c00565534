import { attempt, type Fault, Problem, type Warning } from "../common/problem.js";
import { type FilledSlot, type Slot, slotKey } from "../demography/core/index.js";
import { asUtf8 } from "./files/text.js";
import type { Member } from "./files/unpack.js";
import type { ReadContext } from "./formats/format.js";
import type { Assumption } from "./guesses.js";
import { readText, readWorkbook } from "./read-sheets.js";
import { Collector, type PlaceLabel } from "./series/collector.js";
import { Judge } from "./series/judge.js";
import { convertLifeTables } from "./series/life-tables.js";
import { impliedParents } from "./series/parents.js";
import { settleParts } from "./series/parts.js";
import { RegionTotals } from "./series/region-totals.js";
import { SlotMaker } from "./series/slots.js";
import { joinYearParts } from "./series/year-parts.js";
import { type FileOptions, unsupported } from "./source.js";

export interface FilePopulation<Kept> extends PlaceLabel {
  /** A parent that the file does not name, and that holds only if it is imported too. */
  readonly impliedParent?: string;
  readonly slots: readonly Slot[];
  readonly kept: readonly Kept[];
}

/** What one text file or workbook holds. */
export interface FileContents<Kept> {
  readonly name: string;
  readonly format: string;
  /** All that it has, whether wanted or not. */
  readonly places: readonly PlaceLabel[];
  readonly populations: readonly FilePopulation<Kept>[];
  readonly assumptions: readonly Assumption[];
  readonly warnings: readonly Warning[];
  readonly faults: readonly Fault[];
}

export interface ReadOptions<Kept> {
  readonly wants: (place: PlaceLabel) => boolean;
  /** Each population's slots pass through this as soon as they are whole, so that a large file is never in memory as series. */
  readonly keep: (slots: readonly FilledSlot[]) => readonly Kept[];
}

export function readFile<Kept>(member: Member, options: FileOptions, reading: ReadOptions<Kept>): FileContents<Kept> {
  const { name } = member;
  const collector = new Collector();
  const job: ReadContext = {
    fileName: name.replace(/.*[\\/]/, ""),
    options,
    collector,
    wants: (code) => reading.wants({ code }),
  };
  const read = attempt(() => {
    const format = member.isWorkbook
      ? readWorkbook(member, job)
      : readText(asUtf8(member.bytes, options.encoding, collector.notes), job);
    if (collector.problems.length > 0) return { format, populations: [] };
    for (const { buffers } of [...collector.places.values(), ...collector.parts.values()])
      convertLifeTables(buffers, collector.notes);
    joinYearParts(collector, options);
    settleParts(collector, options);
    return { format, populations: populationsOf(job, reading) };
  });
  if (read instanceof Problem) collector.report(read);
  if (read instanceof Problem || collector.problems.length > 0)
    return refused(
      name,
      collector.problems.map((problem) => (collector.hasLines ? problem : withoutLine(problem))),
    );
  const places = [...collector.places.values()].map((place) => ({ code: place.code, name: place.name }));
  return {
    name,
    ...read,
    places,
    assumptions: collector.assumptions,
    warnings: collector.notes.warnings(`${name}: `),
    faults: [],
  };
}

function withoutLine({ code, message, place }: Problem): Problem {
  return new Problem(code, message.replace(/is here and in line \d+/, "comes twice"), { ...place, line: undefined });
}

export function refused(name: string, problems: readonly Problem[]): FileContents<never> {
  const faults = problems.map((problem) => ({ ...problem.toFault(), file: name }));
  return { name, format: "", places: [], populations: [], assumptions: [], warnings: [], faults };
}

function populationsOf<Kept>(
  { collector, options }: ReadContext,
  { wants, keep }: ReadOptions<Kept>,
): FilePopulation<Kept>[] {
  const places = [...collector.places.values()];
  const wanted = places.filter((place) => place.buffers.size > 0 && wants(place));
  const parents = impliedParents(places);
  const maker = new SlotMaker(collector, options);
  const judge = new Judge();
  const totals = new RegionTotals(places, (place) => place.parentCode ?? parents.get(place.code ?? ""));
  // One copy of each slot's name serves all the populations.
  const known = new Map<string, Slot>();
  const shared = ({ sex, year, measure, countDate, byCause }: Slot): Slot => {
    const slot = { sex, year, measure, countDate, byCause };
    const key = slotKey(slot);
    if (!known.has(key)) known.set(key, slot);
    return known.get(key) ?? slot;
  };
  const populations = wanted.map((place) => {
    const { buffers, ...label } = place;
    const parts = Array.from(maker.slotsOf(place), (slots) => {
      judge.see(slots);
      totals.see(place, slots);
      return { slots: slots.map(shared), kept: keep(slots) };
    });
    buffers.clear();
    const [slots, kept] = [parts.flatMap((part) => part.slots), parts.flatMap((part) => part.kept)];
    return { ...label, impliedParent: parents.get(place.code ?? ""), slots, kept };
  });
  if (collector.problems.length === 0) judge.decide(collector);
  totals.check(collector.notes);
  const filled = populations.filter((population) => population.slots.length > 0);
  if (filled.length > 0 || (wanted.length === 0 && places.length > 0) || collector.problems.length > 0) return filled;
  throw whyEmpty(collector.notes.warnings());
}

function whyEmpty(warnings: readonly Warning[]): Problem {
  if (warnings.some(({ code }) => code === "SERIES_WITHOUT_AGES"))
    return unsupported("The figures are for all ages together.");
  const unfinished = warnings.find(({ code }) => code === "PART_OF_YEAR_SKIPPED");
  if (unfinished) return new Problem("UNSUPPORTED_DATA", `${unfinished.message} Graunt stores whole years.`);
  const skipped = warnings.find(({ code }) => code === "ROWS_SKIPPED");
  return skipped ? unsupported(skipped.message) : new Problem("EMPTY_FILE", "Every figure in the file is missing.");
}
