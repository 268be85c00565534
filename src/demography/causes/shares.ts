import { Problem, type Warning } from "../../common/problem.js";
import { last, sum } from "../../numerics/arrays.js";
import { type AgeGrid, ageLabel, sameGrid } from "../core/ages.js";
import { growthWeights, onDataAges } from "../life-table/closure/completion.js";
import type { LifeTable } from "../life-table/table.js";

/** A cause's deaths (or rates) beside those of all causes, on the ages of the cause data. Plain JSON. */
export interface CauseShare extends AgeGrid {
  readonly part: readonly number[];
  readonly total: readonly number[];
}

/** The age intervals that counts are rebinned onto. */
export interface TargetGrid extends AgeGrid {
  /** How a count is divided where it spans several of them. */
  readonly weights: readonly number[];
  /** From this age on, intervals are pooled so that a few deaths do not decide their shares. */
  readonly poolableFrom?: number;
}

export interface ShareMap {
  /** The share of each target interval's deaths that a part of the total takes. */
  sharesOf(part: readonly number[]): number[];
  readonly warnings: readonly Warning[];
}

const FEWEST_OLDEST_DEATHS = 100;
const FEWEST_OPEN_DEATHS = 20;
const YOUNGEST_POOLED_AGE = 65;
const SPARSE_AGE = 95;
/** Lets an interval in which nobody dies still take its group's shares. */
const LEAST_WEIGHT = 1e-30;

export function deathsIn(table: LifeTable): TargetGrid {
  const { method, fromAge } = table.method.closure;
  const isCurve = method !== "CONSTANT_RATE" && method !== "HORIUCHI_COALE";
  // Rates without counts, such as a forecast's, may reach single ages at which hardly any death has a cause.
  const outrunsDeaths = table.deaths === null && onDataAges(table).ages.includes(SPARSE_AGE + 1);
  const poolableFrom = Math.min(isCurve ? fromAge : Infinity, outrunsDeaths ? SPARSE_AGE : Infinity, sparseFrom(table));
  const growth = growthWeights(table);
  return { ages: table.ages, end: null, weights: table.dx.map((deaths, i) => deaths * growth[i]), poolableFrom };
}

/**
 * The age from which shares are pooled, so that the open interval's rest on enough deaths: a gain is very sensitive to
 * them.
 */
function sparseFrom({ ages, deaths }: LifeTable): number {
  if (!deaths) return Infinity;
  let first = ages.length - 1;
  let count = deaths[first] || 0;
  while (count < FEWEST_OPEN_DEATHS && ages[first - 1] >= YOUNGEST_POOLED_AGE) count += deaths[--first] || 0;
  return ages[first];
}

/** A function that rebins counts from one grid onto another, losing none that lie within its ages. */
export function rebin(from: AgeGrid, to: TargetGrid): (counts: readonly number[]) => number[] {
  if (sameGrid(from, to)) return (counts) => counts.map((count) => count || 0);
  const [sources, targets] = [from, to].map(({ ages, end }) => [...ages, end ?? Infinity]);
  const links = from.ages.flatMap((start, source) => {
    const parts = to.ages.flatMap((age, target) => {
      const shared = Math.min(sources[source + 1], targets[target + 1]) - Math.max(start, age);
      const width = targets[target + 1] - age;
      const weight = Math.max(to.weights[target] || 0, LEAST_WEIGHT) * (width === Infinity ? 1 : shared / width);
      return shared > 0 ? [{ target, weight }] : [];
    });
    const whole = sum(parts.map((part) => part.weight));
    return parts.map(({ target, weight }) => ({ source, target, fraction: weight / whole }));
  });
  return (counts) => {
    const carried = to.ages.map(() => 0);
    for (const { source, target, fraction } of links) carried[target] += (counts[source] || 0) * fraction;
    return carried;
  };
}

/**
 * Maps cause shares onto a table's ages. They are constant within each interval of the cause data; an age with no
 * recorded cause takes the nearest one's.
 */
export function shareMap(grid: AgeGrid, total: readonly number[], to: TargetGrid): ShareMap {
  const carry = rebin(grid, to);
  const pooledFrom = firstPooled(carry(total), to);
  const pooled = (counts: readonly number[]): number[] => {
    const carried = carry(counts);
    return carried.fill(sum(carried.slice(pooledFrom)), pooledFrom);
  };
  const all = pooled(total);
  const known = all.flatMap((count, i) => (count > 0 ? [i] : []));
  if (known.length === 0) throw new Problem("NO_CAUSE_DATA", "No cause is recorded at any age of the life table.");
  const nearestKnown = all.map((count, i) =>
    count > 0 ? i : known.reduce((best, each) => (Math.abs(each - i) < Math.abs(best - i) ? each : best)),
  );

  const warnings: Warning[] = [];
  const filled = nearestKnown.flatMap((source, i) => (source !== i && to.weights[i] > 0 ? [ageLabel(to, i)] : []));
  if (filled.length > 0) {
    const message = `No cause is recorded at age ${filled.join(", ")}; the shares of the nearest age were used.`;
    warnings.push({ code: "CAUSE_SHARES_BORROWED", message });
  }
  if (to.ages[pooledFrom] < Math.min(last(grid.ages), last(to.ages))) {
    const message = `The oldest ages have few deaths, so ages ${to.ages[pooledFrom]}+ take their joint cause shares.`;
    warnings.push({ code: "CAUSE_SHARES_POOLED", message });
  }
  return {
    warnings,
    sharesOf(part) {
      const counts = pooled(part);
      return nearestKnown.map((i) => Math.min(1, counts[i] / all[i]));
    },
  };
}

function firstPooled(deaths: readonly number[], { ages, poolableFrom = Infinity }: TargetGrid): number {
  let first = ages.length - 1;
  let count = deaths[first];
  while (count < FEWEST_OLDEST_DEATHS && ages[first - 1] >= poolableFrom) count += deaths[--first];
  return first;
}
