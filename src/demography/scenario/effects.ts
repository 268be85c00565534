import type { OneOf } from "../../common/one-of.js";
import { inRange } from "../../common/range.js";
import { groupBy } from "../../numerics/arrays.js";
import type { CauseGroup } from "../causes/lists.js";
import type { Graduation } from "../causes/reduction.js";
import type { Mortality } from "../mortality/mortality.js";
import { type AgeYearTable, readTable } from "./age-year-table.js";
import { type Extent, type Phased, type RateFactor, strengthOf } from "./extent.js";

export interface ScaleEffect extends Phased {
  readonly factor: number;
}

export interface ShockEffect extends Omit<Extent, "years"> {
  readonly factor: number;
  readonly year: number;
  readonly duration: number;
  readonly halfLife: number;
}

export interface CauseEffect extends Phased {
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
  readonly female: readonly Effect[];
  readonly male: readonly Effect[];
  /** Men's share of all deaths. */
  readonly maleShares: AgeYearTable;
}

interface Effects {
  readonly scale: ScaleEffect;
  readonly shock: ShockEffect;
  /** A factor for each age and year from the table's first on. */
  readonly factors: AgeYearTable;
  readonly blend: Blend;
  readonly cut: CauseEffect;
}

/** What an adjustment does to the rates, with nothing left to look up or solve. Plain JSON, because scenarios store it. */
export type Effect = OneOf<Effects>;

type Base = Pick<Mortality, "years">;

/** The factors that all the effects of one kind give. */
const FACTORS_OF: { readonly [Kind in keyof Effects]: (all: readonly Effects[Kind][], base: Base) => RateFactor[] } = {
  scale: (all, base) => all.map((scale) => scaleFactor(scale, base)),
  shock: (all) => all.map(shockFactor),
  factors: (all) => all.map((table) => (year, age) => (year < table[0].year ? 1 : readTable(table, year, age))),
  blend: (all, base) => all.map((blend) => blendFactor(blend, base)),
  cut: (all, base) => (all.length > 0 ? [cutsFactor(all, base)] : []),
};

/** The product of the effects' factors. */
export function factorOf(effects: readonly Effect[], base: Base): RateFactor {
  const ofKind = <Kind extends keyof Effects>(kind: Kind): RateFactor[] => {
    const all = effects.map((effect: Partial<Effects>) => effect[kind] as Effects[Kind] | undefined);
    return FACTORS_OF[kind](
      all.filter((each) => each !== undefined),
      base,
    );
  };
  const parts = (Object.keys(FACTORS_OF) as (keyof Effects)[]).flatMap(ofKind);
  if (parts.length === 1) return parts[0];
  return (year, age) => parts.reduce((product, part) => product * part(year, age), 1);
}

/** The share of a cause's deaths that is prevented. */
export function reductionOf(cut: CauseEffect, base: Base): RateFactor {
  const strength = strengthOf(cut, base);
  return (year, age) => cut.reduction * strength(year, age);
}

/** Phased on the log scale, so that the rates move by the same percentage in each year. */
function scaleFactor(scale: ScaleEffect, base: Base): RateFactor {
  const strength = strengthOf(scale, base);
  const raised = memoizeLast((power) => scale.factor ** power);
  return (year, age) => raised(strength(year, age));
}

function shockFactor({ factor, year: start, duration, halfLife, ages }: ShockEffect): RateFactor {
  const factorIn = memoizeLast((year) => {
    const sinceEnd = year - (start + duration - 1);
    return sinceEnd <= 0 ? factor : 1 + (factor - 1) * 2 ** (-sinceEnd / halfLife);
  });
  return (year, age) => (year < start || !inRange(age, ages) ? 1 : factorIn(year));
}

/**
 * Memoizes the last call. A year's ages ask for the same power in turn, and a power costs more than a row of a life
 * table.
 */
function memoizeLast(valueAt: (x: number) => number): (x: number) => number {
  const latest = { x: NaN, value: NaN };
  return (x) => {
    if (x !== latest.x) [latest.x, latest.value] = [x, valueAt(x)];
    return latest.value;
  };
}

/** Causes are parts of one rate, so cuts of different causes add up, while cuts of one cause compound. */
function cutsFactor(cuts: readonly CauseEffect[], base: Base): RateFactor {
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
