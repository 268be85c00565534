import { memoize } from "../../common/memoize.js";
import { checkName, quote } from "../../common/names.js";
import { attempt, Problem } from "../../common/problem.js";
import type { Row } from "../files/sheet.js";
import type { FormatDefaults } from "../formats/defaults.js";
import type { Assumption } from "../guesses.js";
import { Notes } from "../notes.js";
import { CellBuffer, CellPool, keyOfSubject, type Subject } from "./cell-buffer.js";

export interface PlaceLabel {
  /** Null when the file does not say whose figures these are. */
  readonly code: string | null;
  readonly name?: string;
  readonly parentCode?: string;
  /** "country", "province". */
  readonly level?: string;
}

export interface Place extends PlaceLabel {
  readonly buffers: Map<number, CellBuffer>;
}

/** A sheet, table or section that names no population. */
export interface Part {
  /** Its sheet's name, its title and its section's headings. */
  readonly captions: readonly string[];
  /** For messages: `line 7 of sheet "North"`. */
  readonly where: string;
  readonly line: number;
  readonly buffers: Map<number, CellBuffer>;
}

/** Enough to show a pattern; one wrong option can spoil every line. */
const MOST_PROBLEMS = 20;
const MOST_BUFFERS = 500_000;
/** These concern the whole table, so that one is enough. */
const FINAL = /_NEEDED$|^(UNSUPPORTED_DATA|CONFLICTING_OPTION|AMBIGUOUS_NUMBER|TOO_LARGE)$/;

/** All that one file holds, as it is read. */
export class Collector {
  readonly places = new Map<string | null, Place>();
  readonly parts = new Map<string, Part>();
  readonly notes = new Notes();
  readonly problems: Problem[] = [];
  defaults: FormatDefaults = {};
  /** Columns that may be what tells two rows apart. */
  unreadColumns: readonly string[] = [];
  /** Rows that differ only in a column of role ADD_UP are added. */
  addsRepeats = false;
  /** The day of each month or quarter on which people were counted, where the file says. */
  countsAt?: "START" | "END";
  /** A heading calls its figures exposure, which unlike a mean population adds up over time. */
  hasPersonYears = false;
  /** A title that says that a table without causes is of one. */
  namedCause?: { readonly text: string; readonly line: number };
  /** Some other text that suggests as much. */
  hintedCause?: string;
  readonly assumptions: Assumption[] = [];
  /** False for a cube, whose cells are not laid out in the file's lines. */
  hasLines = true;
  private readonly pool = new CellPool();
  private bufferCount = 0;
  /** "TR", "tr" and "TR." are one population. */
  private readonly keyOf = memoize((code) =>
    code.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").replace(/\.$/, ""),
  );

  place(label: PlaceLabel): Place {
    const key = label.code === null ? null : this.keyOf(label.code);
    const known = this.places.get(key);
    if (known) {
      if (known.code !== label.code && known.code !== label.code?.replace(/\s+/g, " ")) {
        this.notes.say("SPELLINGS_JOINED", `${quote(label.code ?? "")} is read as ${quote(known.code ?? "")}.`);
      }
      return known;
    }
    const [code, name, parentCode] = [label.code, label.name, label.parentCode].map((text) =>
      text?.replace(/\s+/g, " ").normalize(),
    );
    if (code !== undefined) checkName(code, "The population");
    if (name) checkName(name, "The population's name");
    if (parentCode) checkName(parentCode, "The parent");
    const place = {
      ...label,
      code: code ?? null,
      name: name || undefined,
      parentCode: parentCode || undefined,
      buffers: new Map<number, CellBuffer>(),
    };
    this.places.set(key, place);
    return place;
  }

  part(sheetName: string, titles: readonly string[], line: number): Part {
    const captions = [sheetName, ...titles];
    const where = `line ${line}${sheetName && ` of sheet ${quote(sheetName)}`}`;
    const part = this.parts.get(captions.join("\n")) ?? {
      captions,
      where,
      line,
      buffers: new Map<number, CellBuffer>(),
    };
    this.parts.set(captions.join("\n"), part);
    return part;
  }

  /** Keeps the first of each kind. */
  assume(assumption: Assumption): void {
    const { about, measure } = assumption;
    if (!this.assumptions.some((known) => known.about === about && known.measure === measure))
      this.assumptions.push(assumption);
  }

  /** Gives a part's buffer to a population. */
  adopt(label: PlaceLabel, buffer: CellBuffer): void {
    const { buffers } = this.place(label);
    const known = buffers.get(keyOfSubject(buffer.subject));
    if (known) known.append(buffer);
    else buffers.set(keyOfSubject(buffer.subject), buffer);
  }

  buffer({ buffers }: Place | Part, subject: Subject): CellBuffer {
    const key = keyOfSubject(subject);
    const known = buffers.get(key);
    if (known) return known;
    if (++this.bufferCount > MOST_BUFFERS)
      throw new Problem(
        "TOO_LARGE",
        `A file can hold ${MOST_BUFFERS} combinations of population, sex, year and measure. Split it.`,
      );
    const buffer = new CellBuffer(subject, this.pool);
    buffers.set(key, buffer);
    return buffer;
  }

  /** Reads each row, and notes what is wrong with it under its line. */
  readRows(rows: Iterable<Row>, read: (row: Row) => void): void {
    for (const row of rows) {
      const outcome = attempt(() => read(row));
      if (!(outcome instanceof Problem)) continue;
      const problem = new Problem(outcome.code, outcome.message, { ...outcome.place, line: row.line });
      if (FINAL.test(problem.code)) throw problem;
      this.report(problem);
      if (this.isFull) return;
    }
  }

  /** Reads one table or sheet. If it fails before it gives a figure, all that was said and assumed of it is forgotten. */
  tentatively<T>(read: () => T): T | Problem {
    const { bufferCount, namedCause, hintedCause, assumptions } = this;
    const [forgetNotes, assumed] = [this.notes.checkpoint(), assumptions.length];
    const outcome = attempt(read);
    if (outcome instanceof Problem && this.bufferCount === bufferCount) {
      forgetNotes();
      assumptions.length = assumed;
      [this.namedCause, this.hintedCause] = [namedCause, hintedCause];
    }
    return outcome;
  }

  /** How many series have been begun. */
  get seriesCount(): number {
    return this.bufferCount;
  }

  /** There are enough problems to stop reading. */
  get isFull(): boolean {
    return this.problems.length >= MOST_PROBLEMS;
  }

  report(problem: Problem): void {
    const isNew = !this.problems.some(
      ({ message, place }) => message === problem.message || (place.line && place.line === problem.place.line),
    );
    if (isNew && !this.isFull) this.problems.push(problem);
  }
}
