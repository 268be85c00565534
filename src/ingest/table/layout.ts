import { quote } from "../../common/names.js";
import type { Problem } from "../../common/problem.js";
import { namesCause } from "../labels/causes.js";
import { givesRates, tableFunctionIn } from "../labels/life-table.js";
import { periodNamed } from "../labels/periods.js";
import { asideNamed, type Dimension } from "../labels/vocabulary.js";
import { listed, type Notes } from "../notes.js";
import { type FileOptions, needs, unsupported } from "../source.js";
import { acrossShown, dimensionsIn } from "./across.js";
import { type Breakdowns, breakdowns } from "./breakdowns.js";
import { type Dimensions, dimensionShownBy, isAside, isCounter, namedDimensions } from "./dimensions.js";
import { type FigureColumn, figureColumns } from "./figures.js";
import { withLifeTable } from "./life-table.js";
import type { Column } from "./survey.js";

/** What each column of a table is for. */
export interface Layout extends Breakdowns {
  readonly dimensions: Dimensions;
  readonly figures: readonly FigureColumn[];
  /** The labels of columns that never vary, which may say as much as a title. */
  readonly constants: readonly string[];
  /** Columns that give each row's unit. */
  readonly units: readonly Column[];
  /** Columns whose categories are added up. */
  readonly added: readonly Column[];
  /** What the labels of the columns of figures stand for. */
  readonly across: FileOptions["across"];
  /** The dimensions that no heading names. */
  readonly inferred: readonly Dimension[];
  readonly width: number;
}

export function layOut(columns: readonly Column[], title: string, options: FileOptions, notes: Notes): Layout {
  const { dimensions, others } = namedDimensions(columns);
  const free = reconsiderCorner(dimensions, others, columns, options);
  const figuresAmong = (some: readonly Column[], given: FileOptions): readonly FigureColumn[] =>
    withLifeTable(columns, some, (rest) => figureColumns(columns, rest, dimensions, given));
  const named = { ...dimensions };
  inferDimensions(dimensions, free, figuresAmong(free, options));
  const unnamed = free.filter((column) => !Object.values(dimensions).includes(column));
  const isLifeTable = unnamed.some(({ headings }) => givesRates(tableFunctionIn(headings.findLast(Boolean) ?? "")));
  const across = options.across ?? (isLifeTable ? undefined : acrossShown(columns, unnamed, dimensions, title));
  const figures = withoutDerivedRates(figuresAmong(unnamed, { across }));
  if (figures.length === 0) throw noFigures(columns, unnamed);
  if (across !== options.across) {
    const labels = [...new Set(figures.flatMap(({ label }) => label ?? []))];
    notes.say(
      "ACROSS_ASSUMED",
      `The headings ${listed(labels)} are taken to be ${across}. If they are not, set across.`,
    );
  }
  const unclear = figures.find(({ rest }) => rest !== "");
  if (unclear) {
    const message = `In the heading ${quote(unclear.text)}, ${quote(unclear.rest)} is not understood, and is taken to change nothing.`;
    notes.say("HEADING_ASSUMED", message);
  }

  const used = new Set(figures.map((figure) => figure.column));
  const isSpare = (column: Column): boolean =>
    isAside(column) ||
    isCounter(column) ||
    Object.values(dimensions).some((label) => label && isCodeFor(label, column));
  const left = unnamed.filter(
    (column) => !used.has(column) && !column.mapping?.role && column.mapping?.keep === undefined && !isSpare(column),
  );
  const place = left.find(
    (column) => column.index < figures[0].column.index && !column.holdsFigures && !column.headings.some(Boolean),
  );
  const divisions = dimensionsIn(title);
  const isOfCauses = divisions.includes("CAUSE") && (!divisions.includes("NAME") || across === "POPULATIONS");
  if (place && isOfCauses && !dimensions.CAUSE && across !== "CAUSES") dimensions.CAUSE = place;
  else if (place && !dimensions.CODE && !dimensions.NAME) {
    dimensions.NAME = place;
    notes.say(
      "COLUMN_ASSUMED",
      `Column ${place.name} has no heading, and is taken to name populations: ${listed(place.labels)}.`,
    );
  }
  if (dimensions.CAUSE && !named.CAUSE && !dimensions.CAUSE.labels.some(namesCause)) {
    const { name, labels } = dimensions.CAUSE;
    notes.say("COLUMN_ASSUMED", `Column ${quote(name)} is taken to name causes of death: ${listed(labels)}.`);
  }
  const inferred = (["AGE", "NAME"] as const).filter((each) => dimensions[each] && !named[each]);

  const added = columns.filter(
    (column) => column.mapping?.role === "ADD_UP" && column !== dimensions.YEAR_PART && column !== dimensions.YEAR,
  );
  const { filters, unread } = breakdowns(
    columns,
    left.filter((column) => column !== dimensions.NAME && column !== dimensions.CAUSE),
    added,
    notes,
  );
  const constants = left
    .filter((column) => column.labels.length === 1 && !column.holdsFigures && column !== dimensions.CAUSE)
    .map((column) => column.labels[0]);
  const units = unnamed.filter(
    ({ headings, mapping }) => !mapping?.role && headings.some((cell) => asideNamed(cell) === "UNIT"),
  );
  return { dimensions, figures, filters, unread, constants, units, added, across, inferred, width: columns.length };
}

