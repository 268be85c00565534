import { periodNamed } from "../labels/periods.js";
import { readTables } from "../table/read-table.js";
import type { Format } from "./format.js";

const TITLE = /^National Life Tables[,:] ([^,]+?)(,.*)?$/i;

/** The national life tables of the UK's Office for National Statistics, which stop at age 100 without closing. */
export const ons: Format = {
  name: "ONS national life tables",
  recognises: (top) => TITLE.test(top[0]?.cells[0] ?? ""),
  holdsFigures: (sheetName) => periodNamed(sheetName) !== undefined,
  read(sheet, top, job) {
    readTables(sheet, job, { place: TITLE.exec(top[0].cells[0])?.[1], lastAge: "CLOSED" });
  },
};
