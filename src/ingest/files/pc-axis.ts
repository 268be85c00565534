// PC-Axis files: statements such as VALUES[en]("sex")="Men","Women"; and then DATA= with the figures.
import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import { type Cube, cellCount, checkCellCount, type Variable } from "./cube.js";

const OPENING = /^\s*(CHARSET|AXIS-VERSION|CODEPAGE|LANGUAGES?|CREATION-DATE|DECIMALS|MATRIX|SUBJECT-(AREA|CODE))\s*=/;
const KEY = /^([\w-]+)\s*(?:\[([\w-]+)\])?\s*(?:\((.*)\))?$/s;
const DATUM = /"[^"]*"|[^\s,;"]+/g;

/** The values of a keyword, in the language that is read. `of` is the variable or the content that it is about. */
type Lookup = (keyword: string, of?: string) => readonly string[];

export function isPcAxis(text: string): boolean {
  return OPENING.test(text);
}

export function pcAxisCube(text: string): Cube {
  const { statements, data } = statementsIn(text);
  const inLanguage =
    (language: string): Lookup =>
    (keyword, of = "") =>
      statements.get(`${keyword} ${language} ${of}`) ?? [];
  const main = inLanguage("");
  // More of the reader's terms are English than of any other language.
  const own = inLanguage("en")("STUB").length + inLanguage("en")("HEADING").length > 0 ? inLanguage("en") : main;
  const namesIn = (lookup: Lookup): string[] => [...lookup("STUB"), ...lookup("HEADING")];
  if (namesIn(own).length === 0) throw damaged("It has neither STUB nor HEADING.");
  const originals = namesIn(main).map((name) => variableOf(name, main));
  const variables = namesIn(own).map((name, i): Variable => {
    const variable = variableOf(name, own);
    return { ...variable, role: variable.role ?? originals.at(i)?.role };
  });

  const keys = main("STUB").map((name) => main("KEYS", name).at(0));
  const cellAt = keys.some(Boolean) ? keyedCells(data, originals, keys) : listedCells(data, variables);
  const [contents] = variables.find(({ role }) => role === "CONTENTS")?.categories ?? [];
  const day = own("REFPERIOD").at(0) ?? own("REFPERIOD", contents?.label).at(0);
  const title = own("TITLE").at(0) ?? own("DESCRIPTION").at(0) ?? own("CONTENTS").at(0);
  return {
    format: "PC-Axis",
    captions: [title, day].flatMap((line) => line?.replace(/<[^<>]*>/g, "") ?? []),
    unit: own("UNITS").at(0),
    variables,
    cellAt,
  };
}

function variableOf(name: string, lookup: Lookup): Variable {
  const [times, codes] = [lookup("TIMEVAL", name), lookup("CODES", name)];
  const listed = lookup("VALUES", name);
  const labels = listed.length > 0 ? listed : times.slice(1);
  if (labels.length === 0) throw damaged(`It has no VALUES for ${quote(name)}.`);
  const [elimination] = lookup("ELIMINATION", name);
  const isContents = lookup("CONTVARIABLE").includes(name);
  const isPlace = lookup("MAP", name).length > 0;
  return {
    id: name,
    label: name,
    categories: labels.map((label, i) => ({
      code: codes.at(i) ?? label,
      label,
      unit: isContents ? lookup("UNITS", label).at(0) : undefined,
    })),
    role: times.length > 0 ? "TIME" : isContents ? "CONTENTS" : isPlace ? "PLACE" : undefined,
    total: labels.find((label) => label === elimination),
    addsUp: elimination === "YES",
  };
}

/** By keyword, language and subject. */
function statementsIn(text: string): { statements: Map<string, string[]>; data: string } {
  const statements = new Map<string, string[]>();
  const tokens = /"[^"]*"|[=,;]|[^"=,;]+/y;
  let [key, values]: [string, string[] | null] = ["", null];
  for (let token = tokens.exec(text)?.[0]; token !== undefined; token = tokens.exec(text)?.[0]) {
    if (!values) {
      if (token !== "=") key += token;
      else if (key.trim() === "DATA") return { statements, data: text.slice(tokens.lastIndex) };
      else values = [""];
    } else if (token === ";") {
      const [, keyword, language = "", of = ""] = KEY.exec(key.trim()) ?? [];
      statements.set(
        `${keyword} ${language} ${of.replaceAll('"', "").trim()}`,
        values.map((value) => value.trim()),
      );
      [key, values] = ["", null];
    } else if (token === ",") values.push("");
    // A long text is written as several quoted ones, with no comma between them.
    else values[values.length - 1] += token.startsWith('"') ? token.slice(1, -1) : token.trim();
  }
  throw damaged("It has no DATA, or a quotation mark is never closed.");
}

function listedCells(data: string, variables: readonly Variable[]): Cube["cellAt"] {
  cellCount(variables);
  const cells = data.match(DATUM) ?? [];
  checkCellCount(variables, cells.length);
  return (index) => unquoted(cells[index]);
}

/** With KEYS, each row begins with its categories of the stub, and rows of zeros are left out. */
function keyedCells(
  data: string,
  variables: readonly Variable[],
  keys: readonly (string | undefined)[],
): Cube["cellAt"] {
  const width = cellCount(variables.slice(keys.length));
  const places = keys.map(
    (key, i) => new Map(variables[i].categories.map(({ code, label }, at) => [key === "CODES" ? code : label, at])),
  );
  const cells = data.match(DATUM) ?? [];
  if (cells.length % (keys.length + width) !== 0) throw damaged("A row of its DATA is cut short.");
  const starts = new Map<number, number>();
  for (let at = 0; at < cells.length; at += keys.length + width) {
    const row = places.reduce((outer, known, i) => {
      const place = known.get(unquoted(cells[at + i]));
      if (place === undefined) throw damaged(`${cells[at + i]} is not a value of ${quote(variables[i].label)}.`);
      return outer * variables[i].categories.length + place;
    }, 0);
    starts.set(row, at + keys.length);
  }
  return (index) => {
    const start = starts.get(Math.floor(index / width));
    return start === undefined ? "0" : unquoted(cells[start + (index % width)]);
  };
}

function unquoted(cell: string): string {
  return cell.startsWith('"') ? cell.slice(1, -1).trim() : cell;
}

function damaged(reason: string): Problem {
  return new Problem("DAMAGED_FILE", `This PC-Axis file is damaged or cut short. ${reason}`);
}
