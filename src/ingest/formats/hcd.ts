import { type Row, rewritten } from "../files/sheet.js";
import { readTables } from "../table/read-table.js";
import { type Format, rowWith } from "./format.js";

const AGE_COLUMN = /^([dempDEMP])(\d+)(p?)$/i;
const SEXES = [
  { from: "1", to: "male" },
  { from: "2", to: "female" },
  { from: "3", to: "total" },
];
/** Number 0 of each list, which some releases write after the list's initial. */
const ALL_CAUSES = ["0", "S000", "I000", "L000"].map((from) => ({ from, to: "all" }));
/** Its rates are per million. */
const MEASURES = {
  d: { measure: "DEATHS" },
  e: { measure: "EXPOSURE" },
  p: { measure: "POPULATION" },
  m: { measure: "RATE", ratePer: 1e6 },
} as const;

const headerOf = (top: readonly Row[]): Row | undefined => rowWith(top, "country", "year", "sex", "agf");

/** The Human Cause-of-Death Database: ages across as d0, d1, d5 ... d85p, and causes by their numbers in its lists. */
export const hcd: Format = {
  name: "Human Cause-of-Death Database",
  recognises: (top) => headerOf(top)?.cells.some((cell) => AGE_COLUMN.test(cell)) ?? false,
  read(sheet, top, job) {
    const header = headerOf(top) ?? top[0];
    const letter = header.cells.find((cell) => AGE_COLUMN.test(cell))?.[0].toLowerCase() as keyof typeof MEASURES;
    readTables(
      rewritten(sheet, (row) => (row.line === header.line ? row.cells.map(ageHeading) : row.cells)),
      job,
      {
        ...MEASURES[letter],
        hasDisjointCauses: true,
        columns: [
          { column: "sex", labels: SEXES },
          { column: "cause", labels: ALL_CAUSES },
          { column: "agf", role: "IGNORE" },
        ],
      },
    );
  },
};

function ageHeading(heading: string): string {
  const match = AGE_COLUMN.exec(heading);
  if (!match) return heading;
  const from = Number(match[2]);
  if (match[3]) return `${from}+`;
  return from === 0 ? "0" : `${from}-${from === 1 ? 4 : from + 4}`;
}
