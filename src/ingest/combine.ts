import { checkName, quote } from "../demography/names.js";
import { attempt, type Fault, invalid, Problem, type Warning } from "../demography/problem.js";
import { type Series, seriesKey } from "../demography/series.js";
import { describeSeries } from "./assemble.js";
import type { FileContents, FilePopulation } from "./read-file.js";
import type { Selection } from "./source.js";

export interface IncomingPopulation {
  readonly code: string;
  /** Omitted where the files give none. */
  readonly name?: string;
  readonly parentCode?: string;
  readonly series: readonly Series[];
}

/** What a set of files holds; nothing, if there are faults. */
export interface Incoming {
  readonly populations: readonly IncomingPopulation[];
  readonly warnings: readonly Warning[];
  readonly faults: readonly Fault[];
}

/** Joins the files' series by population, under the codes that they are to be stored as. */
export function combine(files: readonly FileContents[], selection: Selection): Incoming {
  const faults = files.flatMap((file) => file.faults);
  if (faults.length > 0) return { populations: [], warnings: [], faults };
  const warnings = files.flatMap((file) => file.warnings);
  const populations = attempt(() => join(select(files, selection), selection, warnings));
  if (populations instanceof Problem) return { populations: [], warnings: [], faults: [populations.toFault()] };
  return { populations, warnings, faults };
}

function select(files: readonly FileContents[], { only }: Selection): readonly FileContents[] {
  if (!only) return files;
  if (only.length === 0) throw invalid("only is empty. Name a population, or leave it out to take them all.", "only");
  const codes = codesIn(files);
  const absent = only.find((code) => !codes.includes(code));
  if (absent !== undefined)
    throw invalid(`The files hold no population ${quote(absent)}, only ${listed(codes)}.`, "only");
  return files.map((file) => ({
    ...file,
    populations: file.populations.filter(({ code }) => code === null || only.includes(code)),
  }));
}

function join(files: readonly FileContents[], { population }: Selection, warnings: Warning[]): IncomingPopulation[] {
  const codes = codesIn(files);
  if (population !== undefined && codes.length > 1) {
    const message = `The files hold ${listed(codes)}, which cannot all be stored as ${quote(population)}. Choose one with only.`;
    throw invalid(message, "population");
  }

  const joined = new Map<string, IncomingPopulation>();
  const origins = new Map<string, string>();
  for (const file of files) {
    for (const part of file.populations) {
      const code = population ?? part.code ?? borrowedCode(file, codes, warnings);
      checkName(code, "The population's code", "population");
      for (const series of part.series) claim(origins, code, series, file);
      joined.set(code, merged(code, joined.get(code), part));
    }
  }
  return [...joined.values()];
}

function merged(code: string, earlier: IncomingPopulation | undefined, part: FilePopulation): IncomingPopulation {
  return {
    code,
    name: part.name ?? earlier?.name ?? (part.code === code ? undefined : (part.code ?? undefined)),
    parentCode: part.parentCode ?? earlier?.parentCode,
    series: [...(earlier?.series ?? []), ...part.series],
  };
}

function borrowedCode({ name }: FileContents, codes: readonly string[], warnings: Warning[]): string {
  if (codes.length !== 1) {
    const message = "The file does not say which population it is of. Set population to the code to store it under.";
    throw new Problem("POPULATION_NEEDED", message, { file: name, field: ["population"] });
  }
  const message = `${name} names no population, and is taken to be of ${codes[0]}, like the other files.`;
  warnings.push({ code: "POPULATION_ASSUMED", message });
  return codes[0];
}

function claim(origins: Map<string, string>, code: string, series: Series, { name }: FileContents): void {
  const key = `${seriesKey(series)} ${code}`;
  const other = origins.get(key);
  if (other !== undefined) {
    const message = `${other} also holds the ${describeSeries(series)} for ${code}. Import one of them.`;
    throw new Problem("DUPLICATE_SERIES", message, { file: name });
  }
  origins.set(key, name);
}

function codesIn(files: readonly FileContents[]): string[] {
  return [...new Set(files.flatMap((file) => file.populations.flatMap(({ code }) => code ?? [])))];
}

function listed(codes: readonly string[]): string {
  const shown = codes.slice(0, 10).map(quote).join(", ") || "unnamed ones";
  return codes.length > 10 ? `${shown} and ${codes.length - 10} more` : shown;
}
