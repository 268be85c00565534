import { checkRange, inRange, type Range } from "../../common/range.js";
import { describeSex } from "../../demography/core/index.js";
import { readYearsWithDeaths } from "../../store/series-windows.js";
import { Scope } from "../context/scope.js";
import type { Population } from "../data/populations.js";
import type { YearValue } from "../mortality/year-values.js";
import { type Choice, choosePopulations, type GatheredWarning, gatherWarnings, type Omitted } from "./choice.js";
import { describeIndicator, type IndicatorRequest, measureAll, measuredSeries } from "./indicators.js";

export interface TrendsRequest extends Choice, IndicatorRequest {
  readonly years?: Range;
}

export interface PopulationTrends {
  readonly years: readonly number[];
  readonly series: readonly { readonly population: Population; readonly values: readonly YearValue[] }[];
  readonly description: string;
  readonly omitted: readonly Omitted[];
  readonly warnings: readonly GatheredWarning[];
}

/** One indicator over the years, for many populations. All series have the same years. */
export async function populationTrends(scope: Scope, request: TrendsRequest): Promise<PopulationTrends> {
  checkRange(request.years, "years");
  const { populations, ...chosen } = await choosePopulations(scope, request);
  const years = (
    await readYearsWithDeaths(
      scope.services.database,
      populations.map(({ code }) => code),
    )
  ).filter((year) => inRange(year, request.years));
  // The answer is charged later, but a request for too much should fail before the work.
  scope.budget.spendCost((populations.length * years.length) / 10);
  const all = years.length > 0 ? await measureAll(scope, populations, years, request) : [];
  const omitted = [...chosen.omitted];
  const answered = populations.flatMap((population, i) => {
    const own = all[i] ?? [];
    const measured = own.filter((each) => "value" in each);
    if (measured.length > 0)
      return { population, values: measuredSeries(years, own), warnings: measured.flatMap(({ warnings }) => warnings) };
    const reason = own.findLast((each) => "message" in each) ?? {
      code: "NO_DATA",
      message: `${population.code} has no figures in those years.`,
    };
    omitted.push({ code: population.code, population, reason });
    return [];
  });
  const description = `${describeIndicator(request.measure)}: ${describeSex(request.sex)}.`;
  return { years, series: answered, description, omitted, warnings: gatherWarnings(chosen.warnings, answered) };
}
