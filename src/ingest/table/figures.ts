// Which columns hold figures, and what their headings say of them.
import { quote } from "../../common/names.js";
import { MEASURES, type Sex } from "../../demography/core/index.js";
import { refuseDate, settledAmong } from "../labels/ages.js";
import { type Heading, readHeading } from "../labels/headings.js";
import { asideNamed } from "../labels/vocabulary.js";
import { type FileOptions, needs } from "../source.js";
import { type Dimensions, isAside, isCounter } from "./dimensions.js";
import { spanningHeadings } from "./spanning.js";
import type { Column } from "./survey.js";

export interface FigureColumn extends Omit<Heading, "sex"> {
  readonly column: Column;
  readonly sex?: Sex | "UNKNOWN";
  /** Its headings, with those that span it. */
  readonly text: string;
  /** The population or cause that it is of, where those run across. */
  readonly label?: string;
}

/** The notation of demographers' own files, which in a life table means something else. */
const SYMBOLS: Readonly<Record<string, string>> = {
  Dx: "deaths",
  nDx: "deaths",
  D: "deaths",
  Ex: "exposure",
  Nx: "exposure",
  nNx: "exposure",
  "m(x)": "mx",
};

export function figureColumns(
  all: readonly Column[],
  free: readonly Column[],
  dimensions: Dimensions,
  options: FileOptions,
): FigureColumn[] {
  const spanning = spanningHeadings(all);
  const isLifeTable = all.some(({ name }) => /\bn?[lq]x$/i.test(name));
  // Elsewhere "E" is Turkish for male.
  const symbols: typeof SYMBOLS = all.some(({ name }) => name === "D") ? { ...SYMBOLS, E: "exposure" } : SYMBOLS;
  const spell = (cell: string): string => (!isLifeTable && Object.hasOwn(symbols, cell) ? symbols[cell] : cell);
  const candidates = free
    .filter((column) => column.mapping?.role !== "IGNORE" && column.mapping?.role !== "ADD_UP")
    .filter((column) => column.mapping?.role || column.headings.some(Boolean))
    .filter((column) => column.holdsFigures || column.mapping?.role || readHeading(column.name).measure)
    .filter((column) => column.mapping?.role || !column.headings.map(spell).some(asideNamed))
    .map((column) => describe(column, spanning[column.index].map(spell), options));

  if (candidates.some((each) => typeof each.age === "object")) {
    for (const { column, period } of candidates) if (!period || period.countDate) column.headings.forEach(refuseDate);
  }
  const understood = candidates.filter((each) => isOfItsOwn(each, candidates, dimensions));
  const chosen = options.across ? candidates : clearest(understood, candidates, dimensions);
  return withoutTwins(withWholes(chosen, dimensions));
}

function describe(column: Column, headings: readonly string[], { across }: FileOptions): FigureColumn {
  const text = headings.join(" ");
  const parts = headings.map(readHeading);
  const isLabel = (part: Heading): boolean => across !== undefined && (part.rest !== "" || part.whole !== undefined);
  const merged = parts
    .filter((part) => !isLabel(part))
    .reduce((upper, lower) => ({ ...upper, ...lower, rest: `${upper.rest} ${lower.rest}`.trim() }), { rest: "" });
  const role = column.mapping?.role;
  const measure = MEASURES.find((each) => each === role);
  return {
    ...merged,
    ...(role && { rest: "", isValue: true }),
    ...(measure && { measure }),
    column,
    text,
    label: headings[parts.findIndex(isLabel)],
  };
}

/** A heading cannot give what a column gives, and a lone "m" or "e" is no sex. */
function isOfItsOwn(figure: FigureColumn, all: readonly FigureColumn[], { SEX }: Dimensions): boolean {
  const { column, text, sex, period, part, age, measure, whole, isValue } = figure;
  if (!(sex ?? period ?? part ?? age ?? measure ?? whole ?? isValue)) return false;
  if (!figure.sex || column.mapping?.role) return true;
  if (SEX) return figure.sex === "TOTAL";
  return text.length > 1 || ["FEMALE", "MALE"].every((sex) => all.some((each) => each.sex === sex));
}

/** Headings understood in full; failing that, those that all add the same words; failing that, the only figures there are. */
function clearest(
  understood: readonly FigureColumn[],
  all: readonly FigureColumn[],
  dimensions: Dimensions,
): readonly FigureColumn[] {
  const clear = understood.filter((each) => each.rest === "");
  if (clear.length > 0) return clear;
  if (understood.length > 0 && understood.every((each) => each.rest === understood[0].rest)) return understood;
  const measures = new Set(understood.map((each) => each.measure));
  if (understood.length > 0 && measures.size === understood.length) return understood;
  const filled = all.filter(({ column }) => column.labels.length > 0 && !isAside(column) && !isCounter(column));
  return filled.length === 1 && dimensions.AGE ? filled : [];
}

/** Gives "Total" and "Unknown" to the dimension that runs across, and drops columns that stand outside it. */
function withWholes(figures: readonly FigureColumn[], { AGE, YEAR }: Dimensions): FigureColumn[] {
  const hasSexes = figures.some((each) => each.sex);
  const ages = figures.map((each) => each.age);
  const hasAges = !AGE && ages.some(Boolean);
  const hasYears = !YEAR && figures.some((each) => each.period);
  return figures.flatMap((figure) => {
    const age = hasAges ? (figure.age ? settledAmong(ages, figure.age) : figure.whole) : undefined;
    const isOutside =
      (hasYears && !figure.period) ||
      (hasAges && !age && figure.measure !== "BIRTHS") ||
      (AGE && typeof figure.age === "object");
    if (isOutside) return [];
    const whole = hasAges && !figure.age ? undefined : figure.whole;
    return { ...figure, age, sex: figure.sex ?? (hasSexes ? (whole ?? "TOTAL") : undefined) };
  });
}

/** Of two columns that would say the same, "deaths" is taken before "deaths, all"; otherwise the admin must choose. */
function withoutTwins(figures: readonly FigureColumn[]): FigureColumn[] {
  const kept = new Map<string, FigureColumn>();
  const rank = ({ column, whole, measure }: FigureColumn): number =>
    (column.mapping?.role ? 4 : 0) + (measure ? 2 : 0) + (whole ? 0 : 1);
  const hasMeasures = figures.some((each) => each.measure);
  const hasCounts = figures.some(({ measure }) => measure && measure !== "RATE");
  for (const figure of figures) {
    const { sex, period, part, age, measure, label, column } = figure;
    if (column.labels.length === 0 && !measure) continue;
    // Beside "deaths" or "mx", a column "n" or "total" is something else; a rate's "number" is its deaths.
    const isOutranked = /^number$/i.test(figure.text) ? hasCounts : hasMeasures;
    if (isOutranked && !label && !measure && !sex && !period && !part && !age && !column.mapping?.role) continue;
    // JSON writes Infinity as null.
    const isOpen = typeof age === "object" && age.end === Infinity;
    const key = JSON.stringify([
      sex,
      period,
      part,
      age,
      isOpen,
      measure,
      label,
      measure === "POPULATION" && figure.text,
    ]);
    const twin = kept.get(key);
    if (twin && rank(twin) === rank(figure) && age !== "TOTAL") {
      const message = `Columns #${twin.column.index + 1} and #${column.index + 1} (${quote(figure.text)}) would hold the same figures. Set the role of one to IGNORE.`;
      throw needs("columns", "DUPLICATE_COLUMN", message);
    }
    if (!twin || rank(figure) > rank(twin)) kept.set(key, figure);
  }
  return [...kept.values()];
}
