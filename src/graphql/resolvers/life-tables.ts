import { attempt, Problem, within } from "../../common/problem.js";
import { widthAt } from "../../demography/core/index.js";
import { checkEveryAge, survivalRatios, tableFromInput } from "../../demography/life-table/index.js";
import type { Resolvers } from "../generated/resolvers.js";
import { finiteOrNull } from "../values.js";

export const lifeTables: Resolvers = {
  Query: {
    lifeTable: (_, { input }) => within(["input"], () => tableFromInput(input)),
  },
  LifeTable: {
    columns: (table) => table,
    rows(table) {
      // GraphQL raises an error that stands as a field's value, so Tx and ex are refused only where they are asked for.
      const refusal = attempt(() => checkEveryAge(table));
      const checked = (value: number): number => (refusal instanceof Problem ? (refusal as never) : value);
      let ratios: number[] | undefined;
      // GraphQL calls a function that stands as a value, so this is worked out only if it is asked for.
      const ratioAt = (i: number) => (): number | null => finiteOrNull((ratios ??= survivalRatios(table))[i]);
      return table.ages.map((age, i) => ({
        Sx: ratioAt(i) as never,
        age,
        width: widthAt(table, i),
        mx: table.mx[i],
        qx: table.qx[i],
        ax: table.ax[i],
        lx: table.lx[i],
        dx: table.dx[i],
        Lx: table.Lx[i],
        Tx: checked(table.Tx[i]),
        ex: checked(table.ex[i]),
      }));
    },
  },
  LifeTableColumns: {
    age: (table) => table.ages,
    width: (table) => table.ages.map((_, i) => widthAt(table, i)),
    Sx: (table) => survivalRatios(table).map(finiteOrNull),
    Tx(table) {
      checkEveryAge(table);
      return table.Tx;
    },
    ex(table) {
      checkEveryAge(table);
      return table.ex;
    },
  },
  LifeTableMethod: {
    ax: ({ ax }) => (ax === "SUPPLIED" ? null : ax),
  },
};
