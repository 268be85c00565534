import type { Warning } from "../../common/problem.js";
import {
  type CauseGroup,
  findCause,
  incompleteCauseWarnings,
  partition,
  type RecordedShare,
  seriesOfCause,
  totalOf,
} from "../../demography/causes/index.js";
import type { Conventions } from "../../demography/life-table/index.js";
import { digestOf } from "../computing/digest.js";
import type { Scope } from "../context/scope.js";
import { LoadedData } from "../data/datasets.js";
import { MortalitySource } from "../mortality/source.js";
import { type CauseOptions, listIn } from "./decrement.js";
import { type CauseSource, causeYearsOf, noCauses, registrationIn } from "./registration.js";

/** A cause's part in one observed year. Plain JSON; `shareMap` carries it onto any life table. */
export interface CauseInYear extends RecordedShare {
  readonly year: number;
  /** What the code stood for. */
  readonly group: CauseGroup;
}

interface CauseOrigin {
  readonly whole: MortalitySource;
  readonly code: string;
  readonly causes?: CauseOptions;
  readonly shares: readonly CauseInYear[];
}

const origins = new WeakMap<MortalitySource, CauseOrigin>();

/** `code` is read as by a decrement table's `cause`. */
export async function causeInYear(
  scope: Scope,
  source: CauseSource,
  { code, year, causes = {} }: { code: string; year: number; causes?: CauseOptions },
  conventions?: Conventions,
): Promise<CauseInYear> {
  const [list, { counts, counted, warnings }] = await Promise.all([
    listIn(scope, causes),
    registrationIn(scope, source, year, causes, conventions),
  ]);
  const { ages, end, rows } = counts;
  const selection = findCause(rows, partition(rows, list), code);
  return {
    year,
    group: selection.group,
    ages,
    end,
    part: totalOf(counts, selection.rows),
    total: totalOf(counts, rows),
    counted,
    warnings: [...warnings, ...incompleteCauseWarnings(rows, selection)],
  };
}

/** Observed mortality from one cause alone, in every year that has causes and rates. Models can be fitted to it. */
export async function causeMortality(
  scope: Scope,
  source: MortalitySource,
  request: { code: string; causes?: CauseOptions },
): Promise<MortalitySource> {
  const years = causeYearsOf(source).filter((year) => source.observed.years.includes(year));
  if (years.length === 0) throw noCauses(source, "in a year with death rates");
  const shares = await Promise.all(years.map((year) => causeInYear(scope, source, { ...request, year })));
  const own = mortalityOfShares(source, shares, request.causes ?? {});
  origins.set(own, { ...request, whole: source, shares });
  return own;
}

/** What a source from `causeMortality` was made of. */
export function causeOf(source: MortalitySource): CauseOrigin {
  const origin = origins.get(source);
  if (!origin) throw new Error("This mortality is not of one cause.");
  return origin;
}

/** What to know of how one cause was recorded in some years. One of each kind is enough. */
export function recordingWarnings(source: MortalitySource, years: readonly number[]): Warning[] {
  const all = causeOf(source).shares.flatMap(({ year, warnings }) => (years.includes(year) ? warnings : []));
  return [...new Map(all.map((warning) => [warning.code, warning])).values()];
}

export function mortalityOfShares(
  { population, observed, sex }: MortalitySource,
  shares: readonly CauseInYear[],
  options: CauseOptions,
): MortalitySource {
  const series = shares.flatMap(({ year, warnings, ...share }) => {
    const modelled = warnings.some((warning) => warning.code === "MODELLED_DATA");
    return seriesOfCause({ sex, year }, observed.period(year).schedule, share, modelled);
  });
  const digest = digestOf([population.digest, sex, shares.map(({ year, group }) => [year, group]), options]);
  const data = new LoadedData({ ...population, code: `${population.code} (${shares[0].group.code})`, digest }, series);
  return new MortalitySource(population, data, sex);
}
