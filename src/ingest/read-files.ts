import { attempt, type Fault, invalid, Problem, type Warning } from "../common/problem.js";
import type { FilledSlot, Slot } from "../demography/core/index.js";
import { codesOverlooked, combine, type IncomingPopulation, isWanted } from "./combine.js";
import { Unpacker } from "./files/unpack.js";
import type { Guess } from "./guesses.js";
import { type FileContents, type ReadOptions, readFile, refused } from "./read-file.js";
import { holdsNoData, type Selection, type SourceFile } from "./source.js";

/** What a set of files holds; nothing, if there are faults. */
export interface Incoming<Kept> {
  readonly populations: readonly IncomingPopulation<Kept>[];
  /** The layout of each file. */
  readonly formats: readonly string[];
  readonly guesses: readonly Guess[];
  readonly warnings: readonly Warning[];
  readonly faults: readonly Fault[];
}

/** Reads the files of one import. `keep` gives each slot the form in which it is to be held. */
export function readSources<Kept extends Slot>(
  files: readonly SourceFile[],
  selection: Selection,
  keep: (slot: FilledSlot) => Kept,
): Incoming<Kept> {
  const unpacker = new Unpacker();
  const options: ReadOptions<Kept> = { keep, wants: (place) => isWanted(place, selection) };
  const read = files.map((file) => readSource(file, unpacker, options));
  const faults = read.flatMap((members, i) =>
    members
      .flatMap((member) => member.faults)
      .map((fault) =>
        fault.field?.length
          ? { ...fault, field: ["files", `${i}`, ...fault.field] }
          : { ...fault, field: ["files", `${i}`] },
      ),
  );
  const nothing = { populations: [], formats: [], guesses: [], warnings: [] };
  if (faults.length > 0) return { ...nothing, faults };

  // One file may name what another gives only by its code, as WHO's table of countries does.
  const overlooked = codesOverlooked(read.flat(), selection);
  if (overlooked.length > 0)
    return readSources(files, { ...selection, only: [...(selection.only ?? []), ...overlooked] }, keep);

  const warnings = read.flat().flatMap((member) => member.warnings);
  const populations = attempt(() => combine(read.flat(), selection, warnings));
  if (populations instanceof Problem) return { ...nothing, faults: [populations.toFault()] };
  const formats = read.map((members) => [...new Set(members.flatMap((member) => member.format || []))].join(", "));
  return { populations, formats, guesses: [], warnings, faults };
}

function readSource<Kept extends Slot>(
  file: SourceFile,
  unpacker: Unpacker,
  options: ReadOptions<Kept>,
): FileContents<Kept>[] {
  const members = attempt(() => {
    checkOptions(file);
    const found = unpacker.unpack(file.name, file.bytes);
    if (found.length === 0) throw new Problem("EMPTY_FILE", "The archive is empty.");
    return found;
  });
  if (members instanceof Problem) return [refused(file.name, [members])];
  const contents = members.map((member) => readFile(member, file, options));
  if (contents.every((each) => each.faults.length > 0)) return contents;
  return contents.map((each) => {
    const [fault] = each.faults;
    if (!fault || !holdsNoData(fault)) return each;
    return {
      ...each,
      faults: [],
      warnings: [{ code: "FILE_SKIPPED", message: `${each.name} is not read. ${fault.message}` }],
    };
  });
}

function checkOptions({ year, columns = [], ...file }: SourceFile): void {
  for (const option of ["ratePer", "countUnit"] as const) {
    const value = file[option] ?? 1;
    if (!(value >= 1 && value <= 1e9))
      throw invalid(`${option} is ${value}; give a number such as 1000, from 1 to 1e9.`, option);
  }
  if (year !== undefined && !(Number.isInteger(year) && year >= 1500 && year < 2300))
    throw invalid(`The year is ${year}; years run from 1500 to 2299.`, "year");
  if (columns.length > 1000) throw invalid("columns can map 1000 columns.", "columns");
  if (file.censusDate !== undefined && (file.countDate ?? "CENSUS") !== "CENSUS") {
    throw invalid(
      `censusDate is the day of a census, and countDate is ${file.countDate}. Leave one out.`,
      "censusDate",
    );
  }
}
