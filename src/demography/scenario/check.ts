import { invalid, within } from "../../common/problem.js";
import { pathOf } from "./definition.js";
import { checkExtent } from "./extent.js";
import { type Adjustment, kindOf } from "./registry.js";

const MOST_ADJUSTMENTS = 50;

/** Throws for the faults that show without any data. */
export function checkAdjustments(adjustments: readonly Adjustment[]): void {
  if (adjustments.length > MOST_ADJUSTMENTS) {
    throw invalid(`A scenario takes at most ${MOST_ADJUSTMENTS} adjustments.`, "adjustments");
  }
  const parts = adjustments.map(kindOf);
  parts.forEach(({ kind, input }, i) => {
    const earlier = parts.slice(0, i).flatMap((each) => (each.kind === kind ? [each.input] : []));
    if (kind.limit && earlier.length >= kind.limit.count) {
      throw invalid(`A scenario takes at most ${kind.limit.count} ${kind.limit.plural}.`, "adjustments");
    }
    within(pathOf(adjustments[i], i), () => {
      checkExtent(input);
      kind.check(input, earlier);
    });
  });
}
