import { memoize } from "../../common/memoize.js";
import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import type { Sex } from "../../demography/core/index.js";
import { filledCells, type Row } from "../files/sheet.js";
import { type Age, ageNamed, isAgeStatistic } from "../labels/ages.js";
import { measureIn } from "../labels/clues.js";
import { readHeading } from "../labels/headings.js";
import { givesRates, tableFunctionIn } from "../labels/life-table.js";
import { type DecimalMark, isNumber, type NumberStyle, numberReader, roughNumbers } from "../labels/numbers.js";
import { type Period, periodNamed } from "../labels/periods.js";
import { unitOf } from "../labels/units.js";
import { sexNamed, wholeNamed } from "../labels/vocabulary.js";
import { splitCoded } from "../labels/words.js";
import type { Collector, Part, Place } from "../series/collector.js";
import { HEADER_AGAIN, isNote } from "./body.js";
import type { Caption } from "./captions.js";
import type { Context } from "./context.js";
import type { FigureColumn } from "./figures.js";
import type { Layout } from "./layout.js";
import { dayOf, type Quantity, quantityOf } from "./quantity.js";
import { RowLabels } from "./row-labels.js";
import { Sections } from "./sections.js";

const ALL_AGES: readonly Age[] = ["TOTAL"];

export interface Reading {
  readonly layout: Layout;
  readonly context: Context;
  readonly style: NumberStyle;
  /** The labels among the ages that open a section. */
  readonly sections: ReadonlySet<string>;
}

/** What has been worked out for the rows of one section. */
interface Implied {
  sex?: Sex;
  period?: Period;
  ages?: readonly Age[];
  part?: Part;
  /** For each column of figures, by the row's indicator and units. */
  readonly quantities: readonly ((key: string) => Quantity | null)[];
}

/** Reads the rows of one table, from the top down, into the collector. */
export class RowReader {
  private readonly layout: Layout;
  private readonly labels: RowLabels;
  private readonly sections: Sections;
  private readonly readNumber: ReturnType<typeof numberReader>;
  /** As lists of one, which all rows share. */
  private readonly agesAcross: readonly (readonly Age[] | undefined)[];
  private readonly isStatistic = memoize(isAgeStatistic);
  private implied: Implied;
  private lastRead?: Row;

  constructor(
    private readonly reading: Reading,
    private readonly collector: Collector,
  ) {
    this.layout = reading.layout;
    this.labels = new RowLabels(this.layout, collector.notes);
    this.sections = new Sections(reading.context, this.layout);
    this.readNumber = numberReader(reading.style, collector.notes);
    this.agesAcross = this.layout.figures.map(({ age }) => age && [age]);
    this.implied = this.nothingImplied();
  }

  /** Those that hold at the last row that was read. */
  get captions(): readonly Caption[] {
    return this.sections.context.source.captions;
  }

  get mark(): DecimalMark | undefined {
    return this.reading.style.mark;
  }

  read(row: Row): void {
    const { cells, line } = row;
    if (cells === HEADER_AGAIN) {
      this.sections.meetHeader();
      return;
    }
    const hasFigure = this.layout.figures.some(({ column }) => isNumber(cells[column.index] ?? ""));
    if (isNote(row, this.layout.width) || (!hasFigure && !this.hasLabels(row))) {
      this.passOver(row);
      return;
    }
    if (this.isGrandTotal(row)) return;
    if (this.isStray(row)) {
      this.collector.notes.count("LINES_SKIPPED", () => `Line ${line} has figures and no labels, and is not read.`);
      return;
    }
    this.checkWidth(row);
    this.lastRead = row;
    this.labels.moveTo(cells);
    const age = this.labels.text("AGE") ?? "";
    const opensSection = this.reading.sections.has(age);
    if (opensSection) this.sections.meet({ line, cells: [age] });
    if (this.sections.enter()) this.implied = this.nothingImplied();
    if (this.isStatistic(age))
      this.collector.notes.count("ROWS_SKIPPED", () => `The row ${quote(age)} is no age group, and is not read.`);
    else if (this.labels.isKept) this.collect(row, opensSection ? ALL_AGES : this.labels.age());
  }

