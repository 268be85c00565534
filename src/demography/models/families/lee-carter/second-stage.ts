import { attempt, Problem } from "../../../../common/problem.js";
import { describeRuns } from "../../../../common/range.js";
import { dot, last, sum } from "../../../../numerics/arrays.js";
import { findRoot } from "../../../../numerics/roots.js";
import { scheduleFromRates } from "../../../core/schedule.js";
import type { Sex } from "../../../core/sex.js";
import { DEFAULT_CONVENTIONS } from "../../../life-table/conventions.js";
import { tableFromSchedule } from "../../../life-table/from-schedule.js";
import type { Surface } from "../../surface.js";
import { type LeeCarterFit, normalise } from "./constraints.js";

export type SecondStage = "NONE" | "TOTAL_DEATHS" | "LIFE_EXPECTANCY" | "DEATHS_BY_AGE";
type Target = Exclude<SecondStage, "NONE">;

export const TARGET_NAMES: Record<Target, string> = {
  TOTAL_DEATHS: "total deaths",
  LIFE_EXPECTANCY: "life expectancy",
  DEATHS_BY_AGE: "deaths by age",
};

/** How far from the first stage's index a root is sought, as the largest change that it makes to a log rate. */
const REACHES = [0.05, 0.2, 0.5, 1, 2, 4, 8];

/** The conventions for matching life expectancy. Both sides are closed alike, so the simplest serve. */
const PLAIN_TABLE = { ...DEFAULT_CONVENTIONS, a0: "COALE_DEMENY", closure: "CONSTANT_RATE" } as const;

/** Solves each year's index again, holding ax and bx. Where bx changes sign there may be two roots, or none. */
export function matchIndex(fit: LeeCarterFit, surface: Surface, target: Target, sex: Sex): LeeCarterFit {
  const { ax, bx } = fit;
  const ratesAt = (index: number): number[] => ax.map((level, x) => Math.exp(level + bx[x] * index));
  const unit = 1 / Math.max(...bx.map(Math.abs));
  const roots = fit.kt.map((index, t) => {
    const root = attempt(() => {
      const gap =
        target === "LIFE_EXPECTANCY"
          ? expectancyGap(surface, t, ratesAt(index), sex)
          : deathsGap(surface, t, target, bx);
      return nearestRoot((value) => gap(ratesAt(value)), index, unit);
    });
    return root instanceof Problem ? null : root;
  });

  const unmatched = surface.years.filter((_, t) => roots[t] === null);
  const message = `No index reproduces the ${TARGET_NAMES[target]} of ${describeRuns(unmatched)}, so the first stage's was kept there.`;
  return {
    ...normalise({ ax, bx, kt: roots.map((root, t) => root ?? fit.kt[t]) }),
    converged: fit.converged,
    warnings: unmatched.length > 0 ? [...fit.warnings, { code: "INDEX_NOT_MATCHED", message }] : fit.warnings,
  };
}

type Gap = (rates: number[]) => number;

/** Weighted by bx, the gap in deaths is the score of a Poisson regression on the index. */
function deathsGap({ years, counts }: Surface, t: number, target: Target, bx: readonly number[]): Gap {
  if (!counts) throw new Error("Deaths cannot be matched without counts.");
  const weighted = (values: Float64Array): number[] =>
    bx.map((slope, x) => values[x * years.length + t] * (target === "DEATHS_BY_AGE" ? slope : 1));
  const deaths = sum(weighted(counts.deaths));
  const exposure = weighted(counts.exposure);
  return (rates) => dot(rates, exposure) - deaths;
}

/** The fitted rate stands in for a missing one, and for a zero in the last interval, which would never empty. */
function expectancyGap({ grid, years, mx }: Surface, t: number, fitted: readonly number[], sex: Sex): Gap {
  const open = { ages: grid.ages, end: null };
  const expectancy: Gap = (rates) =>
    tableFromSchedule(scheduleFromRates(open, rates), PLAIN_TABLE, { sex, source: "" }).ex[0];
  const observed = expectancy(
    grid.ages.map((age, x) => {
      const rate = mx[x * years.length + t];
      return rate > 0 || (rate === 0 && age < last(grid.ages)) ? rate : fitted[x];
    }),
  );
  return (rates) => expectancy(rates) - observed;
}

function nearestRoot(f: (x: number) => number, from: number, unit: number): number | null {
  for (const reach of REACHES) {
    const root = findRoot(f, from, from + reach * unit) ?? findRoot(f, from, from - reach * unit);
    if (root !== null) return root;
  }
  return null;
}
