import { hcdCause } from "../../demography/causes/index.js";
import { type Row, rewritten } from "../files/sheet.js";
import { readTables } from "../table/read-table.js";
import { type Format, rowWith } from "./format.js";

const AGE_COLUMN = /^([dempDEMP])(\d+)(p?)$/i;
const SEXES = [
  { from: "1", to: "male" },
  { from: "2", to: "female" },
  { from: "3", to: "total" },
];
/** A cause's number, which some releases write after its list's initial. "S001" is not ICD-10's S00.1. */
const CAUSE_NUMBER = /^(?:([SIL])(?=\d{3}$))?(\d+)$/;
const LISTS: Readonly<Record<string, string>> = { S: "short", I: "intermediate", L: "long" };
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
    const [list, cause] = ["list", "cause"].map((name) =>
      header.cells.findIndex((cell) => cell.toLowerCase() === name),
    );
    readTables(
      rewritten(sheet, ({ line, cells }) => {
        if (line === header.line) return cells.map(ageHeading);
        return cells[cause] ? cells.with(cause, causeLabel(cells[cause], cells[list] ?? "")) : cells;
      }),
      job,
      {
        ...MEASURES[letter],
        hasDisjointCauses: true,
        columns: [
          { column: "sex", labels: SEXES },
          { column: "agf", role: "IGNORE" },
        ],
      },
    );
  },
};

function causeLabel(cell: string, list: string): string {
  const [, initial, digits] = CAUSE_NUMBER.exec(cell) ?? [];
  if (!digits) return cell;
  if (Number(digits) === 0 && (!initial || !/^full/i.test(list))) return "all";
  // The full list is ICD-10 itself.
  if (/^full/i.test(list)) return cell;
  if (!initial && !/^s/i.test(list)) return cell;
  return hcdCause(Number(digits), initial ? LISTS[initial] : "short");
}

function ageHeading(heading: string): string {
  const match = AGE_COLUMN.exec(heading);
  if (!match) return heading;
  const from = Number(match[2]);
  if (match[3]) return `${from}+`;
  return from === 0 ? "0" : `${from}-${from === 1 ? 4 : from + 4}`;
}
