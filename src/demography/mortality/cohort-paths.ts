import { attempt, orNull, Problem } from "../../common/problem.js";
import { chunks, distinctSorted } from "../../numerics/arrays.js";
import { surrogateOf } from "../../numerics/surrogate.js";
import { type Diagonal, diagonalOf, tableAlong } from "../life-table/cohort.js";
import { rateAtAge } from "../life-table/single-ages.js";
import type { LifeTable } from "../life-table/table.js";
import type { Mortality, Sample } from "./mortality.js";
import { measureOf, memoizeTables, type QuantityQuery } from "./quantity.js";

/** A cell's death rate where it is observed, or its log rate on each path. A Problem where it cannot be had. */
type Cell = number | Sample | Problem;

/** How many cohorts are followed at once: each holds a value for every path in every cell. */
const COHORTS_AT_ONCE = 8;

/** For each year, the quantity on every path of the cohort that has its age then; null if it meets no simulated year. */
export function cohortPaths(mortality: Mortality, query: QuantityQuery): (Sample | Problem | null)[] {
  const { quantity, years, conventions } = query;
  const { age } = quantity;
  const measure = measureOf(quantity);
  return chunks(years, COHORTS_AT_ONCE).flatMap((batch) => {
    const diagonals = batch.map((year) =>
      orNull(attempt(() => diagonalOf({ birthYear: year - age, fromAge: age }, mortality.allYears))),
    );
    return cellsAlong(diagonals, mortality, query).map((cells, i) => {
      const diagonal = diagonals[i];
      const failed = cells.find((cell) => cell instanceof Problem);
      if (failed) return failed;
      const samples = cells.filter((cell): cell is Sample => typeof cell !== "number");
      if (!diagonal || samples.length === 0) return null;
      const factors = samples.map(({ values }) => values);
      const tableAt = (point: readonly number[]): LifeTable => {
        let factor = 0;
        const mx = cells.map((cell) => (typeof cell === "number" ? cell : Math.exp(point[factor++])));
        return tableAlong(diagonal, mx, mortality.sex, conventions);
      };
      const warnings = samples.flatMap((sample) => sample.warnings).slice(0, 1);
      const restsOnSurrogate = samples.some((sample) => sample.exactAt);
      return attempt(() => ({
        ...surrogateOf(factors, tableAt, { typical: measure, isRefined: false })(measure),
        warnings,
        restsOnSurrogate,
      }));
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
        cells[i].push(attempt(() => cellAt(year, diagonal.ages[cells[i].length])));
      }
    });
  }
  return cells;
}
