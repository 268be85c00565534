import { invalid } from "../../common/problem.js";
import { last } from "../../numerics/arrays.js";
import { type AgeGrid, addsUpTo } from "../core/ages.js";
import type { Regrouped } from "../core/regroup.js";
import { regroup, type Schedule } from "../core/schedule.js";
import { poolFrom } from "../life-table/closure/pooling.js";
import { LAST_SINGLE_AGE } from "../life-table/standard-curve.js";
import { withAgePattern } from "../observed/age-pattern.js";
import type { ObservedMortality } from "../observed/observed.js";
import { hasLowOpenAge, splitOpenInterval } from "../observed/open-counts.js";

/** A year's open interval takes other years' pattern, and not the standard curve, if this many have finer old ages. */
const FEWEST_DONORS = 3;

const estimates = new WeakMap<ObservedMortality, Map<string, Regrouped | null>>();

/** One year's rates and counts on a model's ages. */
export function scheduleOn(observed: ObservedMortality, year: number, grid: AgeGrid): Schedule {
  return cellsOn(observed, year, grid).schedule;
}

/** The same with warnings, since a year on coarser ages than the model's is estimated on the finer ones. */
export function cellsOn(observed: ObservedMortality, year: number, grid: AgeGrid): Regrouped {
  const { schedule, warnings } = observed.period(year);
  const finer = addsUpTo(schedule, grid) ? { schedule, warnings: [] } : memoizedEstimate(observed, year, grid);
  const cells = finer && addedUp(finer.schedule, grid);
  if (cells) return { schedule: cells, warnings: [...warnings, ...finer.warnings] };
  throw invalid(
    `${year} has other age groups than the other years, and rates cannot be added up without counts. Fit years that share their groups.`,
    "years",
  );
}

function addedUp(schedule: Schedule, grid: AgeGrid): Schedule | null {
  // Pooling passes over the missing cells of the oldest ages, where adding up would make the whole group missing.
  const open = grid.end === null && schedule.counts ? schedule.ages.indexOf(last(grid.ages)) : -1;
  return regroup(open >= 0 && open < schedule.ages.length - 1 ? poolFrom(schedule, open) : schedule, grid);
}

function memoizedEstimate(observed: ObservedMortality, year: number, grid: AgeGrid): Regrouped | null {
  const known = estimates.get(observed) ?? new Map<string, Regrouped | null>();
  const key = `${year} ${grid.ages.join()} ${grid.end}`;
  if (!known.has(key)) estimates.set(observed, known.set(key, estimate(observed, year, grid)));
  return known.get(key) ?? null;
}

/** The year on ages that add up to the grid: by other years' pattern, by splitting its open interval, or by both. */
function estimate(observed: ObservedMortality, year: number, grid: AgeGrid): Regrouped | null {
  const bounds = grid.end === null ? grid.ages : [...grid.ages, grid.end];
  const reachesBySplit = (own: AgeGrid): boolean =>
    hasLowOpenAge(own) &&
    bounds.every((age) => (age > last(own.ages) ? age <= LAST_SINGLE_AGE : own.ages.includes(age)));
  const yearsWhere = (test: (own: AgeGrid) => boolean): number[] =>
    observed.years.filter((each) => test(observed.period(each).schedule));
  const split = ({ schedule, warnings }: Regrouped): Regrouped => {
    const openAge = last(schedule.ages);
    const message = `The data ends at ${openAge}+. For the fit, that interval's deaths and exposure were split into older ages along the standard curve.`;
    return {
      schedule: splitOpenInterval(schedule, bounds, observed.closureContext(year).growthFrom(openAge)),
      warnings: [...warnings, { code: "OPEN_INTERVAL_SPLIT", message }],
    };
  };

  const { schedule } = observed.period(year);
  const fine = yearsWhere((own) => addsUpTo(own, grid));
  if (reachesBySplit(schedule) && (fine.length < FEWEST_DONORS || !schedule.counts))
    return split({ schedule, warnings: [] });
  const patterned = withAgePattern(
    observed.data,
    observed.sex,
    year,
    fine.length > 0 ? fine : yearsWhere(reachesBySplit),
  );
  if (!patterned || addsUpTo(patterned.schedule, grid)) return patterned;
  return reachesBySplit(patterned.schedule) ? split(patterned) : null;
}
