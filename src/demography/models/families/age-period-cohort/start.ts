import { dot, mean } from "../../../../numerics/arrays.js";
import { regress } from "../../../../numerics/least-squares.js";
import { leadingSingularVector } from "../../../../numerics/singular-vector.js";
import { sweepToOptimum } from "../lee-carter/poisson-sweeps.js";
import type { Cells } from "./cells.js";
import { LEAST_SQUARES, POISSON } from "./likelihood.js";
import { evaluate, maximise } from "./maximise.js";
import { bilinearTerms, type Parameters, type Structure } from "./structure.js";

/** The loose tolerance of the simpler fits that give starting values. */
const ROUGH = { tolerance: 1e-2 };
const LEAST_WEIGHT = 0.01;

/** Starting values from the data alone. A model that is not concave is built up from simpler ones. */
export function startOf(structure: Structure, cells: Cells, { bySweeps }: { bySweeps: boolean }): Parameters {
  const bilinear = bilinearTerms(structure).length;
  if (bilinear === 0) return flatStart(structure, cells);

  const swept = bySweeps && bilinear === 1 && structure.cohort ? leeCarterStart(cells) : null;
  if (swept) return swept;
  const withoutCohorts = { ...cells, birthYears: [], cohortOf: cells.cohortOf.map(() => -1) };
  const first: Structure = { level: true, terms: [{ age: (ages) => ages.map(() => 1), period: "FREE" }] };
  let start = maximise(first, withoutCohorts, flatStart(first, withoutCohorts), ROUGH).parameters;
  for (let count = 1; count <= bilinear; count++) {
    if (count > 1) start = withTermFromResiduals(withoutCohorts, start);
    start = maximise({ level: true, terms: structure.terms.slice(0, count) }, withoutCohorts, start, ROUGH).parameters;
  }
  return { ...start, g: new Float64Array(cells.birthYears.length) };
}

/** Lee-Carter's own sweeps are far quicker than full steps. Null where they do not apply, or deaths are too few. */
function leeCarterStart({ ages, years, birthYears, size, observed, likelihood }: Cells): Parameters | null {
  if (likelihood !== POISSON) return null;
  const deaths = size.map((exposure, cell) => exposure * observed[cell]);
  const { a, b, k, unsettledAge } = sweepToOptimum({ deaths, exposure: size }, ages.length, years.length);
  return unsettledAge !== null || b.includes(0) ? null : { a, b: [b], k: [k], g: new Float64Array(birthYears.length) };
}

/** Starting values in which every year has the whole period's rates, as nearly as the age terms can follow them. */
function flatStart({ level, terms }: Structure, cells: Cells): Parameters {
  const { ages, years } = cells;
  const levels = Float64Array.from(ages, (_, x) => levelOf(cells, x));
  const b = terms.map(({ age }) => (age === "FREE" ? new Float64Array(ages.length) : Float64Array.from(age(ages))));
  const constants = level ? terms.map(() => 0) : regress(b, levels);
  const k = terms.map(({ period }, term) =>
    Float64Array.from(typeof period === "function" ? period(years) : years.map(() => constants[term])),
  );
  return { a: level ? levels : levels.fill(0), b, k, g: new Float64Array(cells.birthYears.length) };
}

function levelOf({ years, size, observed, likelihood }: Cells, x: number): number {
  // Half a death in one more trial keeps the link finite.
  let [total, trials] = likelihood === LEAST_SQUARES ? [0, 0] : [0.5, 1];
  for (let cell = x * years.length; cell < (x + 1) * years.length; cell++) {
    total += size[cell] * observed[cell];
    trials += size[cell];
  }
  return likelihood.link(total / trials);
}

/** The leading pattern of the Pearson residuals, taken back to the predictor's scale. */
function withTermFromResiduals(cells: Cells, parameters: Parameters): Parameters {
  const { ages, years, size, observed, likelihood } = cells;
  const { means } = evaluate(cells, parameters);
  const weights = ages.map((_, x) =>
    years.map((_year, t) => x * years.length + t).map((cell) => size[cell] * likelihood.slope(means[cell])),
  );
  const residuals = weights.map((row, x) =>
    row.map((weight, t) => {
      const cell = x * years.length + t;
      return (size[cell] * (observed[cell] - means[cell])) / Math.sqrt(weight + LEAST_WEIGHT);
    }),
  );
  const k = leadingSingularVector(residuals);
  const b = residuals.map((row, x) => dot(row, k) / Math.sqrt(1 + mean(weights[x])));
  return { ...parameters, b: [...parameters.b, Float64Array.from(b)], k: [...parameters.k, Float64Array.from(k)] };
}
