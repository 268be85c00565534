import { clamp, last } from "../../numerics/arrays.js";
import { intervalHolding, sumInto } from "../core/ages.js";
import { onDataAges } from "./closure/completion.js";
import type { Conventions } from "./conventions.js";
import { atAge } from "./survival.js";
import type { LifeTable } from "./table.js";

/** The table on the intervals that the caller asked to see. */
export function onRequestedAges(table: LifeTable, { ages, openAge }: Conventions): LifeTable {
  if (ages) return onAges(table, ages);
  const shown = onDataAges(table);
  if (openAge === null || openAge >= last(shown.ages)) return shown;
  return onAges(table, [...shown.ages.filter((age) => age < openAge), openAge]);
}

export function unabridged(table: LifeTable): LifeTable {
  return table.unabridged ?? table;
}

/** The same survival curve on other intervals, so life expectancy at every shared age is unchanged. */
export function onAges(shown: LifeTable, ages: readonly number[]): LifeTable {
  const table = unabridged(shown);
  const points = ages.map((age) => atAge(table, age));
  const scale = points[0].lx > 0 ? table.lx[0] / points[0].lx : 0;
  const lx = points.map((point) => point.lx * scale);
  const ex = points.map((point) => point.ex);
  const Tx = lx.map((survivors, i) => survivors * ex[i]);
  const dx = lx.map((survivors, i) => Math.max(0, survivors - (lx[i + 1] ?? 0)));
  const Lx = Tx.map((years, i) => years - (Tx[i + 1] ?? 0));

  const rows = ages.map((age, i) => {
    if (i === ages.length - 1) return { mx: 1 / ex[i], qx: 1, ax: ex[i] };
    const width = ages[i + 1] - age;
    // Where nobody dies, or nobody is left, the columns hold no ratio to take.
    if (dx[i] <= 1e-12 * lx[i] || !(Lx[i] > 0)) {
      const source = intervalHolding(table, age);
      return { mx: table.mx[source], qx: -Math.expm1(-width * table.mx[source]), ax: width / 2 };
    }
    return { mx: dx[i] / Lx[i], qx: dx[i] / lx[i], ax: clamp((Lx[i] - width * lx[i + 1]) / dx[i], 0, width) };
  });
  const grid = { ages, end: null };
  const splitsNoInterval = ages.every((age) => table.ages.includes(age));
  return {
    ...table,
    ...grid,
    unabridged: table,
    mx: rows.map((row) => row.mx),
    qx: rows.map((row) => row.qx),
    ax: rows.map((row) => row.ax),
    lx,
    dx,
    Lx,
    Tx,
    ex,
    deaths: table.deaths && splitsNoInterval ? sumInto(table.deaths, table, grid) : null,
  };
}
