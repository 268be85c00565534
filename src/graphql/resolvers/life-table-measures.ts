import { checkLevel, samplingInterval } from "../../demography/life-expectancy.js";
import { unabridged } from "../../demography/life-table/abridge.js";
import { annuityValue, insuranceValue } from "../../demography/life-table/annuities.js";
import { Lifespan } from "../../demography/life-table/lifespan.js";
import {
  curtateExpectancy,
  probabilityOfDying,
  probabilityOfSurviving,
  temporaryExpectancy,
} from "../../demography/life-table/probabilities.js";
import { deathsUsed } from "../../demography/life-table/sampling-error.js";
import { lifeExpectancyAt } from "../../demography/life-table/survival.js";
import { within } from "../../demography/problem.js";
import type { Resolvers } from "../generated/resolvers.js";

export type LifespanParent = Lifespan;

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
