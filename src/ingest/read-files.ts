import { checkName } from "../common/names.js";
import { attempt, type Fault, invalid, Problem, type Warning } from "../common/problem.js";
import { slotKey } from "../demography/core/index.js";
import { codesOverlooked, combine, type IncomingPopulation, isWanted } from "./combine.js";
import { type Member, Unpacker } from "./files/unpack.js";
import { bearsOn, type Guess } from "./guesses.js";
import { type FileContents, type ReadOptions, readFile, refused } from "./read-file.js";
import { holdsNoData, type Selection, type SourceFile, underFile } from "./source.js";

/** What a set of files holds; nothing, if there are faults. */
export interface Incoming<Kept> {
  readonly populations: readonly IncomingPopulation<Kept>[];
  /** The layout of each file. */
  readonly formats: readonly string[];
  readonly guesses: readonly Guess[];
  readonly warnings: readonly Warning[];
  readonly faults: readonly Fault[];
}

const NOTHING = { populations: [], formats: [], guesses: [], warnings: [] };

/** Reads the files of one import. `keep` gives a population's slots the form in which they are held. */
export function readSources<Kept>(
  files: readonly SourceFile[],
  selection: Selection,
  keep: ReadOptions<Kept>["keep"],
): Incoming<Kept> {
  // All are unpacked before any is read, so that the limit on their size stops the import before the work.
  const unpacker = new Unpacker();
  const unpacked: (readonly Member[] | Problem)[] = [];
  for (const [i, file] of files.entries()) {
    const members = attempt(() => membersOf(file, unpacker));
    if (members instanceof Problem && members.code === "TOO_LARGE")
      return { ...NOTHING, faults: [underFile(i, { ...members.toFault(), file: file.name })] };
    unpacked.push(members);
  }
  const options: ReadOptions<Kept> = { keep, wants: (place) => isWanted(place, selection) };
  const read = files.map((file, i) => readSource(file, unpacked[i], options));
  const faults = read.flatMap((members, i) =>
    members.flatMap((member) => member.faults.map((fault) => underFile(i, fault))),
  );
  if (faults.length > 0) return { ...NOTHING, faults };

  // One file may name what another gives only by its code, as WHO's table of countries does.
  const overlooked = codesOverlooked(read.flat(), selection);
  if (overlooked.length > 0)
    return readSources(files, { ...selection, only: [...(selection.only ?? []), ...overlooked] }, keep);

  const warnings = read.flat().flatMap((member) => member.warnings);
  const populations = attempt(() => combine(read.flat(), selection, warnings));
  if (populations instanceof Problem) return { ...NOTHING, faults: [populations.toFault()] };
  const formats = read.map((members) => [...new Set(members.flatMap((member) => member.format || []))].join(", "));
  return { populations, formats, guesses: guessesIn(read, populations), warnings, faults };
}

/** Each assumption, for each population that has figures from its file. */
function guessesIn<Kept>(
  read: readonly (readonly FileContents<Kept>[])[],
  populations: readonly IncomingPopulation<Kept>[],
): Guess[] {
  if (read.flat().every(({ assumptions }) => assumptions.length === 0)) return [];
  const owners = new Map(populations.flatMap(({ code, slots }) => slots.map((slot) => [slot, code] as const)));
  return read.flatMap((members, index) =>
    members.flatMap(({ name: file, assumptions, populations: parts }) =>
      parts.flatMap(({ slots, kept }) =>
        assumptions.flatMap((assumption) => {
          const resting = slots.filter(({ measure, byCause }) => !byCause && bearsOn(assumption, measure));
          const population = owners.get(kept[0]);
          return population === undefined || resting.length === 0
            ? []
            : { ...assumption, population, file, index, slots: resting.map(slotKey) };
        }),
      ),
    ),
  );
}

function membersOf(file: SourceFile, unpacker: Unpacker): Member[] {
  checkOptions(file);
  const found = unpacker.unpack(file.name, file.bytes);
  if (found.length === 0) throw new Problem("EMPTY_FILE", "The archive is empty.");
  return found;
}

function readSource<Kept>(
  file: SourceFile,
  members: readonly Member[] | Problem,
  options: ReadOptions<Kept>,
): FileContents<Kept>[] {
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
  if (file.cause !== undefined) checkName(file.cause, "The cause", "cause");
  if (file.probabilities && (file.measure ?? "RATE") !== "RATE")
    throw invalid(`probabilities are stored as rates, and measure is ${file.measure}. Leave one out.`, "probabilities");
  if (columns.length > 1000) throw invalid("columns can map 1000 columns.", "columns");
  if (file.censusDate !== undefined && (file.countDate ?? "CENSUS") !== "CENSUS") {
    throw invalid(
      `censusDate is the day of a census, and countDate is ${file.countDate}. Leave one out.`,
      "censusDate",
    );
  }
}
