import { Problem, type Warning } from "../../../../common/problem.js";
import { describeRuns } from "../../../../common/range.js";
import { sequence, sum } from "../../../../numerics/arrays.js";
import { addsUpTo, ageLabel } from "../../../core/ages.js";
import { regroup } from "../../../core/schedule.js";
import type { ObservedMortality } from "../../../observed/observed.js";
import type { ResolvedModelSpec } from "../../model.js";
import { checkHasDeaths, leftOutWarnings, type Surface, type SurfaceCounts } from "../../surface.js";
import { type LeeCarter, type LeeCarterFit, normalise, notConverged } from "./constraints.js";
import { type BilinearFit, sweepToOptimum } from "./poisson-sweeps.js";

/** A fitted log rate this far below its age's highest is on its way to minus infinity. */
const VANISHING = 20;
/** The deaths added to each cell, on average, to regularise a likelihood that has no maximum. */
const PRIOR_DEATHS = 0.5;
const QUICK = { mostCells: 8000, fewestDeathsPerCell: 10 };

const REGULARISED: Warning = {
  code: "FIT_STEADIED",
  message: "The likelihood has no maximum, so the trends of ages with few deaths were drawn towards that of all ages.",
};

interface Totals {
  /** By age. */
  readonly deaths: Float64Array;
  readonly exposure: Float64Array;
  readonly deathlessYears: readonly number[];
}

/** Brouhns, Denuit and Vermunt (2002). Zero and fractional deaths are taken as they are; missing cells drop out. */
export function leeCarterByPoisson(surface: Surface, counts: SurfaceCounts, start?: LeeCarter): LeeCarterFit {
  const { grid, years } = surface;
  const totals = marginalTotals(surface, counts);
  const plain = sweepToOptimum(counts, grid.ages.length, years.length, start);
  // One runaway age takes over the index, and with it every other age's forecast.
  const vanishing = vanishingAge(plain);
  const fit = vanishing === null ? plain : sweepToOptimum(regularised(counts, totals), grid.ages.length, years.length);

  const deathless = sequence(0, grid.ages.length - 1).filter((x) => totals.deaths[x] === 0);
  // Their likelihood has no maximum; half a death keeps their rates small and finite.
  for (const x of deathless) fit.a[x] = Math.log(0.5 / totals.exposure[x]);

  const failures: string[] = [];
  if (deathless.length > 0) {
    const labels = deathless.map((x) => ageLabel(grid, x)).join(", ");
    failures.push(`age ${labels} has no deaths in any year, and was given half a death and no trend`);
  }
  const unsettled = vanishing ?? fit.unsettledAge;
  if (totals.deathlessYears.length > 0) failures.push(`there are no deaths in ${describeRuns(totals.deathlessYears)}`);
  else if (unsettled !== null) failures.push(`age ${ageLabel(grid, unsettled)} has too few deaths to fix its trend`);
  const failed = failures.length > 0 ? [notConverged(failures.join("; "))] : [];
  const remedy = vanishing === null ? [] : [REGULARISED];

  return {
    ...normalise({ ax: Array.from(fit.a), bx: Array.from(fit.b), kt: Array.from(fit.k) }),
    converged: failures.length === 0,
    warnings: [...leftOutWarnings(counts.exposure), ...failed, ...remedy],
  };
}

/** Whether the cells are few, are the data's own, and have so many deaths at every age that no trend can run away. */
export function settlesQuickly({ grid, years }: ResolvedModelSpec, observed: ObservedMortality): boolean {
  if (grid.ages.length * years.length > QUICK.mostCells) return false;
  const deaths = new Float64Array(grid.ages.length);
  for (const year of years) {
    const { schedule } = observed.period(year);
    const counts = addsUpTo(schedule, grid) ? regroup(schedule, grid)?.counts : null;
    if (!counts) return false;
    for (let x = 0; x < deaths.length; x++) deaths[x] += counts.deaths[x] || 0;
  }
  return deaths.every((total) => total >= QUICK.fewestDeathsPerCell * years.length);
}

/**
 * The counts with a weak prior: each age gains some deaths, and their exposure at its mean rate, following the whole
 * population's trend.
 */
function regularised({ deaths, exposure }: SurfaceCounts, totals: Totals): SurfaceCounts {
  const ages = sequence(0, totals.deaths.length - 1);
  const years = deaths.length / ages.length;
  const rates = ages.map((x) => totals.deaths[x] / totals.exposure[x]);
  const levels = sequence(0, years - 1).map((t) => {
    const [actual, expected] = [
      (x: number) => deaths[x * years + t],
      (x: number) => rates[x] * exposure[x * years + t],
    ];
    return (sum(ages.map(actual)) + PRIOR_DEATHS) / (sum(ages.map(expected)) + PRIOR_DEATHS);
  });
  const gained = exposure.map((own, cell) => {
    const total = totals.deaths[Math.floor(cell / years)];
    return total > 0 ? (own * PRIOR_DEATHS * years) / total : 0;
  });
  return {
    deaths: deaths.map((own, cell) => own + gained[cell] * rates[Math.floor(cell / years)] * levels[cell % years]),
    exposure: exposure.map((own, cell) => own + gained[cell]),
  };
}

function marginalTotals({ grid, years }: Surface, counts: SurfaceCounts): Totals {
  const deaths = totalsByAge(counts.deaths, years.length);
  const exposure = totalsByAge(counts.exposure, years.length);
  const empty = exposure.indexOf(0);
  if (empty >= 0) {
    const message = `Age ${ageLabel(grid, empty)} has no exposure in any fitted year. Fit ages that leave it out.`;
    throw new Problem("NO_DATA", message, { field: ["ages"] });
  }
  checkHasDeaths(deaths);
  const isDeathless = (t: number): boolean => grid.ages.every((_, x) => counts.deaths[x * years.length + t] === 0);
  return { deaths, exposure, deathlessYears: years.filter((_, t) => isDeathless(t)) };
}

function totalsByAge(cells: Float64Array, years: number): Float64Array {
  const totals = new Float64Array(cells.length / years);
  for (let x = 0, cell = 0; x < totals.length; x++) {
    let total = 0;
    for (let t = 0; t < years; t++, cell++) total += cells[cell];
    totals[x] = total;
  }
  return totals;
}

function vanishingAge({ b, k }: BilinearFit): number | null {
  const slopes = b.map(Math.abs);
  const steepest = Math.max(...slopes);
  return steepest * (Math.max(...k) - Math.min(...k)) > VANISHING ? slopes.indexOf(steepest) : null;
}
