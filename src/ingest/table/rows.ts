import { quote } from "../../demography/names.js";
import { Problem } from "../../demography/problem.js";
import type { Sex } from "../../demography/sex.js";
import { filledCells, type Row } from "../files/sheet.js";
import { type Age, ageNamed, isAgeStatistic } from "../labels/ages.js";
import { type Heading, readHeading } from "../labels/headings.js";
import { isNumber, type NumberStyle, numberReader } from "../labels/numbers.js";
import { type Period, periodNamed } from "../labels/periods.js";
import { sexNamed, wholeNamed } from "../labels/vocabulary.js";
import { remembering } from "../labels/words.js";
import type { Collector, PlaceLabel } from "../series/collector.js";
import type { FileOptions } from "../source.js";
import type { Context, Quantity } from "./context.js";
import type { FigureColumn } from "./figures.js";
import type { Layout } from "./layout.js";
import { RowLabels } from "./row-labels.js";
import { isNote } from "./survey.js";

const ALL_AGES: readonly Age[] = ["TOTAL"];

/** Reads the rows of one table, from the top down, into the collector. */
export class RowReader {
  private readonly labels: RowLabels;
  private readonly readNumber: ReturnType<typeof numberReader>;
  private readonly figures: readonly (FigureColumn & {
    ages?: readonly Age[];
    quantityOf: (label: string) => Quantity | null;
  })[];
  private readonly headingOf = remembering(readHeading);
  private readonly isStatistic = remembering(isAgeStatistic);
  /** What a row such as "Females" or "2019" has said of the rows below it. */
  private section: { sex?: Sex; period?: Period } = {};
  private readonly implied: { sex?: Sex; period?: Period; ages?: readonly Age[] } = {};
  private skipped?: Row;
  private lastRead?: Row;

  constructor(
    private readonly layout: Layout,
    private readonly context: Context,
    private readonly style: NumberStyle & Pick<FileOptions, "across">,
    private readonly collector: Collector,
  ) {
    this.labels = new RowLabels(layout, collector.notes);
    this.readNumber = numberReader(style, collector.notes);
    this.figures = layout.figures.map((figure) => ({
      ...figure,
      ages: figure.age && [figure.age],
      quantityOf: remembering((label) => this.quantityOf(figure, label)),
    }));
  }

  read(row: Row): void {
    const { cells } = row;
    const hasFigure = this.figures.some(({ column }) => isNumber(cells[column.index] ?? ""));
    if (isNote(row, this.layout.width) || (!hasFigure && !this.hasLabels(row))) {
      this.passOver(row);
      return;
    }
    if (this.isGrandTotal(row)) return;
    this.checkWidth(row);
    if (this.skipped) {
      const { line, cells } = this.skipped;
      this.collector.notes.count(
        "LINES_SKIPPED",
        () => `Line ${line}, ${quote(cells.join(" ").trim())}, lies among the figures and is not read.`,
      );
      this.skipped = undefined;
    }
    this.lastRead = row;
    this.labels.moveTo(cells);
    const age = this.labels.text("AGE") ?? "";
    if (this.isStatistic(age))
      this.collector.notes.count("ROWS_SKIPPED", () => `The row ${quote(age)} is no age group, and is not read.`);
    else if (this.labels.isKept) this.collect(row);
  }

  private collect({ cells, line }: Row): void {
    const { labels, context, collector } = this;
    // A yearbook puts "Females" among the ages, with the total of all ages beside it.
    const rowAges = this.opensSection(labels.text("AGE") ?? "") ? ALL_AGES : labels.age();
    const [rowSex, year, date] = [labels.sex(), labels.period("YEAR"), labels.period("DATE")];
    if (year === "TOTAL" || date === "TOTAL") return;

    for (const figure of this.figures) {
      const quantity = figure.quantityOf(labels.text("MEASURE") ?? "");
      if (!quantity) continue;
      const { measure, scale } = quantity;
      const isCount = measure === "POPULATION";
      const ages =
        figure.ages ?? rowAges ?? (measure === "BIRTHS" ? ALL_AGES : (this.implied.ages ??= [context.age()]));
      const period =
        (isCount ? (date ?? year) : (year ?? date)) ??
        figure.period ??
        this.section.period ??
        (this.implied.period ??= context.period());
      const sex = rowSex ?? figure.sex ?? this.section.sex ?? (this.implied.sex ??= context.sex());
      const causeLabel = (this.style.across === "CAUSES" ? figure.label : labels.text("CAUSE")) ?? context.cause;
      const cause = measure === "DEATHS" || measure === "RATE" ? labels.causeOf(causeLabel) : null;
      const day = isCount ? context.dayOf(period, quantity) : null;
      const value = this.readNumber(cells[figure.column.index] ?? "", measure, scale);
      collector
        .pile(this.placeOf(figure), { sex, period, measure, day, byCause: cause !== null })
        .add(cause, ages, [value], line);
    }
  }

