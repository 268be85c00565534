import { Problem, type Warning } from "../../common/problem.js";
import { last, sum } from "../../numerics/arrays.js";
import { FEW_DEATHS } from "../core/schedule.js";
import type { LifeTable } from "./table.js";

/** Plausibility is judged from this age on. A younger table may be of one cause or of made-up numbers. */
const FIRST_JUDGED_AGE = 50;

/** A table of fewer deaths is refused if its people die, on average, after `OLDEST_MEAN_AGE`. */
const VERY_FEW_DEATHS = 10;
const OLDEST_MEAN_AGE = 95;

/** An upper bound on life expectancy at an age, well above that of any population. */
export function longestExpectancy(age: number): number {
  return Math.max(8, 100 - age);
}

export function isImplausible(age: number, expectancy: number): boolean {
  return age >= FIRST_JUDGED_AGE && expectancy > longestExpectancy(age);
}

export function spansLife({ ages }: LifeTable): boolean {
  return ages[0] < FIRST_JUDGED_AGE && last(ages) >= FIRST_JUDGED_AGE;
}

/** What to warn of in a finished table. One that chance alone has made absurd is refused. */
export function plausibilityWarnings(table: LifeTable): Warning[] {
  const { ages, ex, deaths, method } = table;
  const warnings: Warning[] = [];
  const total = deaths ? sum(deaths) : Infinity;
  if (total < VERY_FEW_DEATHS && spansLife(table) && ages[0] + ex[0] > OLDEST_MEAN_AGE) throw tooFewDeaths();
  if (total < FEW_DEATHS) {
    const message = `The table rests on ${Math.round(total)} ${Math.round(total) === 1 ? "death" : "deaths"}, so chance moves it by years. Pool years or areas.`;
    warnings.push({ code: "FEW_DEATHS", message });
  }
  const age = method.closure.fromAge;
  const expectancy = ex[ages.indexOf(age)];
  if (expectancy > longestExpectancy(age) && method.closure.stopsAt === undefined) {
    const message = `Life expectancy at ${age} comes to ${expectancy.toFixed(1)} years, beyond any known population's. Deaths may be missing, or ages overstated.`;
    warnings.push({ code: "OLD_AGE_RATES_IMPLAUSIBLE", message });
  }
  return warnings;
}

export function tooFewDeaths(ofWhat = ""): Problem {
  return new Problem(
    "TOO_FEW_DEATHS",
    `Too few old people died ${ofWhat}to tell how long they live. Add up several years with poolYears, or several areas.`,
  );
}