/** "Year" in the corner of a table whose years run across names those, and not the column below it. */
function reconsiderCorner(
  dimensions: Dimensions,
  others: readonly Column[],
  columns: readonly Column[],
  options: FileOptions,
): Column[] {
  const doubtful = (["YEAR", "AGE", "SEX"] as const).filter((dimension) => {
    const column = dimensions[dimension];
    return column && !column.mapping && column.labels.length > 0 && !dimensionShownBy(column, [dimension]);
  });
  if (doubtful.length === 0) return [...others];
  const across = dimensionsAcross(figureColumns(columns, others, {}, options));
  const freed = doubtful
    .filter((dimension) => across.includes(dimension))
    .flatMap((dimension) => {
      const column = dimensions[dimension];
      dimensions[dimension] = undefined;
      return column ? [{ ...column, headings: [] }] : [];
    });
  return [...freed, ...others];
}

/** Columns without a known heading, to the left of the figures, may show by their labels what they are. */
function inferDimensions(dimensions: Dimensions, free: readonly Column[], figures: readonly FigureColumn[]): void {
  const across = dimensionsAcross(figures);
  const firstFigure = figures.at(0)?.column.index ?? free.at(-1)?.index ?? 0;
  // Bare numbers are no ages beside a column of labels such as "15-64".
  const hasWordedAges = free.some((column) => !column.holdsFigures && dimensionShownBy(column, ["AGE"]));
  // A column that counts the rows comes last, and is the age only in a table of one series.
  for (const column of free.toSorted((a, b) => Number(a.countsRows) - Number(b.countsRows))) {
    const isCandidate =
      column.index < firstFigure || (!column.holdsFigures && !figures.some((each) => each.column === column));
    if (!isCandidate || column.mapping?.role || (isAside(column) && column.name !== "x")) continue;
    const wanted = (["SEX", "YEAR", "YEAR_PART", "AGE", "MEASURE", "CAUSE"] as const).filter(
      (each) =>
        !dimensions[each] && !across.includes(each) && !(each === "AGE" && column.holdsFigures && hasWordedAges),
    );
    const hasManySeries = Object.values(dimensions).some((other) => other && other.labels.length > 1);
    if (column.countsRows && hasManySeries && !periodNamed(column.labels[0])) continue;
    const dimension = dimensionShownBy(column, wanted);
    if (dimension) dimensions[dimension] = column;
  }
}

/** Whether a column only repeats its neighbour in other words, as a code does its label. */
function isCodeFor(label: Column, column: Column): boolean {
  const isAlike = column.changeHash === label.changeHash && column.labels.length === label.labels.length;
  return isAlike && column.labels.length > 1 && Math.abs(column.index - label.index) === 1;
}

function dimensionsAcross(figures: readonly FigureColumn[]): Dimension[] {
  const found = { SEX: "sex", YEAR: "period", AGE: "age", MEASURE: "measure" } as const;
  return (["SEX", "YEAR", "AGE", "MEASURE"] as const).filter((dimension) =>
    figures.some((each) => each[found[dimension]]),
  );
}

/** A "rate" printed beside its counts is rounded, and in a unit of the office's choosing. */
function withoutDerivedRates(figures: readonly FigureColumn[]): readonly FigureColumn[] {
  const measures = new Set(figures.map((each) => each.measure));
  if (!measures.has("DEATHS") || !(measures.has("EXPOSURE") || measures.has("POPULATION"))) return figures;
  return figures.filter(({ measure, text, column }) => measure !== "RATE" || /mx$/i.test(text) || column.mapping?.role);
}

function noFigures(columns: readonly Column[], unnamed: readonly Column[]): Problem {
  if (columns.some(({ headings }) => headings.some((cell) => asideNamed(cell) === "LIFE_TABLE"))) {
    return unsupported(
      "The table holds life expectancies or other functions of a life table, and none of mx, qx and lx.",
    );
  }
  const found = `The columns are ${listed(columns.map(({ name }) => name))}.`;
  if (unnamed.filter((column) => column.holdsFigures && column.labels.length > 0).length > 2) {
    return needs(
      "across",
      "MISSING_COLUMN",
      `No heading says what its figures are. ${found} If they are populations or causes, set across; otherwise give them roles with columns.`,
    );
  }
  return needs(
    "columns",
    "MISSING_COLUMN",
    `There is no column of deaths, exposure, population, mx or value. ${found} Give them roles with columns.`,
  );
}
