import { clamp, groupBy } from "../../numerics/arrays.js";
import type { CauseGroup } from "../causes/lists.js";
import type { Graduation } from "../causes/reduction.js";
import type { Mortality } from "../mortality.js";
import { inRange } from "../range.js";
import { type AgeYearTable, readTable } from "./age-year-table.js";
import type { OneOf, Phased, Scale, Shock } from "./definition.js";

/** What a scenario multiplies the death rate of one year and age by, on the central path and on every other alike. */
export type RateFactor = (year: number, age: number) => number;

export interface CauseCut extends Phased {
  readonly cause: string;
  /** What the code stood for. Absent where the shares were stated. */
  readonly group?: CauseGroup;
  readonly reduction: number;
  readonly graduation?: Graduation;
  /** The cause's share of all deaths. */
  readonly shares: AgeYearTable;
}

/** Both sexes together, where each has adjustments of its own. */
export interface Blend {
  readonly female: readonly Adjustment[];
  readonly male: readonly Adjustment[];
  /** Men's share of all deaths. */
  readonly maleShares: AgeYearTable;
}

/** An adjustment with nothing left to look up or solve. Plain JSON, because scenarios store it. */
export type Adjustment = OneOf<{
  readonly scale: Scale;
  readonly shock: Shock;
  readonly cut: CauseCut;
  /** A factor for each age and year from the table's first on. */
  readonly factors: AgeYearTable;
  readonly blend: Blend;
}>;

type Base = Pick<Mortality, "years">;

export function factorOf(adjustments: readonly Adjustment[], base: Base): RateFactor {
  const cuts = adjustments.flatMap(({ cut }) => cut ?? []);
  const parts = adjustments.flatMap(({ scale, shock, factors, blend }) => {
    if (scale) return scaleFactor(scale, base);
    if (shock) return shockFactor(shock);
    if (factors) return (year: number, age: number) => (year < factors[0].year ? 1 : readTable(factors, year, age));
    return blend ? blendFactor(blend, base) : [];
  });
  if (cuts.length > 0) parts.push(cutsFactor(cuts, base));
  if (parts.length === 1) return parts[0];
  return (year, age) => parts.reduce((product, part) => product * part(year, age), 1);
}

/** How much of an adjustment is in force: 0 outside its reach, rising in equal steps to 1 in `fullBy`. */
export function strengthOf({ ages, years, fullBy }: Phased, base: Base): RateFactor {
  const from = years?.from ?? base.years[0];
  const to = years?.to ?? Infinity;
  const steps = Math.max(1, (fullBy ?? from) - from + 1);
  return (year, age) => (year > to || !inRange(age, ages) ? 0 : clamp((year - from + 1) / steps, 0, 1));
}

/** The share of a cause's deaths that is prevented. */
export function reductionOf(cut: CauseCut, base: Base): RateFactor {
  const strength = strengthOf(cut, base);
  return (year, age) => cut.reduction * strength(year, age);
}

/** Phased on the log scale, so that the rates move by the same percentage in each year. */
function scaleFactor(scale: Scale, base: Base): RateFactor {
  const strength = strengthOf(scale, base);
  const raised = rememberingLast((power) => scale.factor ** power);
  return (year, age) => raised(strength(year, age));
}

function shockFactor({ factor, year: start, duration, halfLife, ages }: Shock): RateFactor {
  const factorIn = rememberingLast((year) => {
    const sinceEnd = year - (start + duration - 1);
    return sinceEnd <= 0 ? factor : 1 + (factor - 1) * 2 ** (-sinceEnd / halfLife);
  });
  return (year, age) => (year < start || !inRange(age, ages) ? 1 : factorIn(year));
}

/** A year's ages ask for the same power one after another, and a power takes longer than a row of a life table. */
function rememberingLast(valueAt: (x: number) => number): (x: number) => number {
  const latest = { x: NaN, value: NaN };
  return (x) => {
    if (x !== latest.x) [latest.x, latest.value] = [x, valueAt(x)];
    return latest.value;
  };
}

/** Causes are parts of one rate, so cuts of different causes add up, while cuts of one cause compound. */
function cutsFactor(cuts: readonly CauseCut[], base: Base): RateFactor {
  const byCause = [...groupBy(cuts, (cut) => cut.cause).values()].map((group) =>
    group.map((cut) => ({ shares: cut.shares, reduction: reductionOf(cut, base) })),
  );
  return (year, age) => {
    let factor = 1;
    for (const group of byCause) {
      let left = 1;
      for (const { shares, reduction } of group) {
        const prevented = left * reduction(year, age);
        if (prevented > 0) factor -= prevented * readTable(shares, year, age);
        left -= prevented;
      }
    }
    return Math.max(0, factor);
  };
}

/** The both-sex rate is the sum of each sex's deaths over one exposure, so its factor is theirs weighted by deaths. */
function blendFactor({ female, male, maleShares }: Blend, base: Base): RateFactor {
  const [ofWomen, ofMen] = [factorOf(female, base), factorOf(male, base)];
  return (year, age) => {
    const factor = ofWomen(year, age);
    return factor + readTable(maleShares, year, age) * (ofMen(year, age) - factor);
  };
}
