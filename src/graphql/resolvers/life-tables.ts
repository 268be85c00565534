import { within } from "../../common/problem.js";
import { widthAt } from "../../demography/core/index.js";
import { tableFromInput } from "../../demography/life-table/index.js";
import type { Resolvers } from "../generated/resolvers.js";

export const lifeTables: Resolvers = {
  Query: {
    lifeTable: (_, { input }) => within(["input"], () => tableFromInput(input)),
  },
  LifeTable: {
    columns: (table) => table,
    rows: (table) =>
      table.ages.map((age, i) => ({
        age,
        width: widthAt(table, i),
        mx: table.mx[i],
        qx: table.qx[i],
        ax: table.ax[i],
        lx: table.lx[i],
        dx: table.dx[i],
        Lx: table.Lx[i],
        Tx: table.Tx[i],
        ex: table.ex[i],
      })),
  },
  LifeTableColumns: {
    age: (table) => table.ages,
    width: (table) => table.ages.map((_, i) => widthAt(table, i)),
  },
  LifeTableMethod: {
    ax: ({ ax }) => (ax === "SUPPLIED" ? null : ax),
  },
};
