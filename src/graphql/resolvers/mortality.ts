import { widthAt } from "../../demography/core/index.js";
import { selectYears } from "../../demography/mortality/index.js";
import { last } from "../../numerics/arrays.js";
import { withStandards } from "../../services/areas/smoothing.js";
import { cohortTableOf, rateSurfaceOf } from "../../services/mortality/life-tables.js";
import { quantityOverYears } from "../../services/mortality/quantities.js";
import type { Resolvers } from "../generated/resolvers.js";
import { finiteOrNull } from "../values.js";

export const mortality: Resolvers = {
  Mortality: {
    __resolveType({ layers }) {
      if (layers.forecast) return "Forecast";
      return layers.adjustments ? "AdjustedMortality" : "ObservedMortality";
    },
    cohortLifeTable: (source, { options, ...cohort }, scope) => cohortTableOf(scope, source, cohort, options),
    rates: (source, ranges, scope) => rateSurfaceOf(scope, source, ranges),
    years: (source) => source.mortality.years,
    lifeTable(source, { year = last(selectYears(source.mortality)), options }, scope) {
      if (!options?.smoothing) return source.lifeTable(year, options);
      return withStandards(scope, source, options, [year]).then((full) => source.lifeTable(year, full));
    },
    lifeExpectancy: (source, { age, ...rest }, scope) =>
      quantityOverYears(scope, source, { kind: "LIFE_EXPECTANCY", age, basis: "PERIOD" }, rest),
  },
  ObservedMortality: {
    observations(source, { year, options }) {
      const { schedule } = source.observed.period(year, source.conventions(options));
      return schedule.ages.map((age, i) => ({
        age,
        width: widthAt(schedule, i),
        deaths: finiteOrNull(schedule.counts?.deaths[i]),
        exposure: finiteOrNull(schedule.counts?.exposure[i]),
        mx: finiteOrNull(schedule.mx[i]),
      }));
    },
  },
};
