import { memoize } from "../../common/memoize.js";
import { quote } from "../../common/names.js";
import type { Sex } from "../../demography/core/index.js";
import { type Age, ageNamed, readAge, settledAmong, withWidth } from "../labels/ages.js";
import { readCause } from "../labels/causes.js";
import { countDateIn } from "../labels/clues.js";
import { readHeading } from "../labels/headings.js";
import { isUnfinished, type Period, periodNamed, periodsAmong } from "../labels/periods.js";
import { type Dimension, sexNamed, wholeNamed } from "../labels/vocabulary.js";
import { fold, splitCoded, withoutNoteNumbers } from "../labels/words.js";
import { type YearPart, yearPartsAmong } from "../labels/year-parts.js";
import type { Notes } from "../notes.js";
import { needs } from "../source.js";
import type { Layout } from "./layout.js";
import type { Column } from "./survey.js";

/** ISO 5218, with the 3 that many files use for both sexes. */
const SEX_CODES: Readonly<Record<string, Sex | "UNKNOWN">> = { 1: "MALE", 2: "FEMALE", 3: "TOTAL", 9: "UNKNOWN" };
/** In these an empty cell has a meaning of its own. */
const NEVER_CARRIED: readonly Dimension[] = ["WIDTH", "AGE_END", "PARENT"];

