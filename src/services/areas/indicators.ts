import { type Fault, invalid, Problem, within } from "../../common/problem.js";
import { describeRange, type Range } from "../../common/range.js";
import {
  checkCause,
  checkIndicator,
  type Indicator,
  intervalOf,
  type RecordedShare,
} from "../../demography/causes/index.js";
import { type Sex, STANDARDS, type StandardPopulation } from "../../demography/core/index.js";
import { resolveConventions } from "../../demography/life-table/index.js";
import { type Answer, noAnswer } from "../../demography/mortality/index.js";
import { chunks, groupBy } from "../../numerics/arrays.js";
import type { CauseOptions } from "../causes/decrement.js";
import { causeInYear } from "../causes/one-cause.js";
import { inBatches } from "../computing/batches.js";
import { Scope } from "../context/scope.js";
import type { Population } from "../data/populations.js";
import { MortalitySource, observedMortality, type TableOptions } from "../mortality/source.js";
import { type YearValue, yearValues } from "../mortality/year-values.js";
import type { IndicatorQuery, Measurements } from "../tasks/areas.js";
import { POPULATIONS_PER_TASK, windowsOf } from "./read-windows.js";
import { withStandards } from "./smoothing.js";

/** An indicator as a caller names it: one of the four. Default: life expectancy at birth. */
export interface IndicatorSpec {
  readonly lifeExpectancy?: { readonly age: number };
  readonly deathRate?: { readonly age: number; readonly isOfOneAge?: boolean };
  readonly probabilityOfDying?: { readonly age: number; readonly until: number } & OfCause;
  readonly standardisedRate?: {
    readonly standard?: StandardPopulation;
    readonly ages?: Range;
  } & OfCause;
}

interface OfCause {
  readonly cause?: string;
  readonly causes?: CauseOptions;
}

export interface IndicatorRequest {
  readonly sex: Sex;
  readonly measure?: IndicatorSpec;
  readonly options?: TableOptions;
}

/** Each population's figure in each year. No population's failure is an error. */
export async function measureAll(
  scope: Scope,
  populations: readonly Population[],
  years: readonly number[],
  { sex, measure = {}, options }: IndicatorRequest,
): Promise<Measurements[]> {
  const indicator = indicatorOf(measure);
  const { cause: code, causes } = measure.probabilityOfDying ?? measure.standardisedRate ?? {};
  const cause = code === undefined ? undefined : { code, causes };
  if (cause) checkCause(cause.code, "measure");
  if (cause && options?.smoothing) {
    const message =
      "smoothing steadies the rates of all causes, and would leave a cause's share of them to chance. For a cause, use poolYears.";
    throw invalid(message, "options", "smoothing");
  }
  const found = new Map<Population, Measurements>();
  // Areas of one parent and level share a standard.
  const groups = groupBy(populations, ({ parentCode, level }) =>
    options?.smoothing ? JSON.stringify([parentCode, level]) : "",
  );
  await inBatches([...groups.values()], async (group) => {
    const full = await withStandards(scope, { population: group[0], sex, layers: {} }, options, years);
    const query = { sex, years, indicator, conventions: within(["options"], () => resolveConventions(full)) };
    // A window holds neither causes, nor the later deaths that extinct cohorts are rebuilt from.
    const fitsWindow = cause === undefined && query.conventions.oldAgeExposure === "REGISTERED";
    await inBatches(chunks(group, Math.ceil(POPULATIONS_PER_TASK / Math.sqrt(years.length))), async (some) => {
      const windows = fitsWindow
        ? await windowsOf(scope, some, { sex, years, poolYears: query.conventions.poolYears })
        : [];
      const quick =
        windows.length > 0 ? await scope.services.computer.run("indicatorsInWindows", { ...query, windows }) : [];
      const all = await Promise.all(
        some.map(async (population, i) => quick[i] ?? measureInFull(scope, population, query, cause)),
      );
      for (const [i, population] of some.entries()) found.set(population, all[i]);
    });
  });
  return populations.map((population) => found.get(population) ?? []);
}

export function describeIndicator({
  lifeExpectancy,
  deathRate,
  probabilityOfDying,
  standardisedRate,
}: IndicatorSpec = {}): string {
  const cause = (probabilityOfDying ?? standardisedRate)?.cause;
  const of = cause === undefined ? "" : ` of ${cause}`;
  if (deathRate) return `The death rate of the age interval that holds ${deathRate.age}, per person-year`;
  if (probabilityOfDying)
    return `The probability of dying${of} between ${probabilityOfDying.age} and ${probabilityOfDying.until}`;
  if (!standardisedRate) return `Life expectancy at ${lifeExpectancy?.age ?? 0}, in years`;
  const ages = standardisedRate.ages ? ` at ages ${describeRange(standardisedRate.ages)}` : "";
  return `The death rate${of}${ages} per person-year, standardised to ${standardisedRate.standard ?? "WHO_2000"}`;
}

/** One source's figure in each year, from all its data. */
export async function measureSource(
  scope: Scope,
  source: MortalitySource,
  query: IndicatorQuery,
  cause?: { code: string; causes?: CauseOptions },
): Promise<Measurements> {
  const shareIn = async (year: number): Promise<RecordedShare | Fault | null> => {
    if (!cause) return null;
    try {
      return await causeInYear(scope, source, { ...cause, year }, query.conventions);
    } catch (error) {
      if (error instanceof Problem) return error.toFault();
      throw error;
    }
  };
  const shares = cause && (await Promise.all(query.years.map(shareIn))).filter((share) => share !== null);
  return scope.services.computer.run("indicatorValues", { ...query, recipe: source.recipe, shares });
}

/** Measured figures as a series, with their sampling errors. */
export function measuredSeries(years: readonly number[], measurements: Measurements): YearValue[] {
  const results = measurements.map((each) => ("value" in each ? each.value : each));
  return yearValues(years, results, (statistic) =>
    Promise.resolve(
      measurements.map((each): Answer => {
        const interval = "value" in each && statistic.kind === "INTERVAL" && intervalOf(each, statistic.level);
        if (interval) return { figures: [interval.lower, interval.upper], method: "SAMPLING", warnings: each.warnings };
        const none = noAnswer("An observed figure has an interval only where counts of deaths stand behind it.");
        return { ...none, warnings: [...("value" in each ? each.warnings : []), ...none.warnings] };
      }),
    ),
  );
}

async function measureInFull(
  scope: Scope,
  population: Population,
  query: IndicatorQuery,
  cause?: { code: string; causes?: CauseOptions },
): Promise<Measurements> {
  return measureSource(scope, await observedMortality(scope, population, query.sex), query, cause);
}

function indicatorOf(spec: IndicatorSpec): Indicator {
  const { lifeExpectancy = { age: 0 }, deathRate, probabilityOfDying: dying, standardisedRate: rate } = spec;
  const indicator: Indicator = (deathRate && { kind: "DEATH_RATE", ...deathRate }) ??
    (dying && { kind: "PROBABILITY_OF_DYING", age: dying.age, until: dying.until }) ??
    (rate && { kind: "STANDARDISED_RATE", standard: STANDARDS[rate.standard ?? "WHO_2000"], ages: rate.ages }) ?? {
      kind: "LIFE_EXPECTANCY",
      ...lifeExpectancy,
    };
  within(["measure", ...Object.keys(spec)], () => checkIndicator(indicator));
  return indicator;
}
