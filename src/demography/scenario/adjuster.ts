import { type Graduation, reducedTable } from "../causes/reduction.js";
import { byInterval, type LifeTable, withRates } from "../life-table/table.js";
import type { Mortality } from "../mortality/mortality.js";
import { type Effect, factorOf } from "./effects.js";

/** Turns a year's table into the scenario's. Where nothing changes, it gives back the same table. */
export type Adjuster = (table: LifeTable, year: number) => LifeTable;

interface Factors {
  readonly ages: readonly number[];
  /** The share of the force of mortality that cause reductions leave. */
  readonly remaining: readonly number[];
  readonly rest: readonly number[];
}

/** Causes are reduced as a decrement table reduces them, so that the two agree; the other factors multiply the rates. */
export function adjusterOf(adjustments: readonly Effect[], base: Pick<Mortality, "years">): Adjuster {
  const whole = factorOf(adjustments, base);
  const cuts = cutsAmong(adjustments);
  const ofCuts = factorOf(cuts, base);
  const graduation = graduationOf(cuts);
  // A simulation asks for each year once for every path.
  const known = new Map<number, Factors>();
  const factorsIn = (year: number, table: LifeTable): Factors => {
    const { ages } = table;
    const found = known.get(year);
    if (found && found.ages.length === ages.length && found.ages.every((age, i) => age === ages[i])) return found;
    const remaining = cuts.length > 0 ? byInterval(table, (age) => ofCuts(year, age)) : ages.map(() => 1);
    const rest = byInterval(table, (age) => whole(year, age)).map((factor, i) =>
      remaining[i] > 0 ? factor / remaining[i] : 1,
    );
    known.set(year, { ages, remaining, rest });
    return { ages, remaining, rest };
  };

  return (table, year) => {
    const { remaining, rest } = factorsIn(year, table);
    const reduced = reducedTable(table, remaining, graduation);
    if (rest.every((factor) => factor === 1)) return reduced;
    const mx = reduced.mx.map((rate, i) => rate * rest[i]);
    return withRates(reduced, mx);
  };
}

function cutsAmong(adjustments: readonly Effect[]): Effect[] {
  return adjustments.flatMap(({ cut, blend }): Effect[] => {
    if (blend) return [{ blend: { ...blend, female: cutsAmong(blend.female), male: cutsAmong(blend.male) } }];
    return cut ? [{ cut }] : [];
  });
}

/** The graduation of the cause reductions, which are made in one step and so share one. */
function graduationOf([first]: readonly Effect[]): Graduation | undefined {
  return first?.blend ? graduationOf([...first.blend.female, ...first.blend.male]) : first?.cut?.graduation;
}
