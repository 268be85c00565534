import type { Cause } from "../../demography/causes/decrement.js";
import { checkLossRules, type LossRules, type YearsLost, yearsLost } from "../../demography/causes/years-lost.js";
import { within } from "../../demography/problem.js";
import { under } from "../outcome.js";
import type { Scope } from "../scope.js";
import { tableOf } from "./decomposition.js";
import type { DecrementView } from "./decrement.js";
import { sideOf, type TableRef } from "./table-refs.js";

export interface LossOptions extends Omit<LossRules, "limitAge" | "standard"> {
  readonly against?: { readonly limitAge?: number; readonly standard?: TableRef };
}

export interface LossView extends DecrementView {
  /** Null for all causes. */
  readonly cause: Cause | null;
  readonly rules: LossRules;
  readonly lost: YearsLost;
}

export async function yearsOfLifeLost(
  scope: Scope,
  view: DecrementView,
  cause: Cause | null,
  { against = {}, ...options }: LossOptions = {},
): Promise<LossView> {
  const side =
    against.standard && (await sideOf(scope, against.standard).catch(under("options", "against", "standard")));
  const rules = { ...options, limitAge: against.limitAge, standard: side && tableOf(side) };
  within(["options"], () => checkLossRules(view.decrement.table, rules));
  return { ...view, cause, rules, lost: yearsLost(view.decrement, cause, rules) };
}
