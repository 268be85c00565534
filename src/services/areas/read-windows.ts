import { SEXES, type Sex } from "../../demography/core/index.js";
import { GROWTH_SPAN } from "../../demography/observed/index.js";
import { readWindows } from "../../store/series-windows.js";
import { Scope } from "../context/scope.js";
import type { Population } from "../data/populations.js";
import type { Window } from "./windows.js";

export const POPULATIONS_PER_TASK = 125;

/** All that the tables of these years rest on, unless the data is irregular. */
export async function windowsOf(
  scope: Scope,
  populations: readonly Population[],
  { sex, years, poolYears }: { sex: Sex; years: readonly number[]; poolYears: number },
): Promise<Window[]> {
  // The counts at a year's ends may be filed under its neighbours.
  const [from, to] = [Math.min(...years) - poolYears, Math.max(...years) + 1];
  const windows = await scope.budget.paced(
    readWindows(scope.services.database, populations, {
      sexes: SEXES,
      years: { from, to },
      growthSexes: sex === "TOTAL" ? SEXES : [sex],
      growthYears: { from: from - GROWTH_SPAN, to: to + GROWTH_SPAN },
    }),
  );
  return populations.map(({ code }, i) => ({ code, json: windows[i] }));
}
