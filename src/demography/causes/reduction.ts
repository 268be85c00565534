import { Problem } from "../../common/problem.js";
import { clamp, last } from "../../numerics/arrays.js";
import { onDataAges } from "../life-table/closure/completion.js";
import { rateFromProbability } from "../life-table/identities.js";
import { type LifeTable, tabulate } from "../life-table/table.js";

/** How five-year groups get their ax from the neighbouring groups' deaths. */
export type Graduation = "ANCHORED" | "PRESTON";

/** A remaining share below this is rounding error, and counts as zero. */
const NOTHING = 1e-12;
/** A graduated ax further than this from the midpoint comes from noise in small counts. */
const WIDEST_SHIFT = 1;

/** Chiang's proportional hazards: the probability of dying when only a share of the force of mortality acts. */
export function probabilityUnder(qx: number, share: number): number {
  return share > 0 ? -Math.expm1(share * Math.log1p(-qx)) : 0;
}

/**
 * The table in which `remaining[i]` of the force of mortality is left in each interval: `1 - reduction * share` for a
 * reduced cause. Preston, Heuveline and Guillot (2001), section 4.3. With nothing removed it is the same table.
 */
export function reducedTable(
  table: LifeTable,
  remaining: readonly number[],
  graduation: Graduation = "ANCHORED",
): LifeTable {
  if (remaining.every((share) => share === 1)) return table;
  const { ages, sex, method, warnings } = table;
  if (last(remaining) < NOTHING) {
    throw new Problem(
      "NO_DEATHS_LEFT",
      `This leaves no deaths at ${last(onDataAges(table).ages)}+, so people of that age would live for ever. Remove less, spare that age, or lower openAge.`,
    );
  }
  const qx = table.qx.slice(0, -1).map((q, i) => (remaining[i] === 1 ? q : probabilityUnder(q, remaining[i])));
  const ax = qx.map((_, i) => reducedAx(table, qx, i, remaining[i], graduation));
  const mx = qx.map((q, i) =>
    remaining[i] === 1 && ax[i] === table.ax[i] ? table.mx[i] : rateFromProbability(q, ax[i], ages[i + 1] - ages[i]),
  );
  mx.push(last(table.mx) * last(remaining));
  const reduced = tabulate(
    { ages, mx, deaths: null, closure: method.closure, warnings },
    {
      sex,
      radix: table.lx[0],
      source: method.source,
      a0: method.a0,
      edition: method.edition,
      ax: "MIDPOINT",
      suppliedAx: ax,
    },
  );
  // Above the last change, life expectancy is the table's own to the last digit.
  const lastChange = mx.findLastIndex((rate, i) => rate !== table.mx[i]);
  return { ...reduced, ex: reduced.ex.map((years, i) => (i > lastChange ? table.ex[i] : years)) };
}

function reducedAx(table: LifeTable, qx: readonly number[], i: number, share: number, graduation: Graduation): number {
  const { ages, ax } = table;
  const width = ages[i + 1] - ages[i];
  if (qx[i] === 0 || (share === 1 && graduation === "ANCHORED")) return ax[i];

  const hasNeighbours = width === 5 && ages[i] - ages[i - 1] === 5 && ages[i + 2] - ages[i + 1] === 5;
  const before = hasNeighbours ? graduatedShift(table.qx, i) : NaN;
  if (!(Math.abs(before) <= WIDEST_SHIFT)) {
    return clamp(width + share * (table.qx[i] / qx[i]) * (ax[i] - width), 0, width);
  }
  const after = graduatedShift(qx, i);
  // Preston's graduated ax differs from the table's even with nothing removed. ANCHORED caps that gap at the size of
  // the change.
  const gap = width / 2 + before - ax[i];
  const limit = graduation === "ANCHORED" ? Math.abs(after - before) : Infinity;
  return clamp(ax[i] + after - before + clamp(gap, -limit, limit), 0, width);
}

/** `(5/24) (d(x+5) - d(x-5)) / d(x)`: how far past the midpoint a parabola through three groups' deaths puts ax. */
function graduatedShift(qx: readonly number[], i: number): number {
  return ((5 / 24) * ((1 - qx[i]) * qx[i + 1] - qx[i - 1] / (1 - qx[i - 1]))) / qx[i];
}
