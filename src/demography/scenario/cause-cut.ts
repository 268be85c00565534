import type { Observed } from "../observed/observed.js";
import { Problem } from "../problem.js";
import type { CauseCut } from "./adjustments.js";
import type { CauseReduction } from "./definition.js";

/** A reduction with the shares of its cause in the years that it acts on. */
export function resolveCut(request: CauseReduction, years: readonly number[], observed: Observed): CauseCut {
  const { shares, ...cut } = request;
  if (!shares?.byAge) throw new Problem("NO_DATA", `${observed.data.code} has no causes.`, { field: ["cause"] });
  const stated = shares.byAge[0].age > 0 ? [{ age: 0, share: 0 }, ...shares.byAge] : shares.byAge;
  const row = { year: years[0], ages: stated.map(({ age }) => age), values: stated.map(({ share }) => share) };
  return { ...cut, shares: [row] };
}
