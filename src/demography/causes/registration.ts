import { attempt, Problem, type Warning } from "../../common/problem.js";
import { sum } from "../../numerics/arrays.js";
import { commonGrid, sameGrid, sumInto } from "../core/ages.js";
import type { Schedule } from "../core/schedule.js";
import { ILL_DEFINED } from "./built-in-lists.js";
import { type CauseCounts, type CauseRow, regrouped, totalOf } from "./counts.js";
import { select } from "./grouping.js";
import { OTHER } from "./lists.js";

export interface RegistrationRules {
  /** What becomes of deaths that have no recorded cause. */
  readonly unrecorded?: "SPREAD" | "OTHER";
  readonly illDefined?: "KEEP" | "SPREAD";
}

/** The causes as the analyses use them, and how well they were recorded. */
export interface Registration {
  readonly year: number;
  readonly recorded: CauseCounts;
  readonly counts: CauseCounts;
  /** Deaths with a recorded cause, over all deaths. Null without counts of both. */
  readonly coverage: number | null;
  /** The part of all deaths that the shares rest on, which their sampling error depends on. */
  readonly counted: number;
  /** Of the deaths with a recorded cause. Null where the data cannot tell. */
  readonly illDefinedShare: number | null;
  readonly warnings: readonly Warning[];
}

/** Published counts are rounded, so they may miss their total by this share without a death's being unrecorded. */
const ROUNDING = 0.001;

export function registrationOf(
  year: number,
  recorded: CauseCounts,
  schedule: Schedule | null,
  rules: RegistrationRules,
): Registration {
  const total = sum(totalOf(recorded, recorded.rows));
  if (total === 0) throw new Problem("NO_CAUSE_DATA", `No cause has any deaths in ${year}.`);
  const isCounted = recorded.measure === "DEATHS";
  const all = sum(schedule?.counts?.deaths.map((deaths) => deaths || 0) ?? []);
  const coverage = isCounted && all > 0 ? total / all : null;
  const ill = illDefinedRows(recorded);
  const warnings = [...recorded.warnings];

  let counts = recorded;
  if (rules.illDefined === "SPREAD") {
    counts = withRowsSpread(counts, ill);
    warnings.push({ code: "ILL_DEFINED_SPREAD", message: "Ill-defined deaths were spread over the other causes." });
  }
  // A single recorded cause was picked out from the rest, so the unrecorded deaths are other causes.
  const unrecorded = rules.unrecorded ?? (recorded.rows.length === 1 ? "OTHER" : "SPREAD");
  if (unrecorded === "OTHER") counts = withRemainder(counts, schedule, year);
  if (coverage !== null && Math.abs(coverage - 1) > ROUNDING) warnings.push(coverageWarning(coverage, unrecorded));

  const illDefinedShare = ill && isCounted ? sum(totalOf(recorded, ill)) / total : null;
  const counted = unrecorded === "OTHER" ? 1 : Math.min(1, coverage ?? 1);
  return { year, recorded, counts, coverage, counted, illDefinedShare, warnings };
}

function illDefinedRows({ rows }: CauseCounts): readonly CauseRow[] | null {
  const found = attempt(() => select(rows, ILL_DEFINED));
  if (found instanceof Problem) return null;
  return found.rows.length > 0 || rows.every((row) => row.spans.length > 0) ? found.rows : null;
}

/**
 * Spreads the ill-defined deaths over the other causes, pro rata at each age. An age with no other cause keeps them.
 */
function withRowsSpread(counts: CauseCounts, ill: readonly CauseRow[] | null): CauseCounts {
  if (!ill) {
    throw new Problem(
      "NO_ILL_DEFINED",
      `The data does not set ill-defined deaths apart, as R00-R99 or "${ILL_DEFINED.code}", so they cannot be spread.`,
    );
  }
  const spread = new Set(ill);
  const all = totalOf(counts, counts.rows);
  const defined = totalOf(
    counts,
    counts.rows.filter((row) => !spread.has(row)),
  );
  const rows = counts.rows.map((row) => ({
    ...row,
    values: row.values.map((value, i) => {
      if (defined[i] === 0) return value;
      return spread.has(row) ? 0 : (value * all[i]) / defined[i];
    }),
  }));
  return { ...counts, rows };
}

/** Adds the cause `other`: whatever the all-cause figures have beyond the recorded causes. */
function withRemainder(recorded: CauseCounts, schedule: Schedule | null, year: number): CauseCounts {
  const grid = schedule && commonGrid([recorded, schedule]);
  const isComparable =
    grid && (recorded.measure === "DEATHS" || (sameGrid(grid, recorded) && sameGrid(grid, schedule)));
  const all = recorded.measure === "DEATHS" ? schedule?.counts?.deaths : schedule?.mx;
  if (!isComparable || !all) {
    throw new Problem(
      "INCOMPLETE_DATA",
      `The deaths of ${year} that have no recorded cause cannot be counted. Import all causes together in the same measure and ages as the single causes.`,
    );
  }
  const counts = regrouped(recorded, grid);
  const known = totalOf(grid, counts.rows);
  const values = sumInto(
    all.map((value) => value || 0),
    schedule,
    grid,
  ).map((value, i) => Math.max(0, value - known[i]));
  if (values.every((value) => value === 0)) return counts;
  return { ...counts, rows: [...counts.rows, { cause: OTHER, key: OTHER, spans: [], values }] };
}

function coverageWarning(coverage: number, unrecorded: RegistrationRules["unrecorded"]): Warning {
  const opening = `The recorded causes come to ${(100 * coverage).toFixed(1)}% of all deaths`;
  if (coverage > 1) return { code: "CAUSES_EXCEED_DEATHS", message: `${opening}, and are used as shares of them.` };
  const message =
    unrecorded === "OTHER"
      ? `${opening}; the rest count as "${OTHER}".`
      : `${opening}, and are used as shares of them. If they are only a choice of causes, set unrecorded to OTHER.`;
  return { code: "INCOMPLETE_REGISTRATION", message };
}
