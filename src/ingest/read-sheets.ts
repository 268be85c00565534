// Hands each sheet to the format that knows it. Each function gives that format's name.

import { quote } from "../common/names.js";
import { attempt, Problem } from "../common/problem.js";
import { delimitedSheet } from "./files/delimited.js";
import { isJsonStat, jsonStatCubes } from "./files/json-stat.js";
import { isPcAxis, pcAxisCube } from "./files/pc-axis.js";
import { type Sheet, topRows } from "./files/sheet.js";
import type { Member } from "./files/unpack.js";
import { workbookSheets } from "./files/workbook.js";
import { readCube } from "./formats/cube.js";
import type { ReadContext } from "./formats/format.js";
import { anyTable, PUBLISHERS } from "./formats/index.js";
import { fold } from "./labels/words.js";
import { listed } from "./notes.js";
import { type FileOptions, holdsNoData, needs } from "./source.js";

/** Enough of a text's start to tell a cube from a table. */
const OPENING_BYTES = 10_000;

export function readText(utf8: Buffer, job: ReadContext): string {
  const opening = utf8.toString("utf8", 0, OPENING_BYTES);
  const text = isPcAxis(opening) || /^\s*\{/.test(opening) ? utf8.toString() : opening;
  if (!isPcAxis(text) && !isJsonStat(text)) return readSheet(delimitedSheet(utf8), job);
  const cubes = isPcAxis(text) ? [pcAxisCube(text)] : jsonStatCubes(text);
  const passed = cubes.flatMap((cube) => {
    const outcome = attempt(() => readCube(cube, job));
    if (outcome instanceof Problem && !holdsNoData(outcome)) throw outcome;
    return outcome instanceof Problem ? { name: cube.captions.join(" "), problem: outcome } : [];
  });
  if (passed.length === cubes.length) throw passed[0].problem;
  for (const { name, problem } of passed)
    job.collector.notes.count("TABLES_SKIPPED", () => `The dataset ${quote(name)} is not read. ${problem.message}`);
  return cubes[0].format;
}

function readSheet(sheet: Sheet, job: ReadContext): string {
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
  const [passed, unnamed] = [new Map<string, Problem>(), new Map<string, Problem>()];
  for (const sheet of sheets) {
    const earlier = collector.problems.length;
    const held = collector.seriesCount;
    const format = attempt(() => readSheet(sheet, job));
    const inSheet = ({ code, message, place }: Problem): Problem =>
      new Problem(code, `Sheet ${quote(sheet.name)}: ${message}`, place);
    collector.problems.push(...collector.problems.splice(earlier).map(inSheet));
    if (!(format instanceof Problem)) formats.push(format);
    else if (holdsNoData(format)) passed.set(sheet.name, inSheet(format));
    else if (format.code === "MEASURE_NEEDED" && collector.seriesCount === held)
      unnamed.set(sheet.name, inSheet(format));
    else throw inSheet(format);
  }
  // Beside sheets that say what they count, one that does not is a list of contents or of other figures.
  const [question] = unnamed.values();
  if (question && formats.length === 0) throw question;
  for (const [name, problem] of unnamed) passed.set(name, problem);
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
