import type { Warning } from "../../../../common/problem.js";
import { dot, last, mean, sequence } from "../../../../numerics/arrays.js";
import { regress } from "../../../../numerics/least-squares.js";
import { fitRandomWalk } from "../../../../numerics/time-series/random-walk.js";
import { detailsOf } from "../../family.js";
import { type EstimatedModel, logRateOf } from "../../model.js";
import { IndexProjection } from "../../projection/index-projection.js";
import { NO_INTERVALS, type Projection, type ProjectionContext } from "../../projection/projection.js";
import { TermProjection } from "../../projection/term-projection.js";
import type { UnexplainedLevels } from "./estimate.js";

/** For a model whose indices are polynomials in time: they are simply continued. */
export function projectPolynomials(
  model: EstimatedModel<UnexplainedLevels>,
  context: ProjectionContext,
  degree: number,
): Projection {
  const { grid, years, link, ax, terms } = model;
  const powersOf = (year: number): number[] =>
    sequence(0, degree).map((power) => ((year - mean(years)) / (last(years) - years[0])) ** power);
  const columns = sequence(0, degree).map((power) => years.map((year) => powersOf(year)[power]));
  const coefficients = terms.map(({ kt }) => regress(columns, kt));
  const logRates = (year: number): number[] => {
    const indices = coefficients.map((each) => dot(each, powersOf(year)));
    return grid.ages.map((_, x) =>
      logRateOf(
        link,
        terms.reduce((total, { bx }, j) => total + bx[x] * indices[j], ax?.[x] ?? 0),
      ),
    );
  };
  const message = `A polynomial of degree ${degree} in time soon runs away beyond the fitted years. Use timeDegree 1 for more than a few.`;
  const warnings: Warning[] = degree > 1 ? [{ code: "POLYNOMIAL_EXTRAPOLATED", message }] : [];
  return withUnexplainedLevel(model, context, { indices: [], warnings, logRates, paths: () => null });
}

export function projectAgeCohort(model: EstimatedModel<UnexplainedLevels>, context: ProjectionContext): Projection {
  return withUnexplainedLevel(model, context, new TermProjection(model, context));
}

/**
 * Adds a random walk in the level that the fit left unexplained, since a model without a free index would otherwise
 * have no intervals.
 */
export function withUnexplainedLevel(
  model: EstimatedModel<UnexplainedLevels>,
  context: ProjectionContext,
  own: Projection,
): Projection {
  const unexplained = { times: model.years, values: detailsOf(model) };
  const level = new IndexProjection({ ...fitRandomWalk(unexplained), drift: 0 }, unexplained, context);
  return {
    indices: own.indices,
    warnings: level.model.variance === null ? [...own.warnings, NO_INTERVALS] : own.warnings,
    logRates: (year) => own.logRates(year),
    paths(year) {
      const draws = level.draws(year);
      if (!draws) return null;
      const others = own.paths(year);
      return {
        factors: [draws, ...(others?.factors ?? [])],
        logRates: ([value, ...rest]) =>
          (others?.logRates(rest) ?? own.logRates(year)).map((logRate) => logRate + value - level.centre(year)),
      };
    },
  };
}
