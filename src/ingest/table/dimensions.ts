// Which columns hold labels, and of what.

import { quote } from "../../common/names.js";
import { differences, groupBy } from "../../numerics/arrays.js";
import { ageNamed } from "../labels/ages.js";
import { mentionsCause, readCause, spansOf } from "../labels/causes.js";
import { namesCohorts } from "../labels/clues.js";
import { dimensionOf, readHeading, saysAnything } from "../labels/headings.js";
import { tableFunctionIn } from "../labels/life-table.js";
import { isFigure } from "../labels/numbers.js";
import { periodNamed } from "../labels/periods.js";
import { asideNamed, type Dimension, measureNamed, sexNamed, wholeNamed } from "../labels/vocabulary.js";
import { LONGEST_LABEL } from "../labels/words.js";
import { yearPartNamed, yearPartsAmong } from "../labels/year-parts.js";
import { type ColumnRole, needs } from "../source.js";
import type { Column } from "./survey.js";

export type Dimensions = Partial<Record<Dimension, Column>>;

const MAPPED: readonly (ColumnRole & Dimension)[] = [
  "CODE",
  "NAME",
  "PARENT",
  "SEX",
  "YEAR",
  "AGE",
  "WIDTH",
  "CAUSE",
  "MEASURE",
];

const READERS: Partial<Record<Dimension, (label: string) => unknown>> = {
  AGE: ageNamed,
  YEAR: periodNamed,
  SEX: sexNamed,
};

/** The columns that their headings or the admin name, and those that are left. */
export function namedDimensions(columns: readonly Column[]): { dimensions: Dimensions; others: Column[] } {
  const candidates = groupBy(columns, roleOf);
  const dimensions: Dimensions = {};
  for (const [dimension, rivals] of candidates) if (dimension) dimensions[dimension] = choose(dimension, rivals);

  // A country's code beside its regions' names identifies nothing.
  const { CODE, NAME } = dimensions;
  if (CODE && NAME && !CODE.mapping && CODE.labels.length === 1 && NAME.labels.length > 2) dimensions.CODE = undefined;
  if (CODE && NAME && !NAME.mapping && NAME.labels.length < CODE.labels.length / 2) dimensions.NAME = undefined;
  // "Quarter" above "2020Q1" gives the year too.
  if (!dimensions.YEAR && dimensions.YEAR_PART?.labels.some(periodNamed)) {
    dimensions.YEAR = dimensions.YEAR_PART;
    delete dimensions.YEAR_PART;
  }
  return { dimensions, others: candidates.get(undefined) ?? [] };
}

/** The dimension that a column's own labels show it to be, among those that are `wanted`. */
export function dimensionShownBy(column: Column, wanted: readonly Dimension[]): Dimension | undefined {
  const labels = column.labels.filter((label) => !wholeNamed(label));
  const share = (test: (label: string) => unknown): number => labels.filter(test).length / labels.length;
  const shown: Partial<Record<Dimension, () => boolean>> = {
    SEX: () => share(sexNamed) === 1 && labels.some((label) => label.length > 1 || labels.length > 1),
    YEAR: () => share(periodNamed) === 1 && !namesCohorts(column.name),
    YEAR_PART: () => share(yearPartNamed) === 1 && labels.length > 2,
    AGE: () =>
      share(ageNamed) >= 0.7 &&
      (!labels.every(isFigure) || isInOrder(labels)) &&
      !(isCounter(column) && labels[0] !== "0"),
    MEASURE: () => share(namesMeasure) === 1,
    CAUSE: () =>
      share(
        (label) =>
          label.length < LONGEST_LABEL &&
          (mentionsCause(label) || (label.includes("-") && spansOf(readCause(label) ?? ""))),
      ) >= 0.3,
  };
  return wanted.find((dimension) => shown[dimension]?.());
}

export function isAside({ headings }: Column): boolean {
  return headings.some(asideNamed);
}

