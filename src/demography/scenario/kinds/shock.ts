import { checkBetween } from "../../../common/limits.js";
import type { ShockEffect } from "../effects.js";
import { checkYear, describeExtent } from "../extent.js";
import { type AdjustmentKind, RATE_FACTORS } from "../kind.js";

type ShockAdjustment = Omit<ShockEffect, "duration" | "halfLife"> & Partial<ShockEffect>;

const LONGEST_YEARS = 100;

/** Multiplies the rates for some years, after which the excess dies away. */
export const shock: AdjustmentKind<ShockAdjustment> = {
  check({ factor, duration, halfLife }) {
    checkBetween(factor, RATE_FACTORS, "factor");
    checkBetween(duration, [1, LONGEST_YEARS], "duration");
    checkBetween(halfLife, [0, LONGEST_YEARS], "halfLife");
  },
  resolve(input, { base }) {
    const full = { duration: 1, halfLife: 1, ...input };
    checkYear(full.year, base);
    return {
      effect: { shock: full },
      extent: { ages: full.ages, years: { from: full.year } },
      description: describe(full),
    };
  },
};

function describe({ factor, year, duration, halfLife, ages, sex }: ShockEffect): string {
  const where = describeExtent({ ages, sex, years: { from: year, to: year + duration - 1 } });
  const fading = halfLife > 0 ? `, the excess then halving every ${halfLife === 1 ? "year" : `${halfLife} years`}` : "";
  return `Rates multiplied by ${factor}${where}${fading}.`;
}
