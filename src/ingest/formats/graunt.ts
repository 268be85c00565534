import { memoize } from "../../common/memoize.js";
import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import { fromSpreadsheetText } from "../../common/spreadsheet-text.js";
import { MEASURES, SEXES } from "../../demography/core/index.js";
import { filledCells, type Row } from "../files/sheet.js";
import { type Age, readAge, withWidth } from "../labels/ages.js";
import { readCause } from "../labels/causes.js";
import { numberReader } from "../labels/numbers.js";
import { periodNamed } from "../labels/periods.js";
import type { Subject } from "../series/cell-buffer.js";
import type { Format } from "./format.js";

const HEADER = "code,name,measure,sex,period,cause,age,width,value,status";
const WIDTH = HEADER.split(",").length;

const headerOf = (top: readonly Row[]): Row | undefined => top.find(({ cells }) => cells.join() === HEADER);

/** Graunt's own export of a population's figures. It leaves nothing unsaid, so nothing is assumed. */
export const graunt: Format = {
  name: "Graunt's export",
  recognises: (top) => top[0]?.cells[1] === "As stored in Graunt" && headerOf(top) !== undefined,
  read(sheet, top, { collector, options }) {
    const mark = options.decimalMark ?? (sheet.delimiter === ";" ? "COMMA" : "POINT");
    const readNumber = numberReader({ mark, delimiter: sheet.delimiter }, collector.notes);
    const [textOf, subjectOf, agesOf] = [memoize(fromSpreadsheetText), memoize(readSubject), memoize(readAges)];
    const causeOf = memoize((label) => readCause(fromSpreadsheetText(label)));
    collector.defaults = { hasDisjointCauses: true, absentRows: "MISSING", listsEveryAge: true };
    collector.readRows(sheet.rows((headerOf(top) ?? top[0]).line + 1), (row) => {
      const { cells, line } = row;
      if (filledCells(row).length === 0) return;
      if (sheet.delimiter !== null && cells.length !== WIDTH)
        throw new Problem("INVALID_ROW", `This line has ${cells.length} cells, and the header has ${WIDTH}.`);
      const [code, name, measure, sex, period, label = "", age = "", width = "", value = "", status = ""] = cells;
      const cause = causeOf(label);
      const subject = subjectOf([measure, sex, period, status, cause === null ? "" : "by cause"].join("\0"));
      collector
        .buffer(collector.place({ code: textOf(code), name: name === code ? undefined : textOf(name) }), subject)
        .add(cause, agesOf(`${age}\0${width}`), [readNumber(value, subject.measure, 1)], line);
    });
  },
};

function readSubject(key: string): Subject {
  const [measureLabel, sexLabel, periodLabel, status, byCause] = key.split("\0");
  const [measure, sex] = [oneOf(MEASURES, measureLabel, "measure"), oneOf(SEXES, sexLabel, "sex")];
  if (byCause && measure !== "DEATHS" && measure !== "RATE")
    throw new Problem("INVALID_VALUE", "Only deaths and rates have a cause.");
  const period = periodNamed(periodLabel);
  if (!period || (measure === "POPULATION") !== (period.countDate !== undefined)) {
    const form = measure === "POPULATION" ? "the date of the count, as 2019-12-31" : "the year, as 2019";
    throw new Problem("INVALID_VALUE", `The period is ${quote(periodLabel)}; write ${form}.`);
  }
  const { countDate, countedOn = periodLabel } = period;
  // A census on the first or the last day of a year, or at its middle, is still a census.
  const isCensus = countDate === "CENSUS" || (status.includes("census") && /^\d{4}-\d\d-\d\d$/.test(countedOn));
  const day = countDate ? (isCensus ? { countDate: "CENSUS" as const, countedOn } : { countDate }) : null;
  return { sex, period, measure, day, byCause: byCause !== "", modelled: status.includes("modelled") };
}

function readAges(key: string): readonly Age[] {
  const [age, width] = key.split("\0");
  return [withWidth(readAge(age), width)];
}

function oneOf<T extends string>(values: readonly T[], label: string, column: string): T {
  const found = values.find((value) => value === label.toUpperCase());
  if (found) return found;
  throw new Problem("INVALID_VALUE", `The ${column} is ${quote(label)}; write ${values.join(", ").toLowerCase()}.`);
}
