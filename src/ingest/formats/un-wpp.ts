import type { Measure, Sex } from "../../demography/core/index.js";
import { unsupported } from "../source.js";
import { readTables } from "../table/read-table.js";
import { type Format, rowWith } from "./format.js";

const PACKAGE_FILE = /(mx|e0|pop)([FMB])/;
const SEXES: Readonly<Record<string, Sex>> = { F: "FEMALE", M: "MALE", B: "TOTAL" };
const MEASURES: Readonly<Record<string, Measure>> = { mx: "RATE", pop: "POPULATION" };

const SPARE_COLUMNS = ["Index", "SortOrder", "MidPeriod", "VarID", "SexID", "LocTypeID", "LocTypeName"];

/** The UN's World Population Prospects: the files of its R packages, whose names say what they hold, and of its portal. */
export const unWpp: Format = {
  name: "UN World Population Prospects",
  recognises: (top, fileName) =>
    (rowWith(top, "locid", "variant") ??
      rowWith(top, "location code", "variant") ??
      rowWith(top, "country code", "variant")) !== undefined ||
    (rowWith(top, "country_code") !== undefined && (PACKAGE_FILE.test(fileName) || /wpp/i.test(fileName))),
  read(sheet, top, job) {
    const [, kind = "", sex = ""] = PACKAGE_FILE.exec(job.fileName) ?? [];
    if (kind === "e0") throw unsupported("The file holds life expectancies.");
    const isPortal = rowWith(top, "locid") !== undefined;
    readTables(sheet, job, {
      measure: /exposure/i.test(job.fileName) ? "EXPOSURE" : MEASURES[kind],
      sex: SEXES[sex],
      modelled: true,
      countUnit: 1000,
      ...(sheet.delimiter !== ";" && { decimalMark: "POINT" }),
      ...(isPortal && { countDate: /1Jan/i.test(job.fileName) ? "YEAR_START" : "MID_YEAR" }),
      columns: [
        { column: "LocID", role: "CODE" },
        { column: "Location", role: "NAME" },
        { column: "ParentID", role: "IGNORE" },
        { column: "Parent code", role: "IGNORE" },
        ...SPARE_COLUMNS.map((column) => ({ column, role: "IGNORE" as const })),
      ],
    });
  },
};