/** The labels of the current row, with those that carry down from the rows above. */
export class RowLabels {
  readonly causeOf = memoize(readCause);
  private readonly current: string[] = [];
  private readonly units: string[] = [];
  private readonly columns: readonly { index: number; carries: boolean; renamed: Map<string, string> }[];
  private readonly ages = memoize((key: string): readonly Age[] => [this.readAge(key)]);
  private readonly joinsCodeAndName: boolean;
  private readonly folded = memoize(fold);
  private readonly sexOf = memoize((label) => this.readSex(label));
  private readonly periodOf: Readonly<Record<"YEAR" | "DATE", (label: string) => Period | "TOTAL" | "UNFINISHED">>;
  private readonly partOf: (label: string) => YearPart | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly notes: Notes,
  ) {
    const { YEAR, DATE, YEAR_PART } = layout.dimensions;
    this.periodOf = { YEAR: periodReader(YEAR), DATE: periodReader(DATE) };
    const partNamed = yearPartsAmong(YEAR_PART?.name ?? "", YEAR_PART?.labels ?? []);
    this.partOf = memoize((label) => partNamed(label) ?? periodNamed(label)?.part);
    const { name = "" } = layout.dimensions.CODE ?? layout.dimensions.NAME ?? {};
    this.joinsCodeAndName = /^(geo|ref.?area)\b/i.test(name) || splitCoded(name) !== undefined;
    const dimensions = Object.entries(layout.dimensions) as [Dimension, Column | undefined][];
    const carries = (dimension: Dimension, column: Column): boolean =>
      dimension === "CAUSE" ? column.isSpacedOut : column.isSparse && !NEVER_CARRIED.includes(dimension);
    this.columns = [
      ...layout.filters.map(({ column }) => ({ column, carries: column.isSparse })),
      ...dimensions.flatMap(([dimension, column]) => (column ? [{ column, carries: carries(dimension, column) }] : [])),
    ].map(({ column, ...rest }) => ({
      ...rest,
      index: column.index,
      renamed: new Map(
        // No other name makes a whole year of an unfinished one.
        column.mapping?.labels?.filter(({ from }) => !isUnfinished(from)).map(({ from, to }) => [fold(from), to]),
      ),
    }));
  }

  moveTo(cells: readonly string[]): void {
    for (const { index, carries, renamed } of this.columns) {
      const cell = cells[index] ?? "";
      if (cell === "" && carries) this.current[index] ??= "";
      else this.current[index] = renamed.size > 0 ? (renamed.get(this.folded(cell)) ?? cell) : cell;
    }
    for (const { index, isSparse } of this.layout.units) {
      const cell = cells[index] ?? "";
      // A row that names its measure and no unit has none, whatever the row above had.
      const carries = cell === "" && isSparse && cells[0] === "" && !cells[this.layout.dimensions.MEASURE?.index ?? -1];
      this.units[index] = carries ? (this.units[index] ?? "") : cell;
    }
  }

  /** The row's measure and units, joined by null characters. */
  get quantityKey(): string {
    return this.layout.units.reduce((key, { index }) => `${key}\0${this.units[index]}`, this.text("MEASURE") ?? "");
  }

  get isKept(): boolean {
    return this.layout.filters.every(
      ({ column, label, excludes = false }) => (this.folded(this.current[column.index]) === label) !== excludes,
    );
  }

  /** Undefined where the table has no such column. */
  text(dimension: Dimension): string | undefined {
    const column = this.layout.dimensions[dimension];
    return column && this.current[column.index];
  }

  /** Of the row's population. */
  codeAndName(label: string): readonly [code: string, name?: string] {
    return (this.joinsCodeAndName ? splitCoded(label) : undefined) ?? [label, this.text("NAME")];
  }

  sex(): Sex | "UNKNOWN" | undefined {
    const label = this.text("SEX");
    return label === undefined ? undefined : this.sexOf(label);
  }

  period(dimension: "YEAR" | "DATE"): Period | "TOTAL" | "UNFINISHED" | undefined {
    const label = this.text(dimension);
    return label === undefined ? undefined : this.periodOf[dimension](label);
  }

  yearPart(): YearPart | undefined {
    const label = this.text("YEAR_PART");
    return label === undefined ? undefined : this.partOf(label);
  }

  /** As a list of one, which rows of the same age share. */
  age(): readonly Age[] | undefined {
    const [label, width, end] = [this.text("AGE"), this.text("WIDTH"), this.text("AGE_END")];
    if (label === undefined) return undefined;
    if (width !== undefined) return this.ages(`${label}\0${width}`);
    if (end === undefined || !/^\d+$/.test(label)) return this.ages(label);
    return this.ages(/^\d{1,2}$|^1[0-4]\d$/.test(end) ? `${label}-${end}` : `${label}+`);
  }

  private readAge(key: string): Age {
    const [label, width] = key.split("\0") as [string, string?];
    const age = readAge(label);
    if (typeof age === "object" && age.isAbove)
      return settledAmong(this.layout.dimensions.AGE?.labels.map(ageNamed) ?? [], age);
    return width === undefined ? age : withWidth(age, width);
  }

  private readSex(label: string): Sex | "UNKNOWN" {
    const name =
      splitCoded(label)?.[1] ??
      withoutNoteNumbers(label.replace(/^\d+\.? (?=\p{L})/u, "")).replace(/^total - .*/i, "total");
    // "H" is male beside the French "F", and the Spanish "M" beside it is female.
    if (/^h$/i.test(name) && !this.layout.dimensions.SEX?.labels.some((other) => /^m$/i.test(other))) return "MALE";
    const named =
      sexNamed(name) ?? wholeNamed(name) ?? (/^(u|unknown sex|sex unknown)$/i.test(name) ? "UNKNOWN" : undefined);
    if (named) return named;
    const code = label.replace(/\.0+$/, "");
    if (!Object.hasOwn(SEX_CODES, code)) {
      throw needs(
        "columns",
        "INVALID_VALUE",
        `The sex is ${quote(label)}; write female, male or total, or map it with the labels of columns.`,
      );
    }
    this.notes.say(
      "SEX_CODES_ASSUMED",
      "Sex 1 is read as male, 2 as female and 3 as both. If that is wrong, map them with the labels of columns.",
    );
    return SEX_CODES[code];
  }
}

function periodReader(column: Column | undefined): (label: string) => Period | "TOTAL" | "UNFINISHED" {
  const named = periodsAmong(column?.labels ?? []);
  return memoize((label) => named(label) ?? otherPeriod(label));
}

function otherPeriod(label: string): Period | "TOTAL" | "UNFINISHED" {
  if (isUnfinished(label)) return "UNFINISHED";
  if (wholeNamed(label) === "TOTAL") return "TOTAL";
  // "1 January 2020" and "mid-2020".
  const { period: mentioned, rest, ...others } = readHeading(label.replace(/ de (?=\d{4}$)/, " "));
  if (mentioned && rest === "" && Object.keys(others).length === 0)
    return { ...mentioned, countDate: countDateIn(label) };
  throw needs(
    "columns",
    "INVALID_VALUE",
    `The year is ${quote(label)}; write it as 2019, 2017-2019 or 2019-12-31, or map it with the labels of columns.`,
  );
}