  private placeOf(figure: FigureColumn): PlaceLabel {
    const { labels } = this;
    if (this.style.across === "POPULATIONS" && figure.label) return { code: figure.label };
    const [code, name] = [labels.text("CODE"), labels.text("NAME")];
    return {
      code: code ?? name ?? this.context.place,
      name,
      parentCode: labels.text("PARENT"),
      level: labels.text("LEVEL"),
    };
  }

  /** Null for the rows of an indicator that is not stored. */
  private quantityOf(figure: FigureColumn, indicator: string): Quantity | null {
    const { dimensions, figures } = this.layout;
    if (!dimensions.MEASURE)
      return this.context.quantity(
        figure.text,
        figure.measure,
        figures.every((each) => each.measure === figure.measure),
      );
    const { measure, rest } = this.headingOf(indicator);
    if (measure && rest === "")
      return this.context.quantity(indicator, measure, dimensions.MEASURE.labels.length === 1);
    this.collector.notes.count(
      "ROWS_SKIPPED",
      () => `The rows of ${quote(indicator)} are not a measure that is stored, and are not read.`,
    );
    return null;
  }

  /** Whether a row without figures is still one of the table's rows, so that its cells are missing or wrong. */
  private hasLabels(row: Row): boolean {
    const { AGE, YEAR, SEX } = this.layout.dimensions;
    const cell = (column?: { index: number }): string => row.cells[column?.index ?? -1] ?? "";
    if (filledCells(row).length === 1) return typeof ageNamed(cell(AGE)) === "object" && !AGE?.isSparse;
    return Boolean(ageNamed(cell(AGE)) ?? periodNamed(cell(YEAR)) ?? sexNamed(cell(SEX)));
  }

  /** "Total" beside empty labels sums up years or populations, which is no series. */
  private isGrandTotal({ cells }: Row): boolean {
    const { AGE, YEAR, SEX } = this.layout.dimensions;
    const lacksLabel = [AGE, YEAR, SEX].some((column) => column && !column.isSparse && !cells[column.index]);
    return lacksLabel && wholeNamed(cells.find(Boolean) ?? "") === "TOTAL";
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
    else if (!this.opensSection([first, ...others].join(" "), true) && this.lastRead) {
      // A line that starts like the one above and has no figures is no note: the file may be cut short.
      if (others.length > 0 && row.cells[0] === this.lastRead.cells[0] && index === 0) this.checkWidth(row);
      this.skipped ??= row;
    }
  }

  private opensSection(label: string, standsAlone = false): boolean {
    const { sex, period, whole, rest, age }: Heading = this.headingOf(label);
    const { SEX, YEAR } = this.layout.dimensions;
    if (rest !== "" || age) return false;
    const named = sex ?? (standsAlone && whole === "TOTAL" ? whole : undefined);
    const opened = { ...(named && !SEX && { sex: named }), ...(period && !YEAR && { period }) };
    if (!opened.sex && !opened.period) return false;
    this.section = { ...this.section, ...opened };
    return true;
  }

  private checkWidth({ cells }: Row): void {
    if (this.style.delimiter === null) return;
    const { width, figures } = this.layout;
    const isShort =
      cells.length <= figures[figures.length - 1].column.index ||
      (this.style.delimiter === " " && cells.length < width);
    if (!isShort && cells.findLastIndex(Boolean) < width) return;
    throw new Problem("INVALID_ROW", `This line has ${cells.length} cells, and the header has ${width}.`);
  }
}
