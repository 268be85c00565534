import { checkLevel } from "../../common/limits.js";
import { selectYears } from "../../demography/mortality/index.js";
import { ageingRates, crudeRates, standardisedInterval, standardisedRateOf } from "../../demography/observed/index.js";
import type { Resolvers } from "../generated/resolvers.js";

export const observedRates: Resolvers = {
  ObservedMortality: {
    crudeRates: (source, { year, options }) => crudeRates(source.observed, year, source.conventions(options)),
    standardisedRate: (source, { year, standard, ages, options }) =>
      standardisedRateOf(source.observed, year, source.conventions(options), standard, ages),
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
