import { invalid } from "../../common/problem.js";
import { partition, select, shareMap, totalOf } from "../../demography/causes/index.js";
import {
  type CauseForecast,
  type FittedForecast,
  Forecast,
  type ForecastSpec,
  trendOf,
} from "../../demography/forecast/index.js";
import { chargeForCauses, listIn } from "../causes/decrement.js";
import { mortalityOfShares } from "../causes/one-cause.js";
import { causeYearsOf, noCauses, registrationIn } from "../causes/registration.js";
import { yearOfShares } from "../causes/share-year.js";
import { Scope } from "../context/scope.js";
import { MortalitySource } from "../mortality/source.js";

export interface ByCause {
  /** The code of a cause list. */
  readonly list?: string;
  readonly scaled?: boolean;
}

const MOST_CAUSES = 30;

/** Adds a forecast of each cause of a list to one of all causes. */
export async function withCauseForecasts(
  scope: Scope,
  source: MortalitySource,
  forecast: FittedForecast,
  { byCause: { list, scaled = false }, ...request }: ForecastSpec & { readonly byCause: ByCause },
): Promise<FittedForecast> {
  const { origin, to, models } = forecast;
  const base = await registrationIn(scope, source, await yearOfShares(scope, source, origin), {});
  const { selections } = partition(base.counts.rows, await listIn(scope, { list }));
  if (selections.length > MOST_CAUSES) {
    throw invalid(
      `The list gives ${selections.length} causes, and at most ${MOST_CAUSES} are forecast. Name a shorter one.`,
      "byCause",
      "list",
    );
  }
  const years = causeYearsOf(source).filter((year) => year <= origin && source.observed.years.includes(year));
  if (years.length < 2) throw noCauses(source, `in two years with death rates up to ${origin}`);
  const registrations = await Promise.all(years.map((year) => registrationIn(scope, source, year, {})));
  const { grid } = models[0];
  const onGrid = shareMap(base.counts, totalOf(base.counts, base.counts.rows), {
    ...grid,
    weights: grid.ages.map(() => 1),
  });
  const ofAll = new Forecast(source.observed, forecast);
  const warnings = [...(forecast.warnings ?? [])];

  const parts: CauseForecast[] = [];
  for (const { group, rows } of selections) {
    const shares = await scope.budget.mapInTurns(registrations, ({ year, counts }) => {
      chargeForCauses(scope, { ...base, counts });
      const { ages, end } = counts;
      return {
        year,
        group,
        ages,
        end,
        part: totalOf(counts, select(counts.rows, group).rows),
        total: totalOf(counts, counts.rows),
        counted: 1,
        warnings: [],
      };
    });
    const { recipe } = mortalityOfShares(source, shares, {});
    const trend = await scope.services.computer.cached("trendOfCause", { recipe, spec: { ...request, origin, to } });
    if ("code" in trend) {
      warnings.push({
        code: "CAUSE_NOT_FORECAST",
        message: `${group.code} follows the forecast of all causes. ${trend.message}`,
      });
    }
    parts.push({
      group,
      shares: onGrid.sharesOf(totalOf(base.counts, rows)),
      trend: "code" in trend ? trendOf(ofAll, origin) : trend,
    });
  }
  return { ...forecast, warnings, causes: { scaled, parts } };
}
