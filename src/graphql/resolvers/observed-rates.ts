import { checkLevel } from "../../common/limits.js";
import { selectYears } from "../../demography/mortality/index.js";
import {
  ageingRates,
  crudeRates,
  ratioInterval,
  standardisedInterval,
  standardisedRateOf,
} from "../../demography/observed/index.js";
import { decrementTable } from "../../services/causes/decrement.js";
import { causeOf } from "../../services/causes/one-cause.js";
import { causeDeaths, causeSeries } from "../../services/causes/trends.js";
import {
  causeRateIn,
  mortalityRatioOf,
  standardisedSeries,
  standardOf,
} from "../../services/mortality/standardisation.js";
import type { Resolvers } from "../generated/resolvers.js";

export const observedRates: Resolvers = {
  ObservedMortality: {
    crudeRates: (source, { year, options }) => crudeRates(source.observed, year, source.conventions(options)),
    standardisedRate: async (source, request, scope) =>
      standardisedRateOf(
        source.observed,
        request.year,
        source.conventions(request.options),
        await standardOf(scope, request),
        request.ages,
      ),
    mortalityRatio: (source, request, scope) => mortalityRatioOf(scope, source, request),
    ageingRates({ observed }, { years, ages }) {
      const schedules = selectYears(observed, years).map((year) => observed.period(year).schedule);
      return ageingRates(schedules, ages);
    },
  },
  Mortality: {
    standardisedRates: (source, request, scope) => standardisedSeries(scope, source, request),
  },
  CauseMortality: {
    async standardisedRate(source, { year, options, ...request }, scope) {
      const { whole, code, causes } = causeOf(source);
      const view = await decrementTable(scope, whole, { year, options, causes });
      return causeRateIn(scope, { ...view, cause: view.decrement.cause(code) }, request);
    },
    async standardisedRates(source, request, scope) {
      const standard = await standardOf(scope, request);
      return causeSeries(scope, source, { kind: "STANDARDISED_RATE", standard, ages: request.ages }, request);
    },
    probabilityOfDying: (source, { age, until, ...request }, scope) =>
      causeSeries(scope, source, { kind: "PROBABILITY_OF_DYING", age, until }, request),
    deaths: (source, { years }) => causeDeaths(source, years),
  },
  MortalityRatio: {
    interval(ratio, { level }) {
      checkLevel(level);
      return ratioInterval(ratio, level);
    },
  },
  StandardisedRate: {
    interval(rate, { level }) {
      checkLevel(level);
      return standardisedInterval(rate, level);
    },
  },
};
