import { checkLevel, selectYears } from "../../demography/life-expectancy.js";
import { ageingRates } from "../../demography/observed/ageing-rate.js";
import { crudeRates } from "../../demography/observed/crude-rates.js";
import {
  type StandardisedRate,
  standardisedInterval,
  standardisedRate,
} from "../../demography/standard-populations.js";
import type { Resolvers } from "../generated/resolvers.js";

export type StandardisedRateParent = StandardisedRate;

export const observedRates: Resolvers = {
  ObservedMortality: {
    crudeRates: (source, { year, options }) => crudeRates(source.observed, year, source.conventions(options)),
    standardisedRate(source, { year, standard, ages, options }) {
      const { schedule, warnings } = source.observed.period(year, source.conventions(options));
      const rate = standardisedRate(schedule, standard, ages);
      return { ...rate, warnings: [...warnings, ...rate.warnings] };
    },
    ageingRates({ observed }, { years, ages }) {
      const schedules = selectYears(observed, years).map((year) => observed.period(year).schedule);
      return ageingRates(schedules, ages);
    },
  },
  StandardisedRate: {
    interval(rate, { level }) {
      checkLevel(level);
      return standardisedInterval(rate, level);
    },
  },
};
