import type { Row } from "../files/sheet.js";
import { readCause } from "../labels/causes.js";
import { wordsOf } from "../labels/words.js";
import { type ColumnMapping, needs } from "../source.js";
import { readTables } from "../table/read-table.js";
import type { Format } from "./format.js";

const SHARE = /^percentage of .*total deaths$/;
/** "WHOMortalityDatabase_Deaths_sex_age_a_country_area_year-Falls_1st May 2024.csv". */
const CAUSE_IN_NAME = /WHOMortalityDatabase[^-]*-(.+?)_\d/;

const namesOf = ({ cells }: Row): string[] => cells.map((cell) => wordsOf(cell).join(" "));
const headerOf = (top: readonly Row[]): Row | undefined =>
  top.find((row) => namesOf(row).includes("country code") && namesOf(row).some((name) => SHARE.test(name)));

/** Exports of the WHO Mortality Database's portal. Each is of one cause, which only its name may tell. */
export const whoPortal: Format = {
  name: "WHO Mortality Database portal",
  recognises: (top) => headerOf(top) !== undefined,
  read(sheet, top, job) {
    const header = headerOf(top) ?? top[0];
    const names = namesOf(header);
    const columns = names.flatMap((name, i): ColumnMapping[] => {
      const column = `#${i + 1}`;
      if (name === "indicator name") return [{ column, role: "CAUSE" }];
      return /^(region |indicator code|age group code|percentage|age standardi)/.test(name)
        ? [{ column, role: "IGNORE" }]
        : [];
    });
    const share = names.findIndex((name) => SHARE.test(name));
    const isPart = top.some(
      ({ line, cells }) => line > header.line && parseFloat(cells[share]) < 99.9 && parseFloat(cells[share]) > 0,
    );
    const cause = isPart ? CAUSE_IN_NAME.exec(job.fileName)?.[1] : "all";
    if (
      isPart &&
      !(cause && readCause(cause)) &&
      !names.includes("indicator name") &&
      job.options.cause === undefined
    ) {
      const message = `The column of percentages shows that these deaths are of one cause, and the file does not say which. Set cause.`;
      throw needs("cause", "CAUSE_NEEDED", message, header.line);
    }
    readTables(sheet, job, { columns, cause, measure: "DEATHS" });
  },
};
