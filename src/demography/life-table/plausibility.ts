import { Problem, type Warning } from "../../common/problem.js";
import { last, sum } from "../../numerics/arrays.js";
import { FEW_DEATHS } from "../core/schedule.js";
import type { LifeTable } from "./table.js";

/** Plausibility is judged from this age on. A younger table may be of one cause or of made-up numbers. */
const FIRST_JUDGED_AGE = 50;

/** A table of fewer deaths is refused if its people die, on average, after `OLDEST_MEAN_AGE`. */
const VERY_FEW_DEATHS = 10;
const OLDEST_MEAN_AGE = 95;
/** The highest credible life expectancy at one infant death rate. No year of 28 countries or of Türkiye's provinces reaches it. */
const HIGHEST = { infantRate: 0.002, FEMALE: 88.8, MALE: 83.8, TOTAL: 86.3 };
const YEARS_PER_TENFOLD = 5;
const SPREAD_OF_LIFESPANS = 15;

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
  return [...warnings, ...missingDeathWarnings(table)];
}

/** Warns of a life expectancy that no fully registered population has had beside so high an infant death rate. */
function missingDeathWarnings({ ages, mx, ex, deaths, sex, method }: LifeTable): Warning[] {
  if (!deaths || ages[1] !== 1 || last(ages) < FIRST_JUDGED_AGE || method.closure.stopsAt !== undefined) return [];
  // Both figures are moved two standard errors towards the usual, so that chance warns of nothing.
  const infantRate = mx[0] * (1 - 2 / Math.sqrt(deaths[0]));
  const expectancy = ex[0] - (2 * SPREAD_OF_LIFESPANS) / Math.sqrt(sum(deaths));
  const highest = HIGHEST[sex] - YEARS_PER_TENFOLD * Math.log10(infantRate / HIGHEST.infantRate);
  if (!(infantRate > HIGHEST.infantRate && expectancy > highest)) return [];
  const message = `Life expectancy comes to ${ex[0].toFixed(1)} years, far more than is usual with ${(1000 * mx[0]).toFixed(1)} infant deaths per 1,000. Deaths may be under-registered, or of a smaller area than the population. A model life table needs only the infant mortality.`;
  return [{ code: "DEATHS_SEEM_INCOMPLETE", message }];
}

export function tooFewDeaths(ofWhat = ""): Problem {
  return new Problem(
    "TOO_FEW_DEATHS",
    `Too few old people died ${ofWhat}to tell how long they live. Add up several years with poolYears, or several areas.`,
  );
}
