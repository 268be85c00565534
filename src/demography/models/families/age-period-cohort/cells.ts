import { invalid, Problem, type Warning } from "../../../../common/problem.js";
import { describeRuns } from "../../../../common/range.js";
import { last, sequence } from "../../../../numerics/arrays.js";
import { ageLabel } from "../../../core/ages.js";
import { checkHasDeaths, leftOutWarnings, type Surface } from "../../surface.js";
import { BINOMIAL, LEAST_SQUARES, type Likelihood, POISSON } from "./likelihood.js";

/** A surface as the engine sees it, flat in the same order. A cell that is left out has size zero. */
export interface Cells {
  readonly ages: readonly number[];
  readonly years: readonly number[];
  readonly likelihood: Likelihood;
  readonly observed: Float64Array;
  readonly size: Float64Array;
  /** The cohorts that get a parameter. */
  readonly birthYears: readonly number[];
  /** Each cell's position in `birthYears`, or -1. */
  readonly cohortOf: Int32Array;
  readonly warnings: readonly Warning[];
}

export interface CellChoice {
  readonly link: "LOG" | "LOGIT";
  /** Fit the counts by likelihood; otherwise the rates by least squares, weighted by any deaths. */
  readonly byCounts: boolean;
  readonly hasCohorts: boolean;
  /** Cohorts with fewer cells than this are left out. */
  readonly fewestCohortCells: number;
}

export function cellsOf(surface: Surface, choice: CellChoice): Cells {
  const { grid, years } = surface;
  const { observed, size, likelihood } = observationsOf(surface, choice);
  const warnings = leftOutWarnings(size);
  const thick = cohortsOf(surface, size, observed).filter(({ cells }) => cells >= choice.fewestCohortCells);
  // The parameter of a cohort without deaths would be minus infinity.
  const deathless = choice.hasCohorts ? thick.filter(({ hasDeaths }) => !hasDeaths).map(({ birth }) => birth) : [];
  if (deathless.length > 0) {
    const message = `The cohorts born in ${describeRuns(deathless)} have no deaths, and were left out.`;
    warnings.push({ code: "COHORTS_LEFT_OUT", message });
  }
  const kept = thick.map(({ birth }) => birth).filter((birth) => !deathless.includes(birth));
  const cohortOf = placeInCohorts(surface, kept, size);
  checkCoverage(surface, size, choice);
  const birthYears = choice.hasCohorts ? kept : [];
  if (!choice.hasCohorts) cohortOf.fill(-1);
  return { ages: grid.ages, years, likelihood, observed, size, birthYears, cohortOf, warnings };
}

/** Every year of birth that the surface spans, ascending, with its number of usable cells. */
function cohortsOf(
  { grid: { ages }, years }: Surface,
  size: Float64Array,
  observed: Float64Array,
): { birth: number; cells: number; hasDeaths: boolean }[] {
  const first = years[0] - last(ages);
  const cohorts = sequence(first, last(years) - ages[0]).map((birth) => ({ birth, cells: 0, hasDeaths: false }));
  for (let x = 0, cell = 0; x < ages.length; x++) {
    for (let t = 0; t < years.length; t++, cell++) {
      if (size[cell] === 0) continue;
      const cohort = cohorts[years[t] - ages[x] - first];
      cohort.cells++;
      cohort.hasDeaths ||= observed[cell] !== 0;
    }
  }
  return cohorts;
}

/** Each cell's position in `birthYears`, or -1. A cell of any other cohort loses its size. */
function placeInCohorts(
  { grid: { ages }, years }: Surface,
  birthYears: readonly number[],
  size: Float64Array,
): Int32Array {
  const positions = new Map(birthYears.map((birth, position) => [birth, position]));
  const cohortOf = new Int32Array(size.length);
  for (let x = 0, cell = 0; x < ages.length; x++) {
    for (let t = 0; t < years.length; t++, cell++) {
      cohortOf[cell] = positions.get(years[t] - ages[x]) ?? -1;
      if (cohortOf[cell] < 0) size[cell] = 0;
    }
  }
  return cohortOf;
}

function observationsOf(
  { mx, counts }: Surface,
  { link, byCounts }: CellChoice,
): Pick<Cells, "observed" | "size" | "likelihood"> {
  if (!byCounts || !counts) {
    const linked = mx.map((rate) => (link === "LOG" ? Math.log(rate) : BINOMIAL.link(rate / (1 + rate / 2))));
    const size = linked.map((value, cell) => (Number.isFinite(value) ? (counts?.deaths[cell] ?? 1) : 0));
    return { likelihood: LEAST_SQUARES, size, observed: linked.map((value, cell) => (size[cell] ? value : 0)) };
  }
  const { deaths, exposure } = counts;
  checkHasDeaths(deaths);
  // Those alive at the start of the year are the person-years and half the deaths, and no fewer than die.
  const size =
    link === "LOG" ? exposure.slice() : exposure.map((years, cell) => Math.max(years + deaths[cell] / 2, deaths[cell]));
  const observed = deaths.map((count, cell) => (size[cell] > 0 ? count / size[cell] : 0));
  return { likelihood: link === "LOG" ? POISSON : BINOMIAL, size, observed };
}

function checkCoverage({ grid, years }: Surface, size: Float64Array, { fewestCohortCells }: CellChoice): void {
  const isUsed = (x: number, t: number): boolean => size[x * years.length + t] > 0;
  const age = grid.ages.findIndex((_, x) => !years.some((_year, t) => isUsed(x, t)));
  const year = years.find((_, t) => !grid.ages.some((_age, x) => isUsed(x, t)));
  if (age < 0 && year === undefined) return;
  const [culprit, field] = age >= 0 ? [`Age ${ageLabel(grid, age)}`, "ages"] : [`The year ${year}`, "years"];
  if (fewestCohortCells > 1) {
    const message = `${culprit} has no cell in a cohort of ${fewestCohortCells} cells or more. Lower minCohortCells, or fit other ${field}.`;
    throw invalid(message, "minCohortCells");
  }
  throw new Problem("NO_DATA", `${culprit} has no usable rate. Fit ${field} that leave it out.`, { field: [field] });
}