  private collect({ cells, line }: Row, rowAges: readonly Age[] | undefined): void {
    const { labels, implied, collector } = this;
    const { context } = this.sections;
    const [rowSex, year, date] = [labels.sex(), labels.period("YEAR"), labels.period("DATE")];
    if (year === "TOTAL" || date === "TOTAL") return;
    if (year === "UNFINISHED" || date === "UNFINISHED") {
      const label = labels.text("YEAR") ?? labels.text("DATE") ?? "";
      collector.notes.say(
        "PART_OF_YEAR_SKIPPED",
        `The figures of ${quote(label)} cover only part of that year, so they are not stored.`,
      );
      return;
    }
    const rowPart = labels.yearPart();
    const key = labels.quantityKey;

    for (const [i, figure] of this.layout.figures.entries()) {
      const quantity = implied.quantities[i](key);
      if (!quantity) continue;
      const { measure, scale, tableFunction } = quantity;
      const isCount = measure === "POPULATION";
      const ages =
        this.agesAcross[i] ?? rowAges ?? (measure === "BIRTHS" ? ALL_AGES : (implied.ages ??= [context.age()]));
      const dated =
        (isCount || date?.part ? (date ?? year) : (year ?? date)) ??
        figure.period ??
        (implied.period ??= context.period());
      const part = rowPart ?? figure.part;
      const period =
        part && !(isCount && dated.countDate) ? { year: dated.year, lastYear: dated.lastYear, part } : dated;
      const sex = rowSex ?? figure.sex ?? (implied.sex ??= context.sex());
      const causeLabel =
        (this.layout.across === "CAUSES" ? figure.label : undefined) ?? labels.text("CAUSE") ?? context.cause;
      const cause = measure === "DEATHS" || measure === "RATE" ? labels.causeOf(causeLabel) : null;
      const day = isCount ? dayOf(context, period, quantity) : null;
      const value = this.readNumber(cells[figure.column.index] ?? "", measure, scale);
      collector
        .buffer(this.ownerOf(figure, line), { sex, period, measure, day, byCause: cause !== null, tableFunction })
        .add(cause, ages, [value], line);
    }
  }

  private ownerOf(figure: FigureColumn, line: number): Place | Part {
    const { labels, collector } = this;
    const { context } = this.sections;
    if (this.layout.across === "POPULATIONS" && figure.label) return collector.place({ code: figure.label });
    const label = labels.text("CODE") ?? labels.text("NAME") ?? context.place;
    if (label === null) {
      const { sheetName, captions } = context.source;
      return (this.implied.part ??= collector.part(
        sheetName,
        captions.map(({ text }) => text),
        line,
      ));
    }
    const [code, name] = labels.codeAndName(label);
    return collector.place({ code, name, parentCode: labels.text("PARENT"), level: labels.text("LEVEL") });
  }

  private nothingImplied(): Implied {
    return { quantities: this.layout.figures.map((figure) => memoize((key) => this.quantityOf(figure, key))) };
  }

  /** Null for figures that are not stored. */
  private quantityOf(figure: FigureColumn, key: string): Quantity | null {
    const { dimensions, figures } = this.layout;
    const { context } = this.sections;
    const [indicator, ...labels] = key.split("\0");
    const units = labels.map((label, i) => unitOf(this.layout.units[i].name, label));
    if (!dimensions.MEASURE) {
      const isAlone = figures.every((each) => each.measure === figure.measure);
      const { text: heading, measure, tableFunction, column } = figure;
      const sample = roughNumbers(column.labels, column.mark ?? this.mark);
      return this.noted(quantityOf(context, { heading, measure, tableFunction, isAlone, units, sample }), heading);
    }
    const functions = dimensions.MEASURE.labels.map(tableFunctionIn);
    const tableFunction = functions.some(givesRates) ? tableFunctionIn(indicator) : undefined;
    if (tableFunction) return quantityOf(context, { heading: indicator, tableFunction, isAlone: false, units });
    const { measure, rest } = readHeading(splitCoded(indicator)?.[1] ?? indicator);
    // Beside survivors, deaths and person-years are the life table's own.
    const isOfTable =
      functions.includes("lx") &&
      measure !== "RATE" &&
      !dimensions.MEASURE.labels.some(
        (label) => readHeading(label).measure === "POPULATION" && !tableFunctionIn(label),
      );
    if (measure && rest === "" && !isOfTable) {
      const isAlone = dimensions.MEASURE.labels.length === 1;
      return this.noted(quantityOf(context, { heading: indicator, measure, isAlone, units }), indicator);
    }
    this.collector.notes.count(
      "ROWS_SKIPPED",
      () => `The rows of ${quote(indicator)} are not a measure that is stored, and are not read.`,
    );
    return null;
  }

