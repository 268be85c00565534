import { last, sequence } from "../../numerics/arrays.js";
import { findRoot } from "../../numerics/roots.js";
import { intervalHolding } from "../ages.js";
import { probabilityFromRate, rateFromProbability } from "./identities.js";
import { checkCovers, survivingShare } from "./survival.js";
import { type LifeTable, recipeOf, tabulate } from "./table.js";

/** From this age on, a table's open rate is held constant. */
export const LAST_SINGLE_AGE = 110;

/** An open interval that starts between these ages is spread along a rising curve. */
const RISING_FROM = { lowest: 50, highest: 99 };
/** The usual yearly rise in the logit of old-age rates. */
const USUAL_RISE = 0.11;

/** The death rate at one completed age, inside a group or the open interval too. At `LAST_SINGLE_AGE`, that of all later life. */
export function rateAtAge(table: LifeTable, age: number): number {
  const { ages, ex } = table;
  checkCovers(table, Math.min(age, last(ages)));
  const i = intervalHolding(table, age);
  if (i === ages.length - 1) {
    const rates = openIntervalRates(table);
    return rates[Math.min(age - ages[i], rates.length - 1)];
  }
  return age === LAST_SINGLE_AGE ? 1 / ex[i] : closedRate(table, age);
}

/** The table on single ages, with an open interval that starts before 100 carried on to 110+. */
export function onSingleAges(table: LifeTable): LifeTable {
  const openAge = last(table.ages);
  const ages = sequence(table.ages[0], openAge > RISING_FROM.highest ? openAge : LAST_SINGLE_AGE);
  if (ages.length === table.ages.length) return table;
  const open = openIntervalRates(table);
  const mx = ages.map((age) =>
    age < openAge ? closedRate(table, age) : open[Math.min(age - openAge, open.length - 1)],
  );
  const { warnings, method } = table;
  const derivedAx = table.ages[1] === table.ages[0] + 1 ? [table.ax[0]] : [];
  const recipe = { ...recipeOf(table), ax: "MIDPOINT", suppliedAx: undefined, derivedAx } as const;
  return tabulate({ ages, mx, deaths: null, warnings, closure: method.closure }, recipe);
}

/** The probability of surviving each year of age from `age` on. The last one holds for ever. */
export function yearlySurvival(table: LifeTable, age: number): number[] {
  const { ages, qx } = table;
  const openAge = last(ages);
  checkCovers(table, Math.min(age, openAge));
  const survival: number[] = [];
  for (let x = age, i = intervalHolding(table, age); x < openAge; x++) {
    if (x === ages[i + 1]) i++;
    survival.push(ages[i + 1] - ages[i] === 1 ? 1 - qx[i] : survivalInGroup(table, i, x));
  }
  const rates = openIntervalRates(table);
  for (let k = Math.max(0, age - openAge); k < rates.length - 1; k++) {
    survival.push(1 - probabilityFromRate(rates[k], 0.5, 1));
  }
  // With half a year to live, as in a table whose survivors reach zero, nobody sees another birthday.
  survival.push(last(rates) >= 2 ? 0 : Math.exp(-last(rates)));
  return survival;
}

function closedRate(table: LifeTable, age: number): number {
  const i = intervalHolding(table, age);
  if (table.ages[i + 1] - table.ages[i] === 1) return table.mx[i];
  return rateFromProbability(1 - survivalInGroup(table, i, age), 0.5, 1);
}

function survivalInGroup(table: LifeTable, index: number, age: number): number {
  const alive = survivingShare(table, index, age);
  return alive > 0 ? survivingShare(table, index, age + 1) / alive : 0;
}

/**
 * Rates by single age from the open age on; the last holds for ever. They keep the table's life expectancy, but rise
 * along a Kannisto curve: a constant rate from 75 would kill too many early and leave too many centenarians.
 */
function openIntervalRates({ ages, mx, ex }: LifeTable): number[] {
  const openAge = last(ages);
  if (openAge < RISING_FROM.lowest || openAge > RISING_FROM.highest) return [last(mx)];
  const rises = sequence(0, LAST_SINGLE_AGE - openAge).map((years) => Math.exp(-USUAL_RISE * years));
  const ratesAt = (level: number): number[] => {
    const odds = Math.exp(-level);
    return rises.map((rise) => 1 / (1 + odds * rise));
  };
  const level = findRoot((each) => Math.log(expectancyOf(ratesAt(each)) / last(ex)), -8, 4);
  return level === null ? [last(mx)] : ratesAt(level);
}

function expectancyOf(rates: readonly number[]): number {
  let expectancy = 1 / last(rates);
  for (let i = rates.length - 2; i >= 0; i--) {
    const dying = probabilityFromRate(rates[i], 0.5, 1);
    expectancy = dying / 2 + (1 - dying) * (1 + expectancy);
  }
  return expectancy;
}
