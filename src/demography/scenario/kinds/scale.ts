import { checkBetween } from "../../../common/limits.js";
import type { ScaleEffect } from "../effects.js";
import { describeExtent, withFirstYear } from "../extent.js";
import { type AdjustmentKind, RATE_FACTORS } from "../kind.js";

/** Multiplies the rates by a constant factor. */
export const scale: AdjustmentKind<ScaleEffect> = {
  check: ({ factor }) => checkBetween(factor, RATE_FACTORS, "factor"),
  resolve(input, { base }) {
    const extent = withFirstYear(input, base);
    return {
      effect: { scale: extent },
      extent,
      description: `Rates multiplied by ${extent.factor}${describeExtent(extent)}.`,
    };
  },
};
