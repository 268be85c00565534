import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import type { Measure } from "../../demography/core/index.js";
import { filledCells, type Row } from "../files/sheet.js";
import { measureIn, measuresIn } from "../labels/clues.js";
import { isNote } from "./body.js";
import { type Caption, captionsOf, isHeadingLine, succeeded, titleAmong } from "./captions.js";
import type { Context } from "./context.js";
import type { Layout } from "./layout.js";

/** Of more lines than this between two rows of figures, only the last can head the rows below. */
const MOST_LINES = 20;

/** Follows the lines among a table's rows, such as "Females" or "North", that say something of the rows below. */
export class Sections {
  private lines: Row[] = [];
  /** Those above a repeat of the header. */
  private title: readonly Row[] = [];
  /** The measures that the title names. */
  private announced: readonly Measure[];
  private hasBegun = false;

  constructor(
    public context: Context,
    private readonly layout: Layout,
  ) {
    const { captions, options } = context.source;
    this.announced = announcedBy(captions).concat(options.measure ?? []);
  }

  /** A line without figures. It takes effect only if figures follow, for otherwise it is a footnote. */
  meet(row: Row): void {
    if (this.lines.push(row) > MOST_LINES) this.lines.shift();
  }

  meetHeader(): void {
    if (this.lines.length > 0) this.title = titleAmong(this.lines);
    this.lines = [];
  }

  /** At a row of figures. True if a new section begins with it. */
  enter(): boolean {
    const { lines, title, context, hasBegun } = this;
    this.hasBegun = true;
    if (lines.length + title.length === 0) return false;
    this.lines = [];
    this.title = [];

    const headings = lines.filter((row) => isHeadingLine(row) && !isNote(row, this.layout.width));
    const { captions, notes } = context.source;
    const titled = captionsOf(title);
    if (titled.some(({ kind }) => kind === "MEASURE")) this.retitle(titled);
    const next = captionsOf(headings).map((caption) => this.withoutFalseSubject(caption));
    const { CODE, NAME } = this.layout.dimensions;
    const isIdle =
      Boolean(CODE ?? NAME ?? context.place) && next.some(({ kind, setting }) => kind === "NAME" && !setting);
    const skipped = lines.find((row) => isIdle || !headings.includes(row));
    if (skipped && hasBegun) {
      const message = `Line ${skipped.line}, ${quote(filledCells(skipped).join(" "))}, lies among the figures and is not read.`;
      notes.count("LINES_SKIPPED", () => message);
    }
    // The first section stands under the title, and takes the place of nothing in it.
    const now = hasBegun ? succeeded(captions, [...titled, ...next]) : [...captions, ...titled, ...next];
    if (now !== captions) this.context = context.under(now);
    return this.context !== context;
  }

  /** A publisher's format has taken the population from the first title, and holds the others to it. */
  private retitle(title: readonly Caption[]): void {
    this.announced = announcedBy(title);
    const [place] = this.context.source.defaults.place?.split(",") ?? [];
    if (place && !title.some(({ text }) => text.includes(place))) {
      const message = `The table that begins here is not of ${quote(place)}, as the first is. Put each in a file of its own.`;
      throw new Problem("INVALID_ROW", message);
    }
  }

  /** Under a title of deaths alone, "Total population" says whose deaths they are. */
  private withoutFalseSubject(caption: Caption): Caption {
    const measure = caption.kind === "MEASURE" ? measureIn(caption.text) : undefined;
    const isFalse = measure && measure !== "RATE" && this.announced.length > 0 && !this.announced.includes(measure);
    return isFalse ? { ...caption, kind: "NAME" } : caption;
  }
}

function announcedBy(captions: readonly Caption[]): Measure[] {
  return captions.flatMap(({ text }) => measuresIn(text));
}
