import { percent } from "../../common/numbers.js";
import { distinctWarnings, invalid, Problem, type Warning, within } from "../../common/problem.js";
import { checkRange, inRange, type Range } from "../../common/range.js";
import { groupBy, last, sum } from "../../numerics/arrays.js";
import { intervalHolding } from "../core/ages.js";
import { onDataAges } from "../life-table/closure/completion.js";
import { checkReaches } from "../life-table/possible.js";
import { atAge } from "../life-table/survival.js";
import { byInterval, type LifeTable } from "../life-table/table.js";
import { type CauseCounts, type CauseRow, totalOf } from "./counts.js";
import type { ReducedMortality } from "./gains.js";
import { findCause, incompleteCauseWarnings, type Partition, partition, type Selection, select } from "./grouping.js";
import type { CauseGroup, CauseList } from "./lists.js";
import { checkEnoughLeft, openGainWarnings } from "./plausibility.js";
import { type Graduation, reducedTable } from "./reduction.js";
import type { Registration } from "./registration.js";
import { deathsIn, type ShareMap, shareMap } from "./shares.js";
import type { Tally } from "./tally.js";
import { childrenOf } from "./tree.js";

/** What a scenario has done to a cause: its rates were multiplied by this, at each single age. */
export interface CauseFactor {
  readonly group: CauseGroup;
  factorAt(age: number): number;
}

export interface ReducedCause {
  readonly code: string;
  /** The share of the cause's force of mortality that goes. Default: all. */
  readonly reduction?: number;
  readonly ages?: Range;
}

export interface DecrementInput {
  readonly table: LifeTable;
  readonly registration: Registration;
  readonly tally: Tally;
  readonly list?: CauseList;
  readonly graduation?: Graduation;
  readonly factors?: readonly CauseFactor[];
  readonly warnings?: readonly Warning[];
}

/** One cause or group of causes within a table. */
export interface Cause extends Selection {
  /** Of the deaths in each interval of the table. */
  readonly shares: readonly number[];
}

const MOST_REDUCTIONS = 100;

/** A life table with its deaths shared out among causes. */
export class DecrementTable {
  readonly table: LifeTable;
  readonly registration: Registration;
  readonly tally: Tally;
  readonly partition: Partition;
  readonly warnings: readonly Warning[];
  private readonly counts: CauseCounts;
  private readonly map: ShareMap;
  private readonly graduation?: Graduation;
  private knownCauses?: readonly Cause[];

  constructor({ table, registration, tally, list, graduation, factors = [], warnings = [] }: DecrementInput) {
    checkReaches(table, Infinity);
    this.table = table;
    this.registration = registration;
    this.tally = tally;
    this.graduation = graduation;

    const { counts } = registration;
    const recorded = shareMap(counts, totalOf(counts, counts.rows), deathsIn(table));
    this.counts = factors.length > 0 ? withFactors(counts, recorded, table, factors) : counts;
    this.map =
      factors.length > 0
        ? shareMap(table, totalOf(table, this.counts.rows), { ...deathsIn(table), poolableFrom: undefined })
        : recorded;
    this.partition = partition(this.counts.rows, list);
    this.warnings = distinctWarnings([
      ...warnings,
      ...table.warnings,
      ...registration.warnings,
      ...recorded.warnings,
      ...tally.warnings,
    ]);
  }

  get causes(): readonly Cause[] {
    this.knownCauses ??= this.partition.selections.map((selection) => this.withShares(selection));
    return this.knownCauses;
  }

  cause(code: string): Cause {
    return this.withShares(findCause(this.counts.rows, this.partition, code));
  }

  childrenOf(cause: Cause): Cause[] {
    return childrenOf(cause).map((selection) => this.withShares(selection));
  }

  deathsOf({ shares }: Cause): number[] {
    return shares.map((share, i) => share * this.tally.deaths[i]);
  }

  /**
   * A cause's deaths, or without one all deaths. Rounding to 14 digits restores the whole numbers that were imported.
   */
  totalDeaths(cause?: Cause): number {
    return Number(sum(cause ? this.deathsOf(cause) : this.tally.deaths).toPrecision(14));
  }

  shareOf(cause: Cause): number {
    return sum(this.deathsOf(cause)) / sum(this.tally.deaths);
  }

  /** A cause's deaths as imported. Null where the data gives rates. */
  recordedDeathsOf({ group }: Cause): number | null {
    const { recorded } = this.registration;
    return recorded.measure === "DEATHS" ? sum(totalOf(recorded, select(recorded.rows, group).rows)) : null;
  }

  warningsOf(cause: Cause): Warning[] {
    return [
      ...incompleteCauseWarnings(this.counts.rows, cause),
      ...openGainWarnings(this.table, 1 - last(cause.shares)),
    ];
  }

