import { memoize } from "../../common/memoize.js";
import { quote } from "../../common/names.js";
import { attempt, Problem } from "../../common/problem.js";
import {
  describeSlot,
  type FilledSlot,
  type Measure,
  type Series,
  type Slot,
  slotKey,
} from "../../demography/core/index.js";
import { distinctSorted, groupBy, sum } from "../../numerics/arrays.js";
import type { Age } from "../labels/ages.js";
import type { Period } from "../labels/periods.js";
import { type FileOptions, needs } from "../source.js";
import { meaningOf999 } from "./age-999.js";
import { AgeLabels, endsOf } from "./age-ends.js";
import { type Assembly, assemble } from "./assemble.js";
import { type CellBuffer, slotOf } from "./cell-buffer.js";
import type { Collector, Place } from "./collector.js";
import { closedLastAges } from "./last-age.js";
import { type PlainOrder, plainFigures, plainOrder } from "./plain-rows.js";
import { checkRateUnit } from "./rate-unit.js";
import type { RowPattern } from "./row-trail.js";
import { addUnknownSex, checkSexes, type Slots, settleCauses } from "./totals.js";

const MOST_FIGURES_AT_ONCE = 200_000;

/** What the whole file shows of one measure. */
interface Survey {
  readonly labels: AgeLabels;
  readonly hasZeros: boolean;
  /** The years that have figures of their own. */
  readonly singleYears: readonly number[];
  readonly meaningOf999: Assembly["meaningOf999"];
  readonly groupings: WeakMap<RowPattern, Grouping>;
}

/** How the labels of one pattern of rows are read. */
interface Grouping {
  readonly ends: Assembly["ends"];
  readonly orderOf: (labels: readonly Age[]) => PlainOrder | null;
}

/** Turns a file's buffers of figures into series, one population at a time. */
export class SlotMaker {
  private readonly surveys = new Map<Measure, Survey>();
  private readonly hasCauses: boolean;
  private readonly closedAges: ReadonlySet<number>;

  constructor(
    private readonly collector: Collector,
    private readonly options: FileOptions,
  ) {
    const buffers = [...collector.places.values()].flatMap((place) => [...place.buffers.values()]);
    this.hasCauses = buffers.some((buffer) => buffer.subject.byCause);
    this.closedAges = (options.lastAge ?? collector.defaults.lastAge) ? new Set() : closedLastAges(buffers);
    for (const [measure, same] of groupBy(buffers, (buffer) => buffer.subject.measure)) {
      const labels = new AgeLabels(same.map(({ pattern }) => pattern.labels.ages));
      const periods = same.map(({ subject }) => subject.period);
      this.surveys.set(measure, {
        labels,
        hasZeros: same.some((buffer) => buffer.hasZeros),
        singleYears: distinctSorted(periods.flatMap(({ year, lastYear }) => (year === lastYear ? year : []))),
        meaningOf999: labels.has999 ? meaningOf999(same, collector.notes) : "TOTAL",
        groupings: new WeakMap(),
      });
    }
  }

  /** A population's slots: all at once, or year by year if they are so large that holding them would be slow. */
  *slotsOf(place: Place): Generator<FilledSlot[]> {
    const where = place.code === null ? "" : ` in ${quote(place.code)}`;
    const buffers = [...place.buffers.values()];
    const isLarge = sum(buffers.map(({ size }) => size)) > MOST_FIGURES_AT_ONCE;
    const parts = isLarge ? groupBy(buffers, ({ subject }) => middleYear(subject.period)).values() : [buffers];
    for (const part of parts) yield this.settled(part, where);
    if (this.options.ratePer === undefined) checkRateUnit(buffers.filter((each) => !each.isOfLifeTable));
  }

  /** The slots of whole years, checked against each other. */
  private settled(buffers: readonly CellBuffer[], where: string): FilledSlot[] {
    const { notes, defaults } = this.collector;
    const [slots, unknown]: Slots[] = [new Map(), new Map()];
    for (const buffer of buffers) {
      const slot = this.fill(buffer, where);
      if (!slot) continue;
      const target = buffer.subject.sex === "UNKNOWN" ? unknown : slots;
      if (target.has(slotKey(slot)))
        throw new Problem(
          "DUPLICATE_SERIES",
          `Two periods have the same middle year, and both would be the ${describeSlot(slot)}${where}. Remove one.`,
        );
      target.set(slotKey(slot), slot);
    }
    for (const each of [slots, unknown]) settleCauses(each, defaults.hasDisjointCauses ?? false, where, notes);
    checkSexes(slots, unknown, where, notes);
    for (const slot of unknown.values()) addUnknownSex(slots, slot, notes);
    return [...slots.values()];
  }

