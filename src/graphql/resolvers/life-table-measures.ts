import { checkLevel } from "../../common/limits.js";
import { within } from "../../common/problem.js";
import {
  annuityValue,
  curtateExpectancy,
  deathsUsed,
  insuranceValue,
  Lifespan,
  lifeExpectancyAt,
  probabilityOfDying,
  probabilityOfSurviving,
  samplingInterval,
  temporaryExpectancy,
  unabridged,
} from "../../demography/life-table/index.js";
import type { Resolvers } from "../generated/resolvers.js";

export const lifeTableMeasures: Resolvers = {
  LifeTable: {
    lifeExpectancy: (table, { age, until }) =>
      until === undefined
        ? lifeExpectancyAt(unabridged(table), age)
        : temporaryExpectancy(unabridged(table), { age, until }),
    lifeExpectancyInterval(table, { age, level }) {
      checkLevel(level);
      return samplingInterval(unabridged(table), age, level);
    },
    deathsUsed: (table, { age }) => deathsUsed(unabridged(table), age),
    curtateExpectancy: (table, span) => curtateExpectancy(unabridged(table), span),
    probabilityOfSurviving: (table, span) => probabilityOfSurviving(unabridged(table), span),
    probabilityOfDying: (table, span) => probabilityOfDying(unabridged(table), span),
    lifespan: (table, { age }) => new Lifespan(unabridged(table), age),
    annuity: (table, { terms }) => within(["terms"], () => annuityValue(unabridged(table), terms)),
    insurance: (table, { terms }) => within(["terms"], () => insuranceValue(unabridged(table), terms)),
  },
  Lifespan: {
    quantile: (lifespan, { share }) => lifespan.quantile(share),
  },
};