  private noted(quantity: Quantity | null, heading: string): Quantity | null {
    if (quantity?.assumption) this.collector.assume(quantity.assumption);
    if (quantity?.measure === "EXPOSURE" && measureIn(heading) === "EXPOSURE") this.collector.hasPersonYears = true;
    return quantity;
  }

  /** Figures that someone worked out beside a table, with no label at all. */
  private isStray({ cells }: Row): boolean {
    const { dimensions, figures } = this.layout;
    if (!dimensions.AGE || dimensions.AGE.isSparse) return false;
    return cells.slice(0, figures[0].column.index).every((cell) => cell === "") && !cells[dimensions.AGE.index];
  }

  /** Whether a row without figures is still one of the table's rows, so that its cells are missing or wrong. */
  private hasLabels(row: Row): boolean {
    const { AGE, YEAR, SEX } = this.layout.dimensions;
    const cell = (column?: { index: number }): string => row.cells[column?.index ?? -1] ?? "";
    if (filledCells(row).length === 1) return typeof ageNamed(cell(AGE)) === "object" && !AGE?.isSparse;
    return Boolean(ageNamed(cell(AGE)) ?? periodNamed(cell(YEAR)) ?? sexNamed(cell(SEX)));
  }

  /** "Total" or a spreadsheet's "2019 Total", beside empty labels, sums up other rows and is no series. */
  private isGrandTotal({ cells }: Row): boolean {
    const { AGE, YEAR, SEX } = this.layout.dimensions;
    const lacksLabel = [AGE, YEAR, SEX].some((column) => column && !column.isSparse && !cells[column.index]);
    if (!lacksLabel) return false;
    const first = cells.find(Boolean) ?? "";
    const isOnlyLabel = Object.values(this.layout.dimensions).filter((each) => each && cells[each.index]).length === 1;
    return [first, isOnlyLabel ? first.slice(first.lastIndexOf(" ")) : ""].some(
      (label) => wholeNamed(label) === "TOTAL",
    );
  }

  private passOver(row: Row): void {
    const [first, ...others] = filledCells(row);
    if (first === undefined) return;
    // A label that carries down may stand on a row of its own.
    const index = row.cells.indexOf(first);
    const isCarried = Object.values(this.layout.dimensions).some(
      (column) => column?.index === index && column.isSparse,
    );
    if (others.length === 0 && isCarried && !isNote(row, this.layout.width)) this.labels.moveTo(row.cells);
    else {
      // A line that starts like the one above and has no figures is no note: the file may be cut short.
      if (others.length > 0 && index === 0 && first === this.lastRead?.cells[0]) this.checkWidth(row);
      this.sections.meet(row);
    }
  }

  private checkWidth({ cells }: Row): void {
    if (this.reading.style.delimiter === null) return;
    const { width, figures } = this.layout;
    const isShort =
      cells.length <= figures[figures.length - 1].column.index ||
      (this.reading.style.delimiter === " " && cells.length < width);
    if (!isShort && cells.findLastIndex(Boolean) < width) return;
    throw new Problem("INVALID_ROW", `This line has ${cells.length} cells, and the header has ${width}.`);
  }
}
