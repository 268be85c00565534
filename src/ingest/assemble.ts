import { Problem } from "../demography/problem.js";
import type { Series, SeriesIdentity } from "../demography/series.js";
import { describeSex } from "../demography/sex.js";
import { differences, last } from "../numerics/arrays.js";
import type { AgeGroup } from "./labels.js";
import type { SourceFile } from "./source.js";

export interface Entry {
  readonly age: AgeGroup | null;
  readonly value: number;
  readonly line: number;
}

type Aged = Entry & { readonly age: AgeGroup };

export interface Assembled {
  readonly series: Series;
  /** The highest age, where it was taken as open without the file or the admin saying so. */
  readonly assumedOpenAge: number | null;
  /** The first age that has no row. */
  readonly skippedAge: number | null;
}

/** Puts one series' rows in order of age, and works out where each interval ends. */
export function assemble(identity: SeriesIdentity, entries: readonly Entry[], file: SourceFile): Assembled {
  const aged = entries.filter((entry): entry is Aged => entry.age !== null).sort((a, b) => a.age.from - b.age.from);
  const unknown = entries.filter((entry) => entry.age === null);
  if (aged.length === 0) throw rowProblem("INVALID_ROW", identity, "has no row of known age", entries[0]);
  if (unknown.length > 1) throw rowProblem("DUPLICATE_ROW", identity, "has two rows of unknown age", unknown[1]);

  const step = regularStep(aged);
  const ages: number[] = [];
  const values: number[] = [];
  let skippedAge: number | null = null;
  for (const [i, entry] of aged.entries()) {
    const { from } = entry.age;
    ages.push(from);
    values.push(entry.value);
    const next = aged.at(i + 1);
    if (!next) break;
    const end = entry.age.end ?? Math.min(next.age.from, step === 1 || from >= 5 ? from + step : Infinity);
    if (next.age.from === from || next.age.from < end) {
      const [first, second] = [entry, next].sort((a, b) => a.line - b.line);
      throw rowProblem("DUPLICATE_ROW", identity, `covers age ${next.age.from} here and in line ${first.line}`, second);
    }
    for (let absent = end; absent < next.age.from; absent += step) {
      skippedAge ??= absent;
      ages.push(absent);
      values.push(NaN);
    }
  }

  const top = last(aged).age;
  const end = top.end ?? (file.lastAge === "CLOSED" ? top.from + (differences(ages).at(-1) ?? 1) : Infinity);
  const { sex, year, measure, countDate } = identity;
  const unknownAge = measure === "RATE" ? 0 : unknown[0]?.value || 0;
  return {
    series: {
      sex,
      year,
      measure,
      countDate,
      ...(identity.cause && { cause: identity.cause }),
      ...(countDate === "CENSUS" && { countedOn: file.censusDate }),
      ages,
      end: end === Infinity ? null : end,
      values,
      unknownAge,
      modelled: file.modelled ?? false,
    },
    assumedOpenAge: top.end === null && !file.lastAge ? top.from : null,
    skippedAge,
  };
}

export function describeSeries({ sex, year, measure }: SeriesIdentity): string {
  return `${describeSex(sex)} ${measure.toLowerCase()} of ${year}`;
}

/** Where nearly all ages are 1 or 5 apart, a longer jump is a row left out, and not a wider group. */
function regularStep(aged: readonly Aged[]): number {
  const jumps = differences(aged.map((entry) => entry.age.from));
  return [1, 5].find((step) => jumps.filter((jump) => jump === step).length >= 0.8 * jumps.length) ?? Infinity;
}

function rowProblem(code: string, identity: SeriesIdentity, fault: string, { line }: Entry): Problem {
  return new Problem(code, `The series of ${describeSeries(identity)} ${fault}.`, { line });
}
