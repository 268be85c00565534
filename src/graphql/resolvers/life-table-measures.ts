import { checkLevel } from "../../common/limits.js";
import { within } from "../../common/problem.js";
import {
  annuityValue,
  type Contract,
  checkContractFits,
  checkPrevalence,
  checkWholeLife,
  curtateExpectancy,
  deathsUsed,
  healthyInterval,
  healthyLifeExpectancy,
  insuranceValue,
  Lifespan,
  type LifeTable,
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
        ? lifeExpectancyAt(wholeLife(table, age), age)
        : temporaryExpectancy(unabridged(table), { age, until }),
    lifeExpectancyInterval(table, { age, level }) {
      checkLevel(level);
      return samplingInterval(wholeLife(table, age), age, level);
    },
    healthyLifeExpectancy(table, { age, prevalence }) {
      within(["prevalence"], () => checkPrevalence(prevalence, age));
      return healthyLifeExpectancy(wholeLife(table, age), age, prevalence);
    },
    healthyLifeExpectancyInterval(table, { age, prevalence, level }) {
      checkLevel(level);
      within(["prevalence"], () => checkPrevalence(prevalence, age));
      return healthyInterval(wholeLife(table, age), age, prevalence, level);
    },
    deathsUsed: (table, { age }) => deathsUsed(unabridged(table), age),
    curtateExpectancy: (table, span) => curtateExpectancy(unabridged(table), span),
    probabilityOfSurviving: (table, span) => probabilityOfSurviving(unabridged(table), span),
    probabilityOfDying: (table, span) => probabilityOfDying(unabridged(table), span),
    lifespan: (table, { age }) => new Lifespan(wholeLife(table, age), age),
    annuity: (table, { terms }) => within(["terms"], () => annuityValue(covering(table, terms), terms)),
    insurance: (table, { terms }) => within(["terms"], () => insuranceValue(covering(table, terms), terms)),
  },
  Lifespan: {
    quantile: (lifespan, { share }) => lifespan.quantile(share),
  },
};

function wholeLife(table: LifeTable, age: number): LifeTable {
  checkWholeLife(table, age);
  return unabridged(table);
}

function covering(table: LifeTable, contract: Contract): LifeTable {
  checkContractFits(table, contract);
  return unabridged(table);
}
