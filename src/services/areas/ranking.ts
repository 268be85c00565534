import { checkBetween } from "../../common/limits.js";
import { type Fault, invalid } from "../../common/problem.js";
import { changeBetween, intervalOf, type Measured } from "../../demography/causes/index.js";
import { describeSex } from "../../demography/core/index.js";
import { Scope } from "../context/scope.js";
import { getPopulation, MOST_CHOSEN, type Population } from "../data/populations.js";

import { type Choice, choosePopulations, type GatheredWarning, gatherWarnings, type Omitted } from "./choice.js";
import { describeIndicator, type IndicatorRequest, measureAll } from "./indicators.js";

export interface RankingRequest extends Choice, IndicatorRequest {
  readonly year: number;
  /** Ranks the change since this year. */
  readonly since?: number;
  readonly first: number;
  readonly lowestFirst: boolean;
}

export interface RankingRow extends Measured {
  readonly population: Population;
  readonly rank: number;
  /** Worked out only if it is asked for. */
  parentValue(): Promise<number | null>;
}

export interface Ranking {
  readonly rows: readonly RankingRow[];
  readonly totalCount: number;
  readonly description: string;
  readonly omitted: readonly Omitted[];
  readonly warnings: readonly GatheredWarning[];
}

const YEARS = [1, 9999] as const;

export async function rank(scope: Scope, request: RankingRequest): Promise<Ranking> {
  const { year, since, first, lowestFirst } = request;
  checkBetween(first, [0, MOST_CHOSEN], "first");
  checkBetween(year, YEARS, "year");
  checkBetween(since, YEARS, "since");
  if (since !== undefined && since >= year) throw invalid(`since is ${since}; it must be before ${year}.`, "since");
  const figuresOf = async (
    populations: readonly Population[],
    { options, measure }: Pick<IndicatorRequest, "options" | "measure">,
  ): Promise<(Measured | Fault)[]> => {
    const measureIn = async (each: number): Promise<(Measured | Fault)[]> =>
      (await measureAll(scope, populations, [each], { ...request, options, measure })).flat();
    const [latest, earlier] = await Promise.all([measureIn(year), since === undefined ? null : measureIn(since)]);
    return latest.map((later, i) => {
      const before = earlier?.[i];
      if (!before || !("value" in later)) return later;
      return "value" in before ? changeBetween(before, later) : before;
    });
  };

  const chosen = await choosePopulations(scope, request);
  const figures = await figuresOf(chosen.populations, request);
  const [measured, omitted]: [(Measured & { population: Population })[], Omitted[]] = [[], [...chosen.omitted]];
  chosen.populations.forEach((population, i) => {
    const figure = figures[i];
    if ("value" in figure) measured.push({ ...figure, population });
    else omitted.push({ code: population.code, population, reason: figure });
  });
  measured.sort((a, b) => (lowestFirst ? 1 : -1) * (a.value - b.value));

  let parents: Promise<Map<string | null, number | null>> | undefined;
  const measureParents = async (): Promise<Map<string | null, number | null>> => {
    const codes = [...new Set(measured.slice(0, first).flatMap(({ population }) => population.parentCode ?? []))];
    const records = await Promise.all(codes.map((code) => getPopulation(scope, { code })));
    const { options, measure } = request;
    // A smoothed table has single ages, so the parent's rate must be of one age too.
    const deathRate = options?.smoothing && measure?.deathRate && { ...measure.deathRate, isOfOneAge: true };
    const own = await figuresOf(records, {
      options: { ...options, smoothing: undefined },
      measure: deathRate ? { deathRate } : measure,
    });
    return new Map(own.map((figure, i) => [codes[i], "value" in figure ? figure.value : null]));
  };
  let place = 0;
  const rows = measured.slice(0, first).map((row, i) => {
    if (row.value !== measured[i - 1]?.value) place = i + 1;
    const parentValue = async (): Promise<number | null> =>
      (await (parents ??= measureParents())).get(row.population.parentCode) ?? null;
    return { ...row, rank: place, parentValue };
  });
  const when = since === undefined ? `in ${year}` : `the change from ${since} to ${year}`;
  return {
    rows,
    totalCount: measured.length,
    description: `${describeIndicator(request.measure)}: ${describeSex(request.sex)}, ${when}.`,
    omitted,
    warnings: gatherWarnings(chosen.warnings, measured),
  };
}

/** Where the row's interval lies beside its parent's figure, which is taken as known. */
export async function againstParent(row: RankingRow, level: number): Promise<"HIGHER" | "LOWER" | "SIMILAR" | null> {
  const [interval, parent] = [intervalOf(row, level), await row.parentValue()];
  if (!interval || parent === null) return null;
  if (interval.lower > parent) return "HIGHER";
  return interval.upper < parent ? "LOWER" : "SIMILAR";
}