function roleOf(column: Column): Dimension | undefined {
  const { mapping, headings, labels } = column;
  // Months and quarters have rules of their own, since people do not add up over them.
  if ((mapping?.role ?? "ADD_UP") === "ADD_UP" && holdsYearParts(column)) return "YEAR_PART";
  if (mapping?.role) return MAPPED.find((role) => role === mapping.role);
  const own = headings.filter(Boolean);
  const lowest = own.findLastIndex(dimensionOf);
  if (lowest < 0) {
    // "metric" heads either units or measures.
    if (own.some((cell) => asideNamed(cell) === "UNIT") && labels.length > 1 && labels.every(namesMeasure))
      return "MEASURE";
    // "population" heads either the populations' codes or their sizes.
    const isPopulation = own.length === 1 && measureNamed(own[0]) === "POPULATION" && labels.length > 0;
    const namesOnly = labels.every((label) => /^[a-z]{1,2}$/i.test(label)) && column.index === 0;
    return isPopulation && (!column.holdsFigures || namesOnly || (column.index === 0 && column.isRepetitive))
      ? "CODE"
      : undefined;
  }
  // "Age" above 0, 1, 2 names what runs across, and not this column.
  if (own.slice(lowest + 1).some((cell) => saysAnything(readHeading(cell)))) return undefined;
  const dimension = dimensionOf(own[lowest])?.dimension;
  if (dimension === "MEASURE" && !labels.some(namesMeasure)) return undefined;
  if (dimension === "NAME" && labels.some((label) => /^(urban|rural)$/i.test(label))) return undefined;
  // So does "Region" above "North".
  if (
    (dimension === "NAME" || dimension === "CAUSE") &&
    lowest < own.length - 1 &&
    column.index > 0 &&
    column.holdsFigures &&
    labels.length > 0
  )
    return undefined;
  if (dimension === "YEAR_PART") return undefined;
  if (dimension === "DATE" && !labels.every(periodNamed)) return undefined;
  return dimension;
}

function holdsYearParts({ headings, name, labels, mapping }: Column): boolean {
  const isNamed = dimensionOf(headings.findLast(Boolean) ?? "")?.dimension === "YEAR_PART";
  if (!isNamed && !mapping?.role) return false;
  const partOf = isNamed ? yearPartsAmong(name, labels) : yearPartNamed;
  const parts = labels.filter((label) => !wholeNamed(label));
  return parts.length > 0 && parts.every((label) => partOf(label) ?? periodNamed(label)?.part);
}

function choose(dimension: Dimension, rivals: readonly Column[]): Column {
  const twice = rivals.find(
    (column, i) => rivals.findIndex(({ name }) => name === column.name) < i && !isCopy(column, rivals[0]),
  );
  if (twice)
    throw needs(
      "columns",
      "DUPLICATE_COLUMN",
      `Two columns are named ${quote(twice.name)}. Set the role of #${twice.index + 1} to IGNORE.`,
    );
  const isPlace = dimension === "CODE" || dimension === "NAME";
  const rank = (column: Column): number => {
    if (column.mapping?.role) return Infinity;
    // The narrowest places are the most, and a single country is narrower than its single world region.
    if (isPlace)
      return (
        column.labels.length +
        (/^country/i.test(column.name) ? 0.5 : 0) +
        (dimension === "NAME" && !column.holdsFigures ? 0.25 : 0)
      );
    if (column.labels.length === 0) return 0;
    const isCode = column.headings.some((cell) => dimensionOf(cell)?.isCode);
    const isPreferred = dimension === "CAUSE" ? column.labels.some(spansOf) : !isCode;
    // Of a code and a label under one name, as "AGE" and "Age", the one that can be read.
    const read = READERS[dimension];
    const isRead = read && column.labels.every((label) => read(label) ?? wholeNamed(label));
    const isWorded = dimension === "AGE" && !column.holdsFigures && !isCode && isCodeOf(rivals, column);
    return (isRead ? 4 : 0) + (isPreferred ? 2 : 1) + (isWorded ? 0.5 : 0);
  };
  return rivals.reduce((best, column) => (rank(column) > rank(best) ? column : best));
}

/** Whether another column has the same heading in other letter case. */
function isCodeOf(rivals: readonly Column[], column: Column): boolean {
  return rivals.some(({ name }) => name !== column.name && name.toLowerCase() === column.name.toLowerCase());
}

/** Wide tables repeat their labels at the far side. */
function isCopy(column: Column, other: Column): boolean {
  return column.labels.join() === other.labels.join();
}

function namesMeasure(label: string): boolean {
  const { measure, rest } = readHeading(label);
  return (measure !== undefined && rest === "") || tableFunctionIn(label) !== undefined;
}

/** Small counts pass for ages, but come in no order. Ages may be sorted as text, or from the top down. */
function isInOrder(labels: readonly string[]): boolean {
  const rises = differences(labels.map(Number)).filter((step) => step > 0).length / (labels.length - 1);
  return labels.length > 2 && Math.abs(rises - 0.5) >= 0.3;
}

/** A column that runs 1, 2, 3 or 0, 1, 2 from the first row to the last. */
export function isCounter({ countsRows, labels }: Column): boolean {
  return countsRows && Number(labels[0]) <= 1;
}
