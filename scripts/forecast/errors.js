// A forecast's errors in the log rates, by years ahead and age group.
import { detailsFrom } from "../../dist/demography/models/families/convergence/details.js";
import { centralRates } from "../../dist/demography/models/families/convergence/projection.js";
import { sensitivitiesOf } from "../../dist/demography/models/families/improvement-rates/uncertainty.js";
import { sequence, sum } from "../../dist/numerics/arrays.js";
import { GRID } from "./countries.js";

const LONGEST_HORIZON = 25;
export const GROUPS = [[0], sequence(1, 4), ...sequence(5, 95, 5).map((age) => sequence(age, age + 4))];

/** How many years of a case's future are used, when no outcome after `lastYear` is known. */
export function horizonOf({ state, deaths }, lastYear) {
  return Math.min(LONGEST_HORIZON, deaths[0].length, lastYear - state.origin);
}

/** For each year ahead: the deaths that the forecast expected by age, and each group's log of actual over expected. */
export function errorsOf({ state, deaths, exposure }, constants, horizon) {
  const ratesAhead = centralRates(GRID, state.start, detailsFrom(state, constants));
  return sequence(1, horizon).map((ahead) => {
    const expected = ratesAhead(ahead).map((logRate, x) => Math.exp(logRate) * exposure[x][ahead - 1]);
    const errors = GROUPS.map((ages) => {
      let [actual, usual] = [0.5, 0.5];
      for (const x of ages) {
        actual += deaths[x][ahead - 1];
        usual += expected[x];
      }
      return Math.log(actual / usual);
    });
    return { ahead, expected, errors };
  });
}

/** The years of life expectancy that a unit error in each group costs. */
export function groupSensitivities({ start }) {
  const byAge = sensitivitiesOf(GRID, start);
  return GROUPS.map((ages) => sum(ages.map((x) => byAge[x])));
}

export function groupMeans(values) {
  return GROUPS.map((ages) => sum(ages.map((x) => values[x])) / ages.length);
}
