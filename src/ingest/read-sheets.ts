// Hands each sheet to the format that knows it. Both functions give that format's name.
import { quote } from "../common/names.js";
import { attempt, Problem } from "../common/problem.js";
import { type Sheet, topRows } from "./files/sheet.js";
import type { Member } from "./files/unpack.js";
import { workbookSheets } from "./files/workbook.js";
import type { ReadContext } from "./formats/format.js";
import { anyTable, PUBLISHERS } from "./formats/index.js";
import { fold } from "./labels/words.js";
import { listed } from "./notes.js";
import { type FileOptions, holdsNoData, needs } from "./source.js";

export function readSheet(sheet: Sheet, job: ReadContext): string {
  const top = topRows(sheet);
  const format = PUBLISHERS.find((each) => each.recognises(top, job.fileName)) ?? anyTable;
  format.read(sheet, top, job);
  return format.name;
}

export function readWorkbook({ bytes }: Member, job: ReadContext): string {
  const { collector } = job;
  const chosen = chosenSheets(workbookSheets(bytes), job.options);
  // A publisher's workbook explains itself on sheets that have tables of their own.
  const publisher = PUBLISHERS.find(
    (each) => each.holdsFigures && chosen.some((sheet) => each.recognises(topRows(sheet), job.fileName)),
  );
  const sheets = chosen.filter((sheet) => publisher?.holdsFigures?.(sheet.name) ?? true);
  const formats: string[] = [];
  const passed = new Map<string, Problem>();
  for (const sheet of sheets) {
    const earlier = collector.problems.length;
    const format = attempt(() => readSheet(sheet, job));
    const inSheet = ({ code, message, place }: Problem): Problem =>
      new Problem(code, `Sheet ${quote(sheet.name)}: ${message}`, place);
    collector.problems.push(...collector.problems.splice(earlier).map(inSheet));
    if (!(format instanceof Problem)) formats.push(format);
    else if (holdsNoData(format)) passed.set(sheet.name, inSheet(format));
    else throw inSheet(format);
  }
  const reasons = [...passed.values()];
  if (formats.length === 0)
    throw (
      reasons.find(({ code }) => code === "UNSUPPORTED_DATA") ??
      reasons.at(-1) ??
      new Problem("EMPTY_FILE", "The workbook has no sheets.")
    );
  if (passed.size > 0)
    collector.notes.say("SHEETS_SKIPPED", `No figures were read from the sheets ${listed([...passed.keys()])}.`);
  return formats[0];
}

function chosenSheets(all: readonly Sheet[], { sheets }: FileOptions): readonly Sheet[] {
  const absent = sheets?.find((name) => !all.some((sheet) => fold(sheet.name) === fold(name)));
  if (absent !== undefined)
    throw needs(
      "sheets",
      "INVALID_INPUT",
      `There is no sheet ${quote(absent)}, only ${listed(all.map(({ name }) => name))}.`,
    );
  return all.filter((sheet) => sheets?.some((name) => fold(name) === fold(sheet.name)) ?? true);
}
