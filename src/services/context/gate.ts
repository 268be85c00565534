import type { Gate } from "../../store/gated.js";
import type { RequestBudget } from "./request-budget.js";

/**
 * Lets a few of a request's reads through at a time, and none once it is abandoned. The newest goes first, since it
 * tends to finish what an earlier one began.
 */
export function gateOf(budget: RequestBudget, atOnce: number): Gate {
  const waiting: (() => void)[] = [];
  let free = atOnce;
  return async (read) => {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await budget.inTurn(read);
    } finally {
      const next = waiting.pop();
      if (next) next();
      else free++;
    }
  };
}
