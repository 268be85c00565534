import { invalid, within } from "../../common/problem.js";
import type { Range } from "../../common/range.js";
import {
  type AgeValues,
  type Cause,
  checkAgeValues,
  standardisedRateOfCause,
  totalOf,
} from "../../demography/causes/index.js";
import {
  type AgeStandard,
  type Sex,
  STANDARDS,
  type StandardPopulation,
  standardFrom,
} from "../../demography/core/index.js";
import { standardWeights } from "../../demography/life-table/index.js";
import { checkQuantity, selectYears } from "../../demography/mortality/index.js";
import {
  type MortalityRatio,
  mortalityRatio,
  pooledYears,
  type StandardisedRate,
  standardOfPeople,
} from "../../demography/observed/index.js";
import { dot } from "../../numerics/arrays.js";
import { measuredSeries, measureSource } from "../areas/indicators.js";
import { withStandards } from "../areas/smoothing.js";
import type { DecrementView } from "../causes/decrement.js";
import { under } from "../context/outcome.js";
import { Scope } from "../context/scope.js";
import { dataOf, getPopulation } from "../data/populations.js";
import { quantitySeries } from "./quantities.js";
import { MortalitySource, observedMortality, type TableOptions } from "./source.js";
import type { YearValue } from "./year-values.js";

/** A named standard, or in its place one of the caller's. */
export interface StandardRequest {
  readonly standard: StandardPopulation;
  readonly customStandard?: {
    readonly weights?: AgeValues;
    readonly population?: { readonly code: string; readonly year: number; readonly sex?: Sex };
  };
  readonly ages?: Range;
}

export interface RatioRequest {
  readonly year: number;
  readonly standard?: string;
  readonly standardYear?: number;
  readonly options?: TableOptions;
}

export async function standardOf(
  scope: Scope,
  { standard, customStandard = {} }: StandardRequest,
): Promise<AgeStandard> {
  const { weights, population } = customStandard;
  if (weights) {
    return within(["customStandard", "weights"], () => {
      checkAgeValues(weights);
      return standardFrom(weights.ages, weights.values);
    });
  }
  if (!population) return STANDARDS[standard];
  const { code, year, sex = "TOTAL" } = population;
  const { dataset } = await dataOf(
    scope,
    await getPopulation(scope, { code }).catch(under("customStandard", "population")),
  );
  return within(["customStandard", "population"], () => standardOfPeople(dataset, sex, year));
}

/** Observed years by their counts, and the others by their life tables. */
export async function standardisedSeries(
  scope: Scope,
  source: MortalitySource,
  request: StandardRequest & { years?: Range; options?: TableOptions },
): Promise<YearValue[]> {
  const rate = { kind: "STANDARDISED_RATE", standard: await standardOf(scope, request), ages: request.ages } as const;
  const quantity = { ...rate, age: 0 } as const;
  checkQuantity(quantity);
  const years = selectYears(source.mortality, request.years);
  const { forecast, adjustments } = source.layers;
  const counted = adjustments?.length ? [] : years.filter((year) => year <= (forecast?.origin ?? Infinity));
  const others = years.slice(counted.length);
  const options = await withStandards(scope, source, request.options, counted);
  const query = { sex: source.sex, years: counted, indicator: rate, conventions: source.conventions(options) };
  return [
    ...(counted.length > 0 ? measuredSeries(counted, await measureSource(scope, source, query)) : []),
    ...(others.length > 0 ? await quantitySeries(scope, source, { quantity, years: others, options }) : []),
  ];
}

/** One cause's rate in a decrement table. The causes' rates add up to that of all causes. */
export async function causeRateIn(
  scope: Scope,
  { decrement, conventions, counted, cause }: DecrementView & { readonly cause: Cause },
  request: StandardRequest,
): Promise<StandardisedRate> {
  const standard = await standardOf(scope, request);
  const { table, registration } = decrement;
  if (!counted) {
    const weights = standardWeights(table, standard, request.ages);
    return {
      value: dot(
        weights,
        table.mx.map((rate, i) => rate * cause.shares[i]),
      ),
      sampling: null,
      warnings: [...decrement.warnings, ...decrement.warningsOf(cause)],
    };
  }
  const { counts } = registration;
  return standardisedRateOfCause(
    counted.observed,
    { year: counted.year, conventions, standard, ages: request.ages },
    {
      ages: counts.ages,
      end: counts.end,
      part: totalOf(counts, cause.rows),
      total: totalOf(counts, counts.rows),
      counted: registration.counted,
      warnings: [...registration.warnings, ...decrement.warningsOf(cause)],
    },
  );
}

export async function mortalityRatioOf(
  scope: Scope,
  source: MortalitySource,
  request: RatioRequest,
): Promise<MortalityRatio> {
  const { population, observed, sex } = source;
  const { year, standard: code = population.parentCode, standardYear } = request;
  if (code === null)
    throw invalid(`${population.code} has no parent to be compared with. Name a standard.`, "standard");
  const conventions = source.conventions(request.options);
  const standard = await observedMortality(scope, await getPopulation(scope, { code }).catch(under("standard")), sex);
  const yearly = { ...conventions, poolYears: 1, regroupAges: null };
  return mortalityRatio(observed, pooledYears(year, conventions), (each) =>
    standard.observed.period(standardYear ?? each, yearly),
  );
}
