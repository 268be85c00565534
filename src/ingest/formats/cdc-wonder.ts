import { Problem } from "../../common/problem.js";
import { type Row, rewritten, type Sheet } from "../files/sheet.js";
import { readCause } from "../labels/causes.js";
import { isUnfinished, type Period, periodsIn } from "../labels/periods.js";
import type { ColumnMapping } from "../source.js";
import { readTables } from "../table/read-table.js";
import type { Format } from "./format.js";

const SUBGROUP = /^([^:\n]*(Race|Urbanization)[^:\n]*|Hispanic Origin|Place of Death|Weekday|Autopsy): (?!All)/m;

/** Exports of CDC WONDER: each dimension has a column of names and one of codes, and the query follows the figures. */
export const cdcWonder: Format = {
  name: "CDC WONDER",
  recognises: ([header]) =>
    header?.cells[0] === "Notes" &&
    header.cells.includes("Deaths") &&
    header.cells.some((cell) => cell.endsWith(" Code")),
  read(sheet, [{ cells: names }], job) {
    const { end, query } = footOf(sheet);
    const years = /^Year(?:\/Month)?: .*/m.exec(query)?.[0] ?? "";
    if (isUnfinished(years) && !names.some((name) => name.startsWith("Year")))
      throw new Problem(
        "UNSUPPORTED_DATA",
        "The query takes in a year that is not over. Group it by year, or leave that year out.",
      );
    const isCause = (name: string): boolean => /cause|ICD/i.test(name);
    // Single causes have their ICD-10 code in the column of codes, and groups have theirs in their names or as a range.
    const causes = names.findLast((name) => isCause(name) && name.endsWith(" Code") !== /List/.test(name));
    const columns = names.flatMap((column): ColumnMapping[] => {
      if (column === causes) return [{ column, role: "CAUSE" }];
      // The population is the mid-year estimate, added up over the years of the query.
      if (column === "Population") return [{ column, role: "EXPOSURE" }];
      const isSpare =
        isCause(column) || /Rate|%/.test(column) || (column.endsWith(" Code") && !/State|County/.test(column));
      return isSpare ? [{ column, role: "IGNORE" }] : [];
    });
    const isPlaced =
      names.some((name) => /State|County|Region|Division/.test(name)) ||
      /^(States|.*Regions?): (?!All|The United States)/m.test(query);
    const place = isPlaced ? /^States: ([^;(\n]+) \(\d+\)$/m.exec(query)?.[1] : "USA";
    const hidesSuppressed = !/Show Suppressed: True/.test(query);
    const figures = rewritten(sheet, ({ line, cells }) => (line >= end || cells[0] === "Total" ? null : cells));
    readTables(figures, job, {
      columns,
      place: SUBGROUP.test(query) ? undefined : place,
      cause: causes ? undefined : causeAskedFor(query),
      period: periodOf(query),
      sex: /^(Gender|Sex): (Female|Male)$/m.test(query) ? (/: Female$/m.test(query) ? "FEMALE" : "MALE") : "TOTAL",
      decimalMark: "POINT",
      absentRows: hidesSuppressed ? "MISSING" : "ZERO",
    });
  },
};

function footOf(sheet: Sheet): { end: number; query: string } {
  const foot: Row[] = [];
  for (const row of sheet.rows()) if (foot.length > 0 || row.cells[0] === "---") foot.push(row);
  // Help and caveats follow the query.
  const [query] = foot
    .map((row) => row.cells[0])
    .join("\n")
    .split("\n---");
  return { end: foot.at(0)?.line ?? Infinity, query };
}

/** A query that is limited to some causes and not grouped by them has no deaths of all causes. */
function causeAskedFor(query: string): string | undefined {
  const [, asked] =
    /^(?:\w+ - )?(?:ICD-\d+ [^:]*|Injury [^:]*|Drug\/Alcohol Induced Causes): (?!All\b)(.+(?:\n[^:\n]+$)*)/m.exec(
      query,
    ) ?? [];
  const items = asked?.replaceAll("\n", " ").split("; ");
  return items?.map((item) => readCause(item.replace(/^([A-Z]\d\d\S*) \(.*/, "$1"))).join();
}

/** The years that were asked for, else all those of the database. */
function periodOf(query: string): Period | undefined {
  const [, years = ""] = /^Year(?:\/Month)?: ([\d;\s]+)/m.exec(query) ?? /^Dataset: (.*)/m.exec(query) ?? [];
  const { periods } = periodsIn(years);
  if (periods.length === 0) return undefined;
  return {
    year: Math.min(...periods.map((each) => each.year)),
    lastYear: Math.max(...periods.map((each) => each.lastYear)),
  };
}
