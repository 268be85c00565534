import type { OneOf } from "../../common/one-of.js";
import type { Extent } from "./extent.js";
import type { AdjustmentKind } from "./kind.js";
import { converge } from "./kinds/converge.js";
import { reduceCause } from "./kinds/reduce-cause.js";
import { scale } from "./kinds/scale.js";
import { shock } from "./kinds/shock.js";
import { target } from "./kinds/target.js";

/** Every kind of adjustment, under its field in the API's input `Adjustment`. */
export const ADJUSTMENT_KINDS = { scale, reduceCause, shock, converge, target } satisfies Record<
  string,
  AdjustmentKind<Extent>
>;

export type AdjustmentName = keyof typeof ADJUSTMENT_KINDS;

/** An adjustment as an analyst asks for it. */
export type Adjustment = OneOf<{
  readonly [Name in AdjustmentName]: Parameters<(typeof ADJUSTMENT_KINDS)[Name]["resolve"]>[0];
}>;

/** Takes an adjustment apart: the name of its kind, that kind, and its input. */
export function kindOf(adjustment: Adjustment): { name: AdjustmentName; kind: AdjustmentKind<Extent>; input: Extent } {
  for (const name of Object.keys(ADJUSTMENT_KINDS) as AdjustmentName[]) {
    const input = adjustment[name];
    if (input) return { name, kind: ADJUSTMENT_KINDS[name], input };
  }
  throw new Error(`No kind of adjustment is registered as ${Object.keys(adjustment).join()}.`);
}
