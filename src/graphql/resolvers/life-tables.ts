import { widthAt } from "../../demography/ages.js";
import { tableFromInput } from "../../demography/life-table/from-input.js";
import type { LifeTable, TableMethod } from "../../demography/life-table/table.js";
import { within } from "../../demography/problem.js";
import type { Resolvers } from "../generated/resolvers.js";

export type LifeTableParent = LifeTable;
export type LifeTableColumnsParent = LifeTable;
export type LifeTableMethodParent = TableMethod;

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
