import { last, sequence } from "../../numerics/arrays.js";
import { intervalHolding } from "../core/ages.js";
import { levelOfOpenRate, RISING_FROM } from "./closure/completion.js";
import { probabilityFromRate, rateFromProbability } from "./identities.js";
import { LAST_SINGLE_AGE, standardCurveRates } from "./standard-curve.js";
import { checkCovers, survivingShare } from "./survival.js";
import { type LifeTable, settingsOf, tabulate } from "./table.js";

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
  const settings = { ...settingsOf(table), ax: "MIDPOINT", suppliedAx: undefined, derivedAx } as const;
  return tabulate({ ages, mx, deaths: null, warnings, closure: method.closure }, settings);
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
function openIntervalRates({ ages, mx }: LifeTable): number[] {
  const openAge = last(ages);
  const level = levelOfOpenRate(openAge, last(mx));
  return level === null ? [last(mx)] : standardCurveRates(level, openAge);
}
