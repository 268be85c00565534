// Tests a file's figures against the shape of what they were read as.
import { quote } from "../../common/names.js";
import { Problem } from "../../common/problem.js";
import { describeSlot, type FilledSlot, type Measure, type Series } from "../../demography/core/index.js";
import { sum } from "../../numerics/arrays.js";
import { bearsOn, refutation } from "../guesses.js";
import { oddityOf } from "../shape.js";
import { needs } from "../source.js";
import type { Collector } from "./collector.js";

/** Judges each measure by its largest series, since a village's or one year's may have any shape. */
export class Judge {
  private readonly largest = new Map<Measure, { series: Series; size: number }>();
  private hasCauses = false;

  see(slots: readonly FilledSlot[]): void {
    for (const {
      byCause,
      measure,
      series: [series],
    } of slots) {
      this.hasCauses ||= byCause;
      if (byCause) continue;
      const size = sum(series.values.map((value) => (measure === "RATE" ? Number(value > 0) : value || 0)));
      if (size > (this.largest.get(measure)?.size ?? -1)) this.largest.set(measure, { series, size });
    }
  }

  /** Refuses odd figures whose meaning was guessed, and warns of those whose meaning is stated. */
  decide({ assumptions, notes, namedCause, hintedCause }: Collector): void {
    const isOfAllCauses = !this.hasCauses && (this.largest.has("DEATHS") || this.largest.has("RATE"));
    if (isOfAllCauses && namedCause) {
      const message = `${quote(namedCause.text)} names a cause of death, and no column gives it. Set cause to its name or ICD-10 codes, or to "all" if the figures are of all causes.`;
      throw needs("cause", "CAUSE_NEEDED", message, namedCause.line);
    }
    if (isOfAllCauses && hintedCause) {
      const message = `The figures are stored as all causes, although ${quote(hintedCause)} suggests one. If they are of one, set cause.`;
      notes.say("ALL_CAUSES_ASSUMED", message);
    }
    for (const [measure, { series }] of this.largest) {
      const oddity = oddityOf(series);
      if (!oddity) continue;
      const finding = `The figures read as the ${describeSlot({ ...series, byCause: false })} ${oddity}.`;
      const guess = assumptions.find((each) => bearsOn(each, measure));
      if (guess) throw Problem.fromFault(refutation(guess, finding));
      notes.count("IMPLAUSIBLE_FIGURES", () => finding);
    }
  }
}
