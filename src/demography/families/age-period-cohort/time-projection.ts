import { last, mean, sequence } from "../../../numerics/arrays.js";
import { regress } from "../../../numerics/least-squares.js";
import { dot } from "../../../numerics/singular-vector.js";
import { fitRandomWalk } from "../../../numerics/time-series/random-walk.js";
import { IndexProjection } from "../../forecast/index-projection.js";
import type { Projection, ProjectionContext } from "../../forecast/projection.js";
import { type EstimatedModel, logRateOf } from "../../models/model.js";

/**
 * For a model whose indices are polynomials in time: they are simply continued. That has no randomness of its own, so
 * the intervals come from a random walk in the level that the fit left unexplained, which `details` holds by year.
 */
export function projectPolynomials(model: EstimatedModel, context: ProjectionContext, degree: number): Projection {
  const { grid, years, link, ax, terms, details } = model;
  const powersOf = (year: number): number[] =>
    sequence(0, degree).map((power) => ((year - mean(years)) / (last(years) - years[0])) ** power);
  const columns = sequence(0, degree).map((power) => years.map((year) => powersOf(year)[power]));
  const coefficients = terms.map(({ kt }) => regress(columns, kt));
  const unexplained = { times: years, values: details as readonly number[] };
  const level = new IndexProjection({ ...fitRandomWalk(unexplained), drift: 0 }, unexplained, context);

  const logRates = (year: number, shift = 0): number[] => {
    const indices = coefficients.map((each) => dot(each, powersOf(year)));
    return grid.ages.map((_, x) =>
      logRateOf(
        link,
        terms.reduce((total, { bx }, j) => total + bx[x] * indices[j], (ax?.[x] ?? 0) + shift),
      ),
    );
  };
  const message = `A polynomial of degree ${degree} in time soon runs away beyond the fitted years. Use timeDegree 1 for more than a few.`;
  return {
    indices: [],
    warnings: degree > 1 ? [{ code: "POLYNOMIAL_EXTRAPOLATED", message }] : [],
    logRates,
    paths(year) {
      const draws = level.draws(year);
      return draws && { factors: [draws], logRates: ([shift]) => logRates(year, shift - level.centre(year)) };
    },
  };
}
