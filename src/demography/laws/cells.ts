import { invalid, Problem, type Warning } from "../../common/problem.js";
import { checkRange, describeRange, inRange, type Range } from "../../common/range.js";
import { last, sum } from "../../numerics/arrays.js";
import { ageLabel, describeAges, widthAt } from "../core/ages.js";
import { FEW_DEATHS, type Schedule } from "../core/schedule.js";
import type { LawEstimator } from "./estimate.js";

export interface LawCell {
  readonly age: number;
  /** The mean of the interval's completed ages. */
  readonly middle: number;
  readonly mx: number;
  readonly exposure: number;
}

/**
 * From this age an open group is fitted as one age, since hardly anyone outlives its first year. Younger ones have no
 * middle age.
 */
const NARROW_OPEN_AGE = 110;
/** From here on it counts as one age when the range names it: many files end in a single age that is not marked so. */
const OPEN_AGE_ON_REQUEST = 95;

/** Least squares gives every age an equal say, so the erratic rates beyond this one would decide the curve. */
export const LAST_STEADY_AGE = 99;

export function fittedWidth(schedule: Schedule, index: number): number | null {
  return widthAt(schedule, index) ?? (schedule.ages[index] >= NARROW_OPEN_AGE ? 1 : null);
}

/** The intervals in range that the estimator can use: at least one for each parameter. */
export function selectCells(
  schedule: Schedule,
  ages: Range,
  estimator: LawEstimator,
  parameterCount: number,
): { cells: LawCell[]; warnings: Warning[] } {
  checkRange(ages, "ages");
  if (estimator === "POISSON" && !schedule.counts) {
    throw invalid("A Poisson fit needs deaths and exposure, and there are only rates. Use LEAST_SQUARES.", "estimator");
  }
  const cells: LawCell[] = [];
  const leftOut: string[] = [];
  schedule.ages.forEach((age, i) => {
    if (!inRange(age, ages)) return;
    const width = fittedWidth(schedule, i) ?? (ages.to !== undefined && age >= OPEN_AGE_ON_REQUEST ? 1 : null);
    const [mx, exposure] = [schedule.mx[i], schedule.counts?.exposure[i] ?? NaN];
    const usable = estimator === "LOG_LEAST_SQUARES" ? mx > 0 : mx >= 0 && (estimator !== "POISSON" || exposure > 0);
    if (width !== null && usable) cells.push({ age, middle: age + (width - 1) / 2, mx, exposure });
    else leftOut.push(ageLabel(schedule, i));
  });

  if (cells.length < parameterCount) {
    throw new Problem(
      "TOO_FEW_AGES",
      `Ages ${describeRange(ages)} hold ${cells.length} closed intervals with a rate, and the law has ${parameterCount} parameters. The data covers ${describeAges(schedule)}; widen ages.`,
      { field: ["ages"] },
    );
  }
  if (!cells.some(({ mx }) => mx > 0)) {
    throw new Problem("NO_DEATHS", `Nobody died at ages ${describeRange(ages)}, so no law can be fitted. Widen ages.`);
  }
  const warnings = warningsOf(schedule, last(cells).age, estimator, leftOut);
  if (sum(cells.map(({ mx, exposure }) => mx * exposure)) < FEW_DEATHS) {
    const message = `The fit rests on under ${FEW_DEATHS} deaths, so chance decides its shape. Pool years or areas.`;
    warnings.push({ code: "FEW_DEATHS", message });
  }
  return { cells, warnings };
}

function warningsOf(
  schedule: Schedule,
  lastAge: number,
  estimator: LawEstimator,
  leftOut: readonly string[],
): Warning[] {
  const warnings: Warning[] = [];
  if (leftOut.length > 0) {
    const message = `Left out of the fit, being open or without a usable rate: age ${leftOut.join(", ")}.`;
    warnings.push({ code: "CELLS_LEFT_OUT", message });
  }
  if (fittedWidth(schedule, schedule.ages.indexOf(lastAge)) === null) {
    const message = `The open interval ${lastAge}+ was fitted as the single age ${lastAge}.`;
    warnings.push({ code: "OPEN_AGE_FITTED", message });
  }
  if (estimator === "LEAST_SQUARES" && lastAge > LAST_STEADY_AGE + 1) {
    const message = `Least squares lets the high, erratic rates beyond 100 decide the curve. End ages at ${LAST_STEADY_AGE}, or use LOG_LEAST_SQUARES.`;
    warnings.push({ code: "ERRATIC_AGES_FITTED", message });
  }
  return warnings;
}
