import { readTables } from "../table/read-table.js";
import { cdcWonder } from "./cdc-wonder.js";
import { eurostat } from "./eurostat.js";
import type { Format } from "./format.js";
import { genesisFlat } from "./genesis.js";
import { graunt } from "./graunt.js";
import { hcd } from "./hcd.js";
import { hmd } from "./hmd.js";
import { medas } from "./medas.js";
import { ons } from "./ons.js";
import { unWpp } from "./un-wpp.js";
import { who, whoCountries } from "./who.js";
import { whoPortal } from "./who-portal.js";

export const PUBLISHERS: readonly Format[] = [
  graunt,
  hmd,
  who,
  whoCountries,
  whoPortal,
  genesisFlat,
  eurostat,
  cdcWonder,
  medas,
  hcd,
  unWpp,
  ons,
];

export const anyTable: Format = {
  name: "Table",
  recognises: () => true,
  read: (sheet, _, job) => readTables(sheet, job),
};
