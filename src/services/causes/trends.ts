import type { Fault } from "../../common/problem.js";
import type { Range } from "../../common/range.js";
import { checkIndicator, type Indicator, type Measured } from "../../demography/causes/index.js";
import { selectYears } from "../../demography/mortality/index.js";
import { sum } from "../../numerics/arrays.js";
import { measuredSeries, measureSource } from "../areas/indicators.js";
import { Scope } from "../context/scope.js";
import { MortalitySource, type TableOptions } from "../mortality/source.js";
import type { YearValue } from "../mortality/year-values.js";
import { causeOf } from "./one-cause.js";

/** One cause's indicator in each year. */
export async function causeSeries(
  scope: Scope,
  source: MortalitySource,
  indicator: Indicator,
  request: { years?: Range; options?: TableOptions },
): Promise<YearValue[]> {
  checkIndicator(indicator);
  const { whole, code, causes } = causeOf(source);
  const years = selectYears(source.observed, request.years);
  const query = { sex: source.sex, years, indicator, conventions: whole.conventions(request.options) };
  return measuredSeries(years, await measureSource(scope, whole, query, { code, causes }));
}

/** One cause's deaths at all ages in each year. A year that lacks the deaths of some age has no value. */
export function causeDeaths(source: MortalitySource, range?: Range): YearValue[] {
  const { observed } = source;
  const years = selectYears(observed, range);
  const counts = years.map((year): Measured | Fault => {
    const { ages, counts: given } = observed.period(year).schedule;
    if (!given) return { code: "COUNTS_NEEDED", message: `${year} has rates but no counts.` };
    const { deaths, exposure } = given;
    const gap = ages.find((_, i) => Number.isNaN(deaths[i]) && exposure[i] !== 0);
    if (gap !== undefined) return { code: "INCOMPLETE_DATA", message: `${year} lacks the deaths at age ${gap}.` };
    const value = Number(sum(deaths.filter(Boolean)).toPrecision(14));
    const { counted = 1, warnings = [] } = causeOf(source).shares.find((share) => share.year === year) ?? {};
    return { value, sampling: { kind: "GAMMA", variance: value / counted, largestWeight: 1 / counted }, warnings };
  });
  return measuredSeries(years, counts);
}
