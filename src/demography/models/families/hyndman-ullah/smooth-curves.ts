import { Problem } from "../../../../common/problem.js";
import { sum } from "../../../../numerics/arrays.js";
import { poissonDeviance } from "../../../../numerics/poisson.js";
import { effectiveParameters, whittakerSolver } from "../../../../numerics/whittaker.js";
import { impliedCounts } from "../../implied-counts.js";
import { standardRates } from "../../standard-schedule.js";
import type { Surface } from "../../surface.js";

const PENALTIES = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];
const YEARS_TRIED = 5;
const MOST_ITERATIONS = 50;
const TOLERANCE = 1e-8;
/** Deaths added to every cell at the curve's starting rate, so that a run of zeros has a finite optimum. */
const ANCHOR = 0.01;

interface Curve {
  readonly logRates: number[];
  readonly deviance: number;
  readonly weights: readonly number[];
}

/**
 * Each year's log rates, smoothed over age by Poisson likelihood with a penalty on second differences. It is their
 * departure from a standard shape that is penalised, which spares the fall after infancy and allows for uneven groups.
 * One penalty serves all years, chosen by BIC on a few of them.
 */
export function smoothCurves(surface: Surface): number[][] {
  const { grid, years } = surface;
  const counts = impliedCounts(surface);
  const standard = standardRates(grid);
  const smooth = (t: number, penalty: number): Curve => {
    const [deaths, exposure] = [counts.deaths, counts.exposure].map((cells) =>
      standard.map((_, x) => cells[x * years.length + t]),
    );
    if (sum(deaths) > 0) return smoothYear(deaths, exposure, standard, penalty);
    const message = `There are no deaths at these ages in ${years[t]}, so it has no curve. Leave that year out.`;
    throw new Problem("NO_DEATHS", message, { field: ["years"] });
  };

  const tried = [...years.keys()].filter((t) => t % Math.ceil(years.length / YEARS_TRIED) === 0);
  const criteria = PENALTIES.map((penalty) => {
    const curves = tried.map((t) => smooth(t, penalty));
    const complexity = ({ weights }: Curve): number => Math.log(weights.length) * effectiveParameters(weights, penalty);
    return sum(curves.map((curve) => curve.deviance + complexity(curve)));
  });
  const penalty = PENALTIES[criteria.indexOf(Math.min(...criteria))];
  return years.map((_, t) => smooth(t, penalty).logRates);
}

function smoothYear(
  deaths: readonly number[],
  exposure: readonly number[],
  standard: readonly number[],
  penalty: number,
): Curve {
  const level = sum(deaths) / sum(exposure.map((years, x) => years * standard[x]));
  const usual = exposure.map((years, x) => years * standard[x] * level + ANCHOR);
  let departures = usual.map(() => 0);
  let weights = usual;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const before = departures;
    const next = whittakerSolver(
      weights,
      penalty,
    )(weights.map((weight, x) => weight * (before[x] - 1) + deaths[x] + ANCHOR));
    const change = Math.max(...next.map((value, x) => Math.abs(value - before[x])));
    departures = next.map((value, x) => before[x] + (value - before[x]) / Math.max(1, change));
    weights = departures.map((value, x) => usual[x] * Math.exp(value));
    if (change < TOLERANCE) break;
  }
  return {
    logRates: departures.map((value, x) => value + Math.log(standard[x] * level)),
    deviance: sum(weights.map((expected, x) => poissonDeviance(deaths[x] + ANCHOR, expected))),
    weights,
  };
}
