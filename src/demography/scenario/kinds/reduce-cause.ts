import { checkBetween, type Limits } from "../../../common/limits.js";
import { checkName } from "../../../common/names.js";
import { percent } from "../../../common/numbers.js";
import { invalid, within } from "../../../common/problem.js";
import { describeRuns } from "../../../common/range.js";
import { distinctSorted } from "../../../numerics/arrays.js";
import type { Graduation } from "../../causes/reduction.js";
import type { RegistrationRules } from "../../causes/registration.js";
import { checkAges } from "../../core/ages.js";
import type { CauseEffect } from "../effects.js";
import { describeExtent, type Phased, withFirstYear } from "../extent.js";
import type { AdjustmentKind } from "../kind.js";

export interface AgeShare {
  readonly age: number;
  readonly share: number;
}

export interface CauseAdjustment extends Phased {
  readonly cause: string;
  readonly causes?: RegistrationRules & { readonly list?: string; readonly graduation?: Graduation };
  readonly reduction: number;
  readonly shares?: { readonly year?: number; readonly byAge?: readonly AgeShare[] };
}

const SHARES: Limits = [0, 1];

/** Prevents a share of one cause's deaths. */
export const reduceCause: AdjustmentKind<CauseAdjustment> = {
  check(input, [first = input]) {
    checkCauseReduction(input);
    if (graduationIn(input) === graduationIn(first)) return;
    const message = `Causes are reduced in one step, so all take one graduation: ${graduationIn(first)}.`;
    throw invalid(message, "causes", "graduation");
  },
  resolve(input, { base, cause: found }) {
    const extent = withFirstYear(input, base);
    if (!found) throw new Error("A cause reduction came without its shares.");
    const { cause, group, shares } = found;
    const cut = { ...extent, cause, group, shares, graduation: graduationIn(extent) };
    return { effect: { cut }, extent, description: describe(cut, extent), causeShares: shares };
  },
};

function checkCauseReduction({ cause, causes, reduction, shares }: CauseAdjustment): void {
  checkName(cause, "The cause", "cause");
  if (causes?.list !== undefined) checkName(causes.list, "The list's code", "causes", "list");
  checkBetween(reduction, SHARES, "reduction");
  const stated = shares?.byAge;
  if (!stated) return;
  within(["shares"], () => {
    const ages = stated.map(({ age }) => age);
    checkAges(ages, "byAge");
    stated.forEach(({ share }, i) => {
      within(["byAge", `${i}`], () => checkBetween(share, SHARES, "share"));
    });
  });
}

function graduationIn({ causes }: CauseAdjustment): Graduation {
  return causes?.graduation ?? "ANCHORED";
}

function describe(cut: CauseEffect, request: CauseAdjustment): string {
  const stated = request.shares?.byAge;
  const options = Object.entries(request.causes ?? {}).map(([name, value]) => `, ${name} ${value}`);
  const shares = stated
    ? `stated as ${stated.map(({ age, share }) => `${percent(share)} from age ${age}`).join(", ")}`
    : `as in ${describeRuns(distinctSorted(cut.shares.map((row) => row.sourceYear ?? row.year)))}`;
  return `Deaths from ${cut.cause} reduced by ${percent(cut.reduction)}${describeExtent(cut)}, with its share of deaths ${shares}${options.join("")}.`;
}
