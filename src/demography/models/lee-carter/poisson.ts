import { sequence, sum } from "../../../numerics/arrays.js";
import { ageLabel } from "../../ages.js";
import { Problem, type Warning } from "../../problem.js";
import { describeRuns } from "../../range.js";
import type { Surface, SurfaceCounts } from "../surface.js";
import { type LeeCarter, type LeeCarterFit, normalise, notConverged } from "./constraints.js";
import { type BilinearFit, sweepToOptimum } from "./poisson-sweeps.js";

/** A fitted log rate this far below its age's highest is on its way to minus infinity. */
const VANISHING = 20;

/** Brouhns, Denuit and Vermunt (2002). Zero and fractional deaths are taken as they are; missing cells drop out. */
export function leeCarterByPoisson(surface: Surface, counts: SurfaceCounts, start?: LeeCarter): LeeCarterFit {
  const { grid, years } = surface;
  const totals = marginalTotals(surface, counts);
  const fit = sweepToOptimum(counts, grid.ages.length, years.length, start);

  const deathless = sequence(0, grid.ages.length - 1).filter((x) => totals.deaths[x] === 0);
  // Their likelihood has no maximum; half a death keeps their rates small and finite.
  for (const x of deathless) fit.a[x] = Math.log(0.5 / totals.exposure[x]);

  const failures: string[] = [];
  if (deathless.length > 0) {
    const labels = deathless.map((x) => ageLabel(grid, x)).join(", ");
    failures.push(`age ${labels} has no deaths in any year, and was given half a death and no trend`);
  }
  const unsettled = vanishingAge(fit) ?? fit.unsettledAge;
  if (totals.deathlessYears.length > 0) failures.push(`there are no deaths in ${describeRuns(totals.deathlessYears)}`);
  else if (unsettled !== null) failures.push(`age ${ageLabel(grid, unsettled)} has too few deaths to fix its trend`);

  return {
    ...normalise({ ax: Array.from(fit.a), bx: Array.from(fit.b), kt: Array.from(fit.k) }),
    converged: failures.length === 0,
    warnings: [...missingCellWarnings(counts), ...failures.map(notConverged)],
  };
}

function marginalTotals(
  { grid, years }: Surface,
  counts: SurfaceCounts,
): { deaths: number[]; exposure: number[]; deathlessYears: number[] } {
  const deaths = grid.ages.map(() => 0);
  const exposure = grid.ages.map(() => 0);
  const deathsByYear = years.map(() => 0);
  for (let x = 0, cell = 0; x < deaths.length; x++) {
    for (let t = 0; t < years.length; t++, cell++) {
      deaths[x] += counts.deaths[cell];
      exposure[x] += counts.exposure[cell];
      deathsByYear[t] += counts.deaths[cell];
    }
  }
  const empty = exposure.indexOf(0);
  if (empty >= 0) {
    const message = `Age ${ageLabel(grid, empty)} has no exposure in any fitted year. Fit ages that leave it out.`;
    throw new Problem("NO_DATA", message, { field: ["ages"] });
  }
  if (sum(deaths) === 0) throw new Problem("NO_DEATHS", "There are no deaths at these ages in these years.");
  return { deaths, exposure, deathlessYears: years.filter((_, t) => deathsByYear[t] === 0) };
}

function vanishingAge({ b, k }: BilinearFit): number | null {
  const slopes = b.map(Math.abs);
  const steepest = Math.max(...slopes);
  return steepest * (Math.max(...k) - Math.min(...k)) > VANISHING ? slopes.indexOf(steepest) : null;
}

function missingCellWarnings({ exposure }: SurfaceCounts): Warning[] {
  let missing = 0;
  for (let cell = 0; cell < exposure.length; cell++) if (exposure[cell] === 0) missing++;
  if (missing === 0) return [];
  const message = `${missing} of ${exposure.length} cells are missing or have no exposure, and were left out.`;
  return [{ code: "CELLS_LEFT_OUT", message }];
}
