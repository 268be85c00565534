import { checkName, quote } from "../../common/names.js";
import { invalid, Problem } from "../../common/problem.js";
import type { Session } from "../../store/database.js";
import { findPopulations, findSumsOf } from "../../store/populations.js";
import { type Outcome, write } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { commit } from "./commit.js";
import type { Import } from "./history.js";
import { heldFigures, planEdits, withDetails } from "./plan.js";
import { sumOf } from "./sums.js";

export interface SumRequest {
  readonly code: string;
  readonly name?: string;
  readonly parts: readonly string[];
  readonly dryRun?: boolean;
}

const MOST_PARTS = 1000;

/** Makes a population the sum of others, now and after every import that changes one of them. */
export function defineSum(scope: Scope, { code, name, parts: given, dryRun }: SumRequest): Promise<Outcome<Import>> {
  return write(scope, "ADMIN", (author) => {
    checkName(code, "The code", "code");
    if (name !== undefined) checkName(name, "The name", "name");
    if (given.length < 2 || given.length > MOST_PARTS) throw invalid(`A sum has 2 to ${MOST_PARTS} parts.`, "parts");
    for (const [i, part] of given.entries()) checkName(part, "The part", "parts", `${i}`);
    const parts = given.toSorted();
    return commit(scope, {
      details: { author, source: null, files: [], warnings: [], revertsId: null },
      dryRun,
      async plan(transaction) {
        await checkParts(transaction, code, given);
        const slots = await sumOf(scope, transaction, parts);
        if (slots.length === 0)
          throw new Problem(
            "NO_DATA",
            "The parts have no counts of the same sex, year and measure. Rates cannot be added.",
            { field: ["parts"] },
          );
        const [plan] = await planEdits(transaction, [{ code, name, parts, slots, clears: "ALL" }]);
        if (!heldFigures(plan)) return { plans: [withDetails(plan, { hidden: false })] };
        if (plan.before?.parts.length === 0)
          throw invalid(`${quote(code)} has imported data of its own. Choose another code.`, "code");
        return { plans: [plan] };
      },
    });
  });
}

export async function checkParts(session: Session, code: string, parts: readonly string[]): Promise<void> {
  const records = await findPopulations(
    session,
    parts.map((each) => ({ code: each })),
  );
  const sum = (await findSumsOf(session, [code])).at(0);
  if (sum) throw invalid(`${quote(code)} is a part of the sum ${quote(sum.code)}. Choose another code.`, "code");
  for (const [i, record] of records.entries()) {
    const refuse = (fault: string): Problem => invalid(`${quote(parts[i])} ${fault}.`, "parts", `${i}`);
    if (!record) throw refuse("is not a stored population");
    if (record.code === code) throw invalid(`${quote(code)} is one of the parts. Choose another code.`, "code");
    if (parts.indexOf(record.code) < i) throw refuse("is listed twice");
    if (record.parts.length > 0) throw refuse("is a sum itself; list its parts instead");
    for (
      let above = record.parentCode;
      above !== null;
      above = (await findPopulations(session, [{ code: above }]))[0]?.parentCode ?? null
    ) {
      if (parts.includes(above)) throw refuse(`lies within ${quote(above)}, and would count twice`);
    }
  }
}
