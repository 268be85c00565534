import { Problem } from "../../common/problem.js";
import { type AgeGrid, sumInto } from "../core/ages.js";
import { checkWholeLife } from "../life-table/possible.js";
import { atAge } from "../life-table/survival.js";
import type { LifeTable } from "../life-table/table.js";
import { sharesShown } from "./columns.js";

/** Which survivors weight each age's contribution: the first table's, or the mean of both tables'. */
export type Direction = "FORWARD" | "SYMMETRIC";

export interface DecompositionOptions {
  readonly age?: number;
  readonly direction?: Direction;
}

/** Why life expectancy is higher in one table than in another, on the age intervals that they share. */
export interface AgeDecomposition extends AgeGrid {
  readonly from: number;
  readonly to: number;
  /** Years. They add up to `to - from`. */
  readonly contributions: readonly number[];
}

/** Causes that add up to all, each with its share of the deaths in every interval of the table. */
export interface TableWithCauses {
  readonly table: LifeTable;
  readonly causes: readonly { readonly group: Named; readonly shares: readonly number[] }[];
}

export interface CauseContribution extends Named, AgeGrid {
  readonly contributions: readonly number[];
}

interface Named {
  readonly code: string;
  readonly name: string;
}

/** A table on the shared intervals, for one person alive at the first. */
interface Curve {
  readonly lx: readonly number[];
  readonly ex: readonly number[];
  readonly Lx: readonly number[];
  readonly mx: readonly number[];
}

/** Arriaga's ratio is trusted while it lies within this factor of the derivative that it estimates. */
const CREDIBLE_FACTOR = 2;

/** Arriaga's method, whose direct, indirect and interaction effects add up to the fall of `l(x) (e2(x) - e1(x))`. */
export function decomposeByAge(from: LifeTable, to: LifeTable, options: DecompositionOptions = {}): AgeDecomposition {
  return onShownAges(arriaga(from, to, options), [from, to]);
}

/** The contributions of completed ages, added up into the open interval that they came from. */
function onShownAges<Parts extends AgeGrid & { contributions: readonly number[] }>(
  parts: Parts,
  tables: readonly LifeTable[],
): Parts {
  const openAge = Math.min(...tables.map(({ method }) => method.closure.completedFrom ?? Infinity));
  const grid = { ages: parts.ages.filter((age, i) => i === 0 || age <= openAge), end: null };
  return { ...parts, ...grid, contributions: sumInto(parts.contributions, parts, grid) };
}

function arriaga(from: LifeTable, to: LifeTable, options: DecompositionOptions): AgeDecomposition {
  const { age = 0, direction = "SYMMETRIC" } = options;
  for (const table of [from, to]) checkWholeLife(table, age);
  const ages = [age, ...from.ages.filter((each) => each > age && to.ages.includes(each))];
  const [first, second] = [from, to].map((table) => curveOf(table, ages));
  const ahead = ages.map((_, i) => {
    const survivors = direction === "FORWARD" ? first.lx[i] : (first.lx[i] + second.lx[i]) / 2;
    return survivors * (second.ex[i] - first.ex[i]);
  });
  const contributions = ahead.map((years, i) => years - (ahead[i + 1] ?? 0));
  return { ages, end: null, from: first.ex[0], to: second.ex[0], contributions };
}

/** Each age's contribution, shared among the causes as the change in its death rate is. */
export function decomposeByCause(
  from: TableWithCauses,
  to: TableWithCauses,
  options: DecompositionOptions = {},
): CauseContribution[] {
  const byAge = arriaga(from.table, to.table, options);
  const { ages } = byAge;
  const [first, second] = [from, to].map(({ table }) => curveOf(table, ages));
  const [before, after] = [from, to].map(
    ({ table, causes }) => new Map(causes.map(({ group, shares }) => [group.code, sharesShown(table, shares, byAge)])),
  );
  if (![...before.keys()].some((code) => after.has(code))) {
    throw new Problem("CAUSES_DIFFER", "The two tables have no cause in common. Choose a cause list that fits both.");
  }
  const slopes = byAge.contributions.map((years, i) => yearsPerRate(years, first, second, i));
  const groups = new Map([...from.causes, ...to.causes].map(({ group }) => [group.code, group]));
  return [...groups.values()].map(({ code, name }) => {
    const contributions = byAge.contributions.map((years, i) => {
      const [was, is] = [before.get(code)?.[i] ?? 0, after.get(code)?.[i] ?? 0];
      const [own, all] = [is * second.mx[i] - was * first.mx[i], is * second.mx[i] + was * first.mx[i]];
      const unexplained = years - slopes[i] * (second.mx[i] - first.mx[i]);
      return slopes[i] * own + (all > 0 ? (unexplained * all) / (first.mx[i] + second.mx[i]) : 0);
    });
    return onShownAges({ code, name, ages, end: null, contributions }, [from.table, to.table]);
  });
}

/**
 * The years of life expectancy per unit of death rate. It is Arriaga's ratio, or the derivative where opposed causes
 * leave that ratio near 0 / 0.
 */
function yearsPerRate(years: number, first: Curve, second: Curve, i: number): number {
  const slopeIn = ({ Lx, ex }: Curve): number => (-Lx[i] * (ex[i] + (ex[i + 1] ?? ex[i]))) / 2;
  const derivative = (slopeIn(first) + slopeIn(second)) / 2;
  const ratio = years / (second.mx[i] - first.mx[i]);
  return ratio / derivative > 1 / CREDIBLE_FACTOR && ratio / derivative < CREDIBLE_FACTOR ? ratio : derivative;
}

function curveOf(table: LifeTable, ages: readonly number[]): Curve {
  const points = ages.map((age) => atAge(table, age));
  const lx = points.map((point, i) => (i === 0 ? 1 : point.lx / points[0].lx || 0));
  const ex = points.map((point) => point.ex);
  const Lx = lx.map((alive, i) => alive * ex[i] - (lx[i + 1] ?? 0) * (ex[i + 1] ?? 0));
  return { lx, ex, Lx, mx: lx.map((alive, i) => (Lx[i] > 0 ? (alive - (lx[i + 1] ?? 0)) / Lx[i] : 0)) };
}