  /** One cause reduced. */
  reduced({ group, shares }: Cause, { reduction = 1, ages }: Omit<ReducedCause, "code">): ReducedMortality {
    checkReduction({ reduction, ages });
    const reached = byInterval(this.table, (age) => Number(inRange(age, ages)));
    const remaining = shares.map((share, i) => 1 - reduction * share * reached[i]);
    return this.reducedTo(remaining, describeReduction({ code: group.code, reduction }));
  }

  /** Several causes reduced at once. Where two reductions meet, the second takes its share of what the first left. */
  reducedTogether(reductions: readonly ReducedCause[]): ReducedMortality {
    if (reductions.length === 0 || reductions.length > MOST_REDUCTIONS)
      throw invalid(`Give 1 to ${MOST_REDUCTIONS} causes.`, "causes");
    const { ages } = this.table;
    const reductionsOfRow = new Map<CauseRow, ReducedCause[]>();
    reductions.forEach((each, i) => {
      const { rows } = within(["causes", `${i}`], () => {
        checkReduction(each);
        return findCause(this.counts.rows, this.partition, each.code);
      });
      for (const row of rows) reductionsOfRow.set(row, [...(reductionsOfRow.get(row) ?? []), each]);
    });

    const alike = groupBy(reductionsOfRow, ([, own]) => own.map((each) => reductions.indexOf(each)).join());
    const remaining = ages.map(() => 1);
    for (const entries of alike.values()) {
      const rows = entries.map(([row]) => row);
      const left = byInterval(this.table, (age) =>
        entries[0][1].reduce((part, each) => part * (inRange(age, each.ages) ? 1 - (each.reduction ?? 1) : 1), 1),
      );
      this.map.sharesOf(totalOf(this.counts, rows)).forEach((share, i) => {
        remaining[i] = Math.max(0, remaining[i] - (1 - left[i]) * share);
      });
    }
    return this.reducedTo(remaining, reductions.map(describeReduction).join(", "));
  }

  /** The associated single decrement table: nobody dies of anything else. */
  actingAlone({ group, shares }: Cause): LifeTable {
    if (shares.at(-1) === 0) {
      throw new Problem(
        "NO_DEATHS_LEFT",
        `Nobody dies of ${group.code} at ${last(onDataAges(this.table).ages)}+, so under it alone people would live for ever. Its rows give qxAlone and lxAlone.`,
      );
    }
    const alone = this.leaving(shares, `${group.code} acting alone`);
    return { ...alone, method: { ...alone.method, isOfOneCause: true } };
  }

  private withShares(selection: Selection): Cause {
    return { ...selection, shares: this.map.sharesOf(totalOf(this.counts, selection.rows)) };
  }

  private reducedTo(remaining: readonly number[], change: string): ReducedMortality {
    const after = this.leaving(remaining, change);
    checkEnoughLeft(this.table, after, remaining);
    const warnings = [...after.warnings, ...openGainWarnings(this.table, last(remaining))];
    return { before: this.table, after: { ...after, warnings } };
  }

  private leaving(remaining: readonly number[], change: string): LifeTable {
    const after = reducedTable(this.table, remaining, this.graduation);
    const method = { ...after.method, source: `${after.method.source}, with ${change}` };
    return { ...after, method, warnings: this.warnings };
  }
}

/** The chance that someone of an exact age will in the end die of a cause with these shares. */
export function probabilityOfDying(table: LifeTable, shares: readonly number[], age: number): number {
  const { lx, qx } = table;
  const alive = atAge(table, age).lx;
  const holding = intervalHolding(table, age);
  let later = shares[shares.length - 1];
  if (holding === shares.length - 1) return later;
  for (let i = shares.length - 2; i > holding; i--) later = qx[i] * shares[i] + (1 - qx[i]) * later;
  const surviving = alive > 0 ? lx[holding + 1] / alive : 1 - qx[holding];
  return (1 - surviving) * shares[holding] + surviving * later;
}

/** The cause counts after a scenario: each cause's share of the table's deaths, times the factors that apply to it. */
function withFactors(
  counts: CauseCounts,
  map: ShareMap,
  table: LifeTable,
  factors: readonly CauseFactor[],
): CauseCounts {
  const values = new Map(counts.rows.map((row) => [row, map.sharesOf(row.values)]));
  for (const factor of factors) {
    const byAge = byInterval(table, (age) => factor.factorAt(age));
    for (const row of select(counts.rows, factor.group).rows) {
      values.set(row, values.get(row)?.map((share, i) => share * byAge[i]) ?? []);
    }
  }
  return { ...counts, ages: table.ages, end: null, rows: [...values].map(([row, own]) => ({ ...row, values: own })) };
}

function checkReduction({ reduction = 1, ages }: Omit<ReducedCause, "code">): void {
  if (!(reduction >= 0 && reduction <= 1)) {
    throw invalid(`The reduction is ${reduction}; it is a share from 0 to 1, so 30% is 0.3.`, "reduction");
  }
  checkRange(ages, "ages");
}

function describeReduction({ code, reduction = 1 }: ReducedCause): string {
  return reduction === 1 ? `${code} removed` : `${code} reduced by ${percent(reduction)}`;
}
