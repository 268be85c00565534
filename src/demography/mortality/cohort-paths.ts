import { attempt, orNull } from "../../common/problem.js";
import { chunks, distinctSorted } from "../../numerics/arrays.js";
import { surrogateOf } from "../../numerics/surrogate.js";
import { type Diagonal, diagonalOf, tableAlong } from "../life-table/cohort.js";
import { rateAtAge } from "../life-table/single-ages.js";
import type { LifeTable } from "../life-table/table.js";
import type { Mortality } from "./mortality.js";
import { measureOf, memoizeTables, type QuantityQuery } from "./quantity.js";

/** A cell's death rate where it is observed, or its log rate on each path. Null where it cannot be had. */
type Cell = number | Float64Array | null;

/** How many cohorts are followed at once: each holds a value for every path in every cell. */
const COHORTS_AT_ONCE = 8;

/** For each year, the quantity on every path of the cohort that has its age then; null if it meets no simulated year. */
export function cohortPaths(mortality: Mortality, query: QuantityQuery): (Float64Array | null)[] {
  const { quantity, years, conventions } = query;
  const { age } = quantity;
  const measure = measureOf(quantity);
  return chunks(years, COHORTS_AT_ONCE).flatMap((batch) => {
    const diagonals = batch.map((year) =>
      orNull(attempt(() => diagonalOf({ birthYear: year - age, fromAge: age }, mortality.allYears))),
    );
    return cellsAlong(diagonals, mortality, query).map((cells, i) => {
      const diagonal = diagonals[i];
      const factors = cells.filter((cell) => cell instanceof Float64Array);
      if (!diagonal || factors.length === 0 || cells.includes(null)) return null;
      const tableAt = (point: readonly number[]): LifeTable => {
        let factor = 0;
        const mx = cells.map((cell) => (typeof cell === "number" ? cell : Math.exp(point[factor++])));
        return tableAlong(diagonal, mx, mortality.sex, conventions);
      };
      return orNull(attempt(() => surrogateOf(factors, tableAt, measure)(measure)));
    });
  });
}

/**
 * The cells along each cohort's diagonal. They are filled year by year, since a simulated year's tables serve every
 * cohort in it.
 */
function cellsAlong(
  diagonals: readonly (Diagonal | null)[],
  mortality: Mortality,
  { conventions }: QuantityQuery,
): Cell[][] {
  const periods = memoizeTables(mortality);
  const cellAt = (year: number, age: number): Cell =>
    mortality.simulate(year, conventions, (table) => Math.log(rateAtAge(table, age))) ??
    rateAtAge(periods.lifeTable(year, conventions), age);

  const cells = diagonals.map((): Cell[] => []);
  for (const year of distinctSorted(diagonals.flatMap((diagonal) => diagonal?.years ?? []))) {
    diagonals.forEach((diagonal, i) => {
      while (diagonal?.years[cells[i].length] === year) {
        cells[i].push(orNull(attempt(() => cellAt(year, diagonal.ages[cells[i].length]))));
      }
    });
  }
  return cells;
}
