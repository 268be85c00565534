import type { Warning } from "../../common/problem.js";
import { last } from "../../numerics/arrays.js";
import { ageLabel } from "../core/ages.js";
import type { ObservedMortality } from "../observed/observed.js";
import { otherSexOf } from "../observed/other-sex.js";
import { Forecast } from "./forecast.js";
import { forecastBy } from "./make.js";
import type { FittedForecast } from "./spec.js";

/** Men's rates must start clearly the higher, by this much in the log, for a reversal to be more than noise. */
const CLEAR_LEAD = 0.05;

/** Fits the same models to the other sex, and warns if men's rates go from above women's to below them. */
export function crossingWarnings(observed: ObservedMortality, forecast: FittedForecast): Warning[] {
  const other = otherSexOf(observed.through(forecast.origin));
  if (!other) return [];
  const [own, theirs] = [new Forecast(observed, forecast), forecastBy(other, forecast)];
  const [men, women] = observed.sex === "MALE" ? [own, theirs] : [theirs, own];
  const leadIn = (year: number): number[] => {
    const hers = women.logRates(year);
    return men.logRates(year).map((his, x) => his - hers[x]);
  };

  const wasAhead = leadIn(own.years[0]).map((lead) => lead > CLEAR_LEAD);
  for (const year of own.years) {
    const crossed = leadIn(year).findIndex((lead, x) => wasAhead[x] && lead < 0);
    if (crossed < 0) continue;
    const message = `Fitted separately, the sexes cross: in ${year} men's rate falls below women's at age ${ageLabel(last(forecast.models).grid, crossed)}. LI_LEE and the recommended method keep them together.`;
    return [{ code: "SEXES_CROSS", message }];
  }
  return [];
}
