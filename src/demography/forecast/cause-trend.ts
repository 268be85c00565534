import { Problem } from "../../common/problem.js";
import { sequence } from "../../numerics/arrays.js";
import { addSchedules } from "../core/schedule.js";
import { ObservedMortality } from "../observed/observed.js";
import type { CauseTrend } from "./cause-sum.js";
import { Forecast } from "./forecast.js";
import { makeForecast } from "./make.js";
import { type ForecastSpec, PATHS } from "./spec.js";

/** Ages are joined until they have this many deaths of the cause in a usual year. */
const FEWEST_DEATHS = 10;

/** Forecasts one cause, whose mortality stands as if it were all there is. */
export function causeTrend(cause: ObservedMortality, spec: ForecastSpec & { readonly origin: number }): CauseTrend {
  const { origin, to, models = [{ family: "LEE_CARTER" }], index } = spec;
  const known = cause.through(origin);
  const regroupAges = wellFilledAges(known);
  const own = models.map((model) => (regroupAges ? { ...model, regroupAges, openAge: undefined } : model));
  const forecast = makeForecast(known, { to, models: own, index, paths: PATHS.fewest });
  if (forecast.fitted.models.every(({ converged }) => converged)) return trendOf(forecast, origin);
  throw new Problem("NOT_CONVERGED", "Its own fit did not converge.");
}

export function trendOf(forecast: Forecast, origin: number): CauseTrend {
  const first = forecast.logRates(origin + 1);
  return {
    ages: forecast.fitted.models[0].grid.ages,
    changes: sequence(origin + 1, forecast.fitted.to).map((year) =>
      forecast.logRates(year).map((logRate, x) => logRate - first[x]),
    ),
  };
}

/** Undefined where the data's own intervals will do, or cannot be added up. */
function wellFilledAges(cause: ObservedMortality): number[] | undefined {
  const all = addSchedules(cause.years.map((year) => cause.period(year).schedule));
  if (!all?.counts) return undefined;
  const starts: number[] = [];
  let deaths = 0;
  for (let x = all.ages.length - 1; x >= 0; x--) {
    deaths += (all.counts.deaths[x] || 0) / cause.years.length;
    if (deaths < FEWEST_DEATHS) continue;
    starts.unshift(all.ages[x]);
    deaths = 0;
  }
  if (starts.length === 0) throw new Problem("TOO_FEW_DEATHS", `It has fewer than ${FEWEST_DEATHS} deaths a year.`);
  return starts.length === all.ages.length ? undefined : starts.with(0, all.ages[0]);
}
