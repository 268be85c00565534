import type { Sex } from "../../demography/core/index.js";
import type { Row } from "../files/sheet.js";
import { measureIn, sexIn } from "../labels/clues.js";
import { needs, unsupported } from "../source.js";
import { readTables } from "../table/read-table.js";
import { type Format, rowWith, textOf } from "./format.js";

const TABLE_NAMES: Readonly<Record<string, Sex>> = { f: "FEMALE", m: "MALE", b: "TOTAL" };

const HEADER = /^(popname )?year ((age (cohort )?)?female male( total)?|age mx qx ax lx dx lx tx ex) *$/i;
const IMPRINT = /last modified|\(period /i;

/** Other offices' tables have "Year Female Male" too. */
function headerOf(top: readonly Row[]): Row | undefined {
  const header = top.find(({ cells }) => HEADER.test(cells.join(" ")));
  return header && (rowWith([header], "age") ?? (IMPRINT.test(textOf(top.slice(0, 1))) ? header : undefined));
}

/** The period files of the Human Mortality Database, and of the national databases that follow its layout. */
export const hmd: Format = {
  name: "Human Mortality Database",
  recognises: (top) => headerOf(top) !== undefined,
  read(sheet, top, job) {
    const header = headerOf(top);
    const title = textOf(
      top.filter((row) => row.line < (header?.line ?? 0)),
      sheet.delimiter,
    )
      .trim()
      .split("\n")[0];
    if (/\(cohort/i.test(title) || /^(c(Mx|Exposures)|[fmb]ltcoh)_/.test(job.fileName)) {
      throw unsupported("These figures are by year of birth; import the period file.");
    }
    if (/life expectancy/i.test(title)) throw unsupported("The file holds life expectancies.");
    // The title is "France, Total Population, Deaths (period 1x1), Last modified: ...".
    const [first, ...others] = title
      .replace(/last modified.*/i, "")
      .replaceAll('"', "")
      .split(/,| - /);
    const subject = others.join(",");
    const isNamed = !measureIn(first) && (measureIn(subject) !== undefined || /life table/i.test(subject));
    const isOwnLayout = sheet.delimiter === " " || IMPRINT.test(title);
    const isLifeTable = header?.cells.some((cell) => cell.toLowerCase() === "mx");
    const sex = /\), *total/i.test(subject)
      ? "TOTAL"
      : TABLE_NAMES[/([fmb])ltper/i.exec(job.fileName)?.[1].toLowerCase() ?? ""];
    if (isLifeTable && !(sex ?? job.options.sex ?? sexIn(title) ?? sexIn(job.fileName))) {
      throw needs("sex", "SEX_NEEDED", "The life table does not say its sex. Set sex.", header?.line);
    }
    readTables(sheet, job, {
      // Some countries come twice, with and without their soldiers.
      place: isNamed ? `${first.trim()}${/civilian/i.test(subject) ? ", civilian" : ""}` : undefined,
      // The two Lexis triangles of an age.
      columns: [{ column: "cohort", role: "ADD_UP" }],
      sex: sexIn(subject) ?? sex,
      ...(isOwnLayout && {
        countDate: "YEAR_START",
        decimalMark: sheet.delimiter === " " ? "POINT" : undefined,
        measure: isLifeTable || !isNamed ? undefined : measureIn(subject),
      }),
    });
  },
};
