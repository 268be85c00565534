import { checkName, quote } from "../../common/names.js";
import { invalid, Problem } from "../../common/problem.js";
import { findPopulations } from "../../store/populations.js";
import { type Outcome, under, write } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { getPopulation } from "../data/populations.js";
import { commit } from "./commit.js";
import type { Import } from "./history.js";
import { parentsFirst, planEdits } from "./plan.js";

export interface UpdateRequest {
  readonly code: string;
  readonly name?: string;
  /** Empty for none. */
  readonly parent?: string;
  /** Empty for none. */
  readonly level?: string;
  readonly hidden?: boolean;
}

/** Changes a population's name, parent, level or visibility, as an entry in the history that can be reverted. */
export function updatePopulation(
  scope: Scope,
  { code, name, parent, level, hidden }: UpdateRequest,
): Promise<Outcome<Import>> {
  return write(scope, "ADMIN", async (author) => {
    await getPopulation(scope, { code }).catch(under("code"));
    if ((name ?? parent ?? level ?? hidden) === undefined)
      throw invalid('Give a name, a parent, a level or hidden. To take the parent away, give parent: "".');
    if (name !== undefined) checkName(name, "The name", "name");
    if (level) checkName(level, "The level", "level");
    if (parent) checkName(parent, "The parent", "parent");
    return commit(scope, {
      details: { author, source: null, files: [], warnings: [], revertsId: null },
      async plan(transaction) {
        if (parent && !(await findPopulations(transaction, [{ code: parent }]))[0])
          throw new Problem("INVALID_PARENT", `There is no population ${quote(parent)}.`, { field: ["parent"] });
        const parentCode = parent === "" ? null : parent;
        const plans = await planEdits(transaction, [
          { code, name, parentCode, level: level === "" ? null : level, hidden, slots: [] },
        ]);
        return { plans: await parentsFirst(transaction, plans).catch(under("parent")) };
      },
    });
  });
}