  private fill(buffer: CellBuffer, where: string): FilledSlot | null {
    const { collector, options } = this;
    const { subject } = buffer;
    const { measure, day, byCause } = subject;
    const survey = this.surveys.get(measure);
    const year = survey && this.yearOf(buffer, survey);
    if (!survey || !year) return null;

    const slot = slotOf(subject, year);
    const { sex, countDate } = slot;
    const isDenominator = measure !== "DEATHS" && measure !== "RATE";
    const { ends, orderOf } = this.groupingOf(buffer, survey);
    let cause: string | null = null;
    const assembly: Assembly = {
      subject,
      describe: () => `the ${describeSlot(slot)}${cause === null ? "" : ` (${quote(cause)})`}${where}`,
      file: survey.labels,
      ends,
      meaning: this.meaningOfAbsence(slot, survey),
      spansFile: byCause && !collector.defaults.listsEveryAge,
      repeats: collector.addsRepeats ? "ADD" : isDenominator && this.hasCauses ? "AGREE" : "REFUSE",
      hasPersonYears: collector.hasPersonYears,
      meaningOf999: survey.meaningOf999,
      unreadColumns: collector.unreadColumns,
      notes: collector.notes,
    };
    const modelled = options.modelled ?? subject.modelled ?? collector.defaults.modelled ?? false;
    const series: Series[] = [];
    const countedOn = day?.countedOn ?? null;
    for (const [rows, cells] of buffer.valuesByCause()) {
      cause = rows.cause;
      const order = orderOf(rows.ages);
      const figures =
        (order && plainFigures(order, cells, measure === "RATE")) ??
        attempt(() => assemble(buffer.entriesOf(rows, cells), assembly));
      if (figures instanceof Problem) collector.report(figures);
      else if (figures) {
        // The fields are listed, because spreading two objects into one is many times slower.
        const { ages, end, values, unknownAge } = figures;
        series.push({ sex, year, measure, countDate, cause, ages, end, values, unknownAge, modelled, countedOn });
      }
    }
    return series.length > 0 ? { ...slot, series } : null;
  }

  private groupingOf({ subject, pattern }: CellBuffer, { labels, groupings }: Survey): Grouping {
    if (subject.measure === "BIRTHS") return { ends: new Map(), orderOf: () => null };
    const known = groupings.get(pattern);
    if (known) return known;
    const { defaults, notes } = this.collector;
    const ends = endsOf(pattern.labels, labels, this.options.lastAge ?? defaults.lastAge, this.closedAges, notes);
    const grouping = { ends, orderOf: memoize((ages: readonly Age[]) => plainOrder(ages, ends, labels)) };
    groupings.set(pattern, grouping);
    return grouping;
  }

  /** Several years are stored under the middle one, unless they only sum up single years that are there too. */
  private yearOf({ subject: { period, measure } }: CellBuffer, survey: Survey): number | null {
    const { year, lastYear } = period;
    if (year === lastYear) return year;
    const { notes } = this.collector;
    if (survey.singleYears.some((single) => single >= year && single <= lastYear)) {
      notes.say(
        "PERIODS_SKIPPED",
        `The figures of ${year}-${lastYear} and any such periods are not stored, since the file gives single years within them.`,
      );
      return null;
    }
    if (measure === "DEATHS" && this.surveys.has("POPULATION") && !this.surveys.has("EXPOSURE")) {
      const message = `The deaths are of ${year}-${lastYear} together, and the population may be of one day or summed over those years. If it is summed, or the deaths are yearly means, set measure to EXPOSURE.`;
      throw needs("measure", "MEASURE_NEEDED", message);
    }
    const middle = middleYear(period);
    const counts =
      measure === "RATE"
        ? ""
        : " Counts stay those of the whole period, so deaths need the exposure of the whole period too.";
    notes.say(
      "PERIOD_AS_MIDDLE_YEAR",
      `Each period of several years is stored once, under its middle year: ${year}-${lastYear} under ${middle}.${counts}`,
    );
    return middle;
  }

  /** An office that writes zeros does not leave them out. */
  private meaningOfAbsence({ measure, byCause }: Slot, { hasZeros }: Survey): Assembly["meaning"] {
    if (measure !== "DEATHS" && !byCause) return "MISSING";
    const said = this.options.absentRows ?? this.collector.defaults.absentRows;
    if (said) return said;
    if (byCause) return "ZERO";
    return hasZeros ? "MISSING" : "IF_SMALL";
  }
}

function middleYear({ year, lastYear }: Period): number {
  return Math.floor((year + lastYear) / 2);
}
