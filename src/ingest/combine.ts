import { checkName, isPrintable, quote } from "../common/names.js";
import { invalid, Problem, type Warning } from "../common/problem.js";
import { describeSlot, type Slot, slotKey } from "../demography/core/index.js";
import { fold } from "./labels/words.js";
import { listed } from "./notes.js";
import type { FileContents } from "./read-file.js";
import type { PlaceLabel } from "./series/collector.js";
import type { Selection } from "./source.js";

export interface IncomingPopulation<Kept> {
  readonly code: string;
  /** Omitted where the files give none. */
  readonly name?: string;
  readonly parentCode?: string;
  readonly level?: string;
  /** Empty when the files give only its name. */
  readonly slots: readonly Kept[];
}

const LONGEST_LEVEL = 100;

type Files<Kept = unknown> = readonly FileContents<Kept>[];

export function isWanted(place: PlaceLabel, { only }: Selection): boolean {
  return !only || place.code === null || only.some((wish) => isCalled(place, wish));
}

/** The codes that are wanted by their name in one file, and were passed over in another. */
export function codesOverlooked(files: Files, selection: Selection): string[] {
  const places = files.flatMap((file) => file.places);
  const wanted = new Set(places.flatMap((place) => (isWanted(place, selection) ? place.code : [])));
  const passed = places.filter((place) => wanted.has(place.code) && !isWanted(place, selection));
  return [...new Set(passed.flatMap(({ code }) => code ?? []))];
}

/** Joins the files' series by population, under the codes that they are to be stored as. */
export function combine<Kept>(
  files: Files<Kept>,
  selection: Selection,
  warnings: Warning[],
): IncomingPopulation<Kept>[] {
  const { population } = selection;
  checkOnly(files, selection);
  const codes = codesIn(files);
  if (population !== undefined) checkSingle(files, population, warnings);
  const names = new Map(
    files.flatMap((file) => file.places.flatMap(({ code, name }) => (code && name ? [[code, name] as const] : []))),
  );

  const taken = new Set(codes);
  const leftOut = new Set(
    files.flatMap((file) => file.places.flatMap(({ code }) => (code && !taken.has(code) ? code : []))),
  );

  const joined = new Map<string, IncomingPopulation<Kept>>();
  const origins = new Map<string, Origin[]>();
  for (const file of files) {
    for (const part of file.populations) {
      const code = population ?? part.code ?? borrowedCode(file.name, codes, warnings);
      checkName(code, "The population's code", "population");
      origins.set(code, claimed(origins.get(code) ?? [], { file: file.name, slots: part.slots }, code));
      const earlier = joined.get(code);
      const implied = population === undefined && taken.has(part.impliedParent ?? "") ? part.impliedParent : undefined;

      joined.set(code, {
        code,
        name: names.get(part.code ?? "") ?? earlier?.name ?? ownCodeAsName(part, code),
        parentCode:
          (leftOut.has(part.parentCode ?? "") ? undefined : part.parentCode) ?? earlier?.parentCode ?? implied,
        level:
          earlier?.level ?? (part.level && isPrintable(part.level) ? part.level.slice(0, LONGEST_LEVEL) : undefined),
        slots: [...(earlier?.slots ?? []), ...part.kept],
      });
    }
  }
  if (joined.size > 0) return [...joined.values()];
  const named = [...names].filter(([code, name]) => isWanted({ code, name }, selection));
  if (named.length === 0)
    throw new Problem("EMPTY_FILE", "The files hold no figures for the populations that were asked for.");
  return named.map(([code, name]) => ({ code, name, slots: [] }));
}

/** A file's own code as the population's name, if it reads as one: "France" does, and "3400" does not. */
function ownCodeAsName({ code }: PlaceLabel, storedAs: string): string | undefined {
  return code !== null && code !== storedAs && /\p{L}/u.test(code) ? code : undefined;
}

function isCalled({ code, name }: PlaceLabel, wish: string): boolean {
  return code === wish || (name !== undefined && fold(name) === fold(wish));
}

function checkOnly(files: Files, { only }: Selection): void {
  if (only?.length === 0) throw invalid("only is empty. Name a population, or leave it out to take them all.", "only");
  const places = files.flatMap((file) => file.places);
  const absent = only?.find((wish) => !places.some((place) => isCalled(place, wish)));
  if (absent === undefined) return;
  const codes = [...new Set(places.flatMap(({ code }) => code ?? []))];
  throw invalid(`The files hold no population ${quote(absent)}, only ${listed(codes) || "unnamed ones"}.`, "only");
}

/** Publishers have their own codes for one population, so files may differ; one file may not hold two. */
function checkSingle(files: Files, population: string, warnings: Warning[]): void {
  const mixed = files.find((file) => file.populations.length > 1);
  if (mixed) {
    const message = `${mixed.name} holds ${listed(codesIn([mixed]))}, which cannot all be stored as ${quote(population)}. Choose one with only.`;
    throw invalid(message, "population");
  }
  const codes = codesIn(files);
  if (codes.length > 1) {
    warnings.push({
      code: "POPULATIONS_JOINED",
      message: `The files are of ${listed(codes)}, which are stored together as ${quote(population)}.`,
    });
  }
}

function borrowedCode(file: string, codes: readonly string[], warnings: Warning[]): string {
  if (codes.length !== 1) {
    const message = "The file does not say which population it is of. Set population to the code to store it under.";
    throw new Problem("POPULATION_NEEDED", message, { file, field: ["population"] });
  }
  warnings.push({
    code: "POPULATION_ASSUMED",
    message: `${file} names no population, and is taken to be of ${codes[0]}, like the other files.`,
  });
  return codes[0];
}

/** The slots that one file has for a population. */
interface Origin {
  readonly file: string;
  readonly slots: readonly Slot[];
}

/** Adds an origin to the earlier ones, none of which may fill the same slot. */
function claimed(earlier: readonly Origin[], origin: Origin, code: string): Origin[] {
  const keys = new Set(earlier.length > 0 ? origin.slots.map(slotKey) : []);
  for (const { file, slots } of earlier) {
    const slot = slots.find((each) => keys.has(slotKey(each)));
    if (!slot) continue;
    const message = `${file} also holds the ${describeSlot(slot)} for ${code}. Import one of them.`;
    throw new Problem("DUPLICATE_SERIES", message, { file: origin.file });
  }
  return [...earlier, origin];
}

function codesIn(files: Files): string[] {
  return [...new Set(files.flatMap((file) => file.populations.flatMap(({ code }) => code ?? [])))];
}
