import { distinctWarnings, invalid, type Warning } from "../../common/problem.js";
import {
  type AgeDecomposition,
  type CauseContribution,
  type DecompositionOptions,
  decomposeByAge,
  decomposeByCause,
} from "../../demography/causes/index.js";
import type { LifeTable } from "../../demography/life-table/index.js";
import type { Scope } from "../context/scope.js";
import type { MortalitySource, TableOptions } from "../mortality/source.js";
import { type CauseOptions, decrementTable } from "./decrement.js";

/** One year of any mortality. */
export interface YearOf {
  readonly source: MortalitySource;
  readonly year: number;
  readonly options?: TableOptions;
}

/** A year of stored data, which may have causes, or a bare table. */
export type Side = YearOf | { readonly table: LifeTable };

export interface ByCause {
  readonly causes: readonly CauseContribution[];
  readonly warnings: readonly Warning[];
}

export interface Decomposition extends AgeDecomposition {
  readonly warnings: readonly Warning[];
  /** Reads the causes, so it is called only when they are asked for. */
  byCause(options?: CauseOptions): Promise<ByCause>;
}

/** Why life expectancy on the side `to` differs from that on the side `from`. */
export function decompose(scope: Scope, from: Side, to: Side, options: DecompositionOptions = {}): Decomposition {
  const [first, second] = [from, to].map(tableOf);
  return {
    ...decomposeByAge(first, second, options),
    warnings: distinctWarnings([...first.warnings, ...second.warnings]),
    async byCause(causes): Promise<ByCause> {
      const [before, after] = await Promise.all(
        [from, to].map(async (side) => {
          if ("table" in side)
            throw invalid("A model table, or one of your own numbers, has no causes; compare stored years.");
          return (await decrementTable(scope, side.source, { ...side, causes })).decrement;
        }),
      );
      return {
        causes: decomposeByCause(before, after, options),
        warnings: distinctWarnings([...before.warnings, ...after.warnings]),
      };
    },
  };
}

/** A side's life table, on the ages that it was computed on, which its causes share. */
export function tableOf(side: Side): LifeTable {
  return "table" in side
    ? side.table
    : side.source.mortality.lifeTable(side.year, side.source.conventions(side.options));
}
