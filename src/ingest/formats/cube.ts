// Lays a cube out as a table with a row for each cell, which is then read like any other.
import { quote } from "../../common/names.js";
import { type Category, type Cube, cellCount, type Variable } from "../files/cube.js";
import type { Row, Sheet } from "../files/sheet.js";
import { ageNamed } from "../labels/ages.js";
import { dimensionOf, readHeading, saysAnything } from "../labels/headings.js";
import { periodNamed } from "../labels/periods.js";
import { type Dimension, sexNamed, wholeNamed } from "../labels/vocabulary.js";
import type { ColumnMapping } from "../source.js";
import { readTables } from "../table/read-table.js";
import { eurostat } from "./eurostat.js";
import type { ReadContext } from "./format.js";

/** One column of the table, and its cell for each category of a variable. */
interface Field {
  readonly variable: number;
  readonly heading: string;
  readonly cells: readonly string[];
}

export function readCube(cube: Cube, job: ReadContext): void {
  const { variables, captions, eurostatCode } = cube;
  job.collector.hasLines = false;
  if (eurostatCode) {
    const coded = variables.map(({ id, categories }, variable) => ({
      variable,
      heading: id,
      cells: categories.map(({ code }) => code),
    }));
    const sheet = sheetOf(cube, [], coded);
    const [header] = sheet.rows();
    eurostat.read(sheet, [header], { ...job, fileName: eurostatCode });
    return;
  }

  const fields = variables.flatMap(fieldsOf);
  if (cube.unit && !fields.some(({ heading }) => heading === "unit")) {
    const { unit } = cube;
    fields.push({ variable: 0, heading: "unit", cells: variables[0].categories.map(() => unit) });
  }
  const columns = variables.flatMap((variable) => mappingOf(variable, job));
  readTables(sheetOf(cube, captions, fields), job, { columns, decimalMark: "POINT" });
}

function dimensionOfVariable({ id, label, role }: Variable): Dimension | undefined {
  const named = (dimensionOf(label) ?? dimensionOf(id))?.dimension;
  if (role === "TIME") return named === "YEAR_PART" || named === "DATE" ? named : "YEAR";
  if (role === "CONTENTS") return "MEASURE";
  return role === "PLACE" || named === "CODE" ? "NAME" : named;
}

function fieldsOf(given: Variable, variable: number): Field[] {
  const { label: heading, categories, total } = given;
  const dimension = dimensionOfVariable(given);
  const field = (name: string, cellOf: (category: Category) => string): Field => ({
    variable,
    heading: name,
    cells: categories.map(cellOf),
  });
  if (dimension === "NAME") {
    const hasCodes = categories.some(({ code, label }) => code !== label);
    // "25 Norrbottens län" repeats its code, and "..Oslo" is indented by dots.
    const nameOf = ({ code, label }: Category): string =>
      (label.startsWith(`${code} `) || label.startsWith(`${code}-`) ? label.slice(code.length) : label).replace(
        /^[\s.>-]+/,
        "",
      ) || label;
    return [...(hasCodes ? [field("code", ({ code }) => code)] : []), field(heading, nameOf)];
  }
  const read = dimension === "AGE" ? ageNamed : dimension === "YEAR" ? periodNamed : undefined;
  const labelOf = ({ code, label }: Category): string => {
    if (label === total) return "Total";
    // The code of a group may be its first or last age, so only a year's is as good as its label.
    return read === periodNamed && !read(label) && read(code) ? code : label;
  };
  const units = categories.some(({ unit }) => unit) ? [field("unit", ({ unit }) => unit ?? "")] : [];
  return [field(dimension === "MEASURE" ? "contents" : heading, labelOf), ...units];
}

function mappingOf(variable: Variable, { options, collector }: ReadContext): ColumnMapping[] {
  const { label: column, categories, addsUp } = variable;
  const dimension = dimensionOfVariable(variable);
  if (dimension === "NAME" || dimension === "YEAR") return [{ column, role: dimension }];
  const isUnderstood = ({ label }: Category): unknown =>
    sexNamed(label) ?? wholeNamed(label) ?? saysAnything({ ...readHeading(label), measure: undefined });
  const isSettled = options.columns?.some((mapping) => mapping.column.toLowerCase() === column.toLowerCase());
  if (dimension || !addsUp || categories.length < 2 || isSettled || categories.some(isUnderstood)) return [];
  collector.notes.say(
    "BREAKDOWN_ADDED",
    `The ${categories.length} categories of ${quote(column)} are added up, as the file allows. If they are only a selection, keep one with columns.`,
  );
  return [{ column, role: "ADD_UP" }];
}

function sheetOf(cube: Cube, captions: readonly string[], fields: readonly Field[]): Sheet {
  const { variables } = cube;
  const count = cellCount(variables);
  const strides = fields.map(({ variable }) => cellCount(variables.slice(variable + 1)));
  const top = [...captions.map((caption) => [caption]), [...fields.map(({ heading }) => heading), "value"]];
  return {
    name: "",
    delimiter: null,
    *rows(from = 1): Generator<Row> {
      for (let line = from; line <= top.length; line++) yield { line, cells: top[line - 1] };
      for (let index = Math.max(0, from - top.length - 1); index < count; index++) {
        const labels = fields.map(({ cells }, i) => cells[Math.floor(index / strides[i]) % cells.length]);
        yield { line: top.length + index + 1, cells: [...labels, cube.cellAt(index)] };
      }
    },
  };
}
