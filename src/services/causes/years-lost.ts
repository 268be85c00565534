import { within } from "../../common/problem.js";
import {
  type Cause,
  checkLossRules,
  type DecrementTable,
  type LossRules,
  type YearsLost,
  yearsLost,
  yearsLostToAll,
} from "../../demography/causes/index.js";
import { under } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { tableOf } from "./decomposition.js";
import { chargeForCauses, type DecrementView } from "./decrement.js";
import { sideOf, type TableRef } from "./table-refs.js";

export interface LossOptions extends Omit<LossRules, "limitAge" | "standard"> {
  readonly against?: { readonly limitAge?: number; readonly standard?: TableRef };
}

/** What every cause's losses under one set of options have in common. */
interface Basis {
  readonly rules: LossRules;
  readonly lostToAll: () => number;
}

export interface LossView extends DecrementView, Basis {
  /** Null for all causes. */
  readonly cause: Cause | null;
  readonly lost: YearsLost;
}

const bases = new WeakMap<DecrementTable, Map<string, Promise<Basis>>>();

export async function yearsOfLifeLost(
  scope: Scope,
  view: DecrementView,
  cause: Cause | null,
  options: LossOptions = {},
): Promise<LossView> {
  const { decrement } = view;
  const known = bases.get(decrement) ?? new Map<string, Promise<Basis>>();
  const key = JSON.stringify(options);
  const pending = known.get(key) ?? basisOf(scope, decrement, options);
  bases.set(decrement, known.set(key, pending));
  const basis = await pending;
  return { ...view, ...basis, cause, lost: yearsLost(decrement, cause, basis.rules) };
}

async function basisOf(
  scope: Scope,
  decrement: DecrementTable,
  { against = {}, ...options }: LossOptions,
): Promise<Basis> {
  const { limitAge, standard } = against;
  const side = standard && (await sideOf(scope, standard).catch(under("options", "against", "standard")));
  const rules = { ...options, limitAge, standard: side && tableOf(side) };
  within(["options"], () => checkLossRules(decrement.table, rules));
  let total: number | undefined;
  return {
    rules,
    lostToAll(): number {
      if (total === undefined) chargeForCauses(scope, decrement.registration);
      total ??= yearsLostToAll(decrement, rules);
      return total;
    },
  };
}
