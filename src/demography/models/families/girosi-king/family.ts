import { checkBetween } from "../../../../common/limits.js";
import { invalid, within } from "../../../../common/problem.js";
import { differences, dot, last, mean, sequence, sum } from "../../../../numerics/arrays.js";
import { interpolateLinearly } from "../../../../numerics/interpolation.js";
import { type Interval, normalInterval } from "../../../../numerics/intervals.js";
import { residuals } from "../../../../numerics/least-squares.js";
import { momentsOf } from "../../../../numerics/moments.js";
import { modernYears } from "../../default-cells.js";
import type { Family } from "../../family.js";
import type { Estimate, ResolvedModelSpec } from "../../model.js";
import { leftOutWarnings, type Surface } from "../../surface.js";
import type { UnexplainedLevels } from "../age-period-cohort/estimate.js";
import { withUnexplainedLevel } from "../age-period-cohort/time-projection.js";
import { logRateCells } from "../lee-carter/least-squares.js";
import { STATE_SPACE_TRAITS, usableCells } from "../state-space/kalman.js";
import { regressionPosterior } from "./system.js";

interface Covariate {
  readonly years: readonly number[];
  readonly values: readonly number[];
}

interface GirosiKingOptions {
  readonly girosiKing?: {
    readonly agePenalty?: number;
    readonly timePenalty?: number;
    readonly mixedPenalty?: number;
    readonly covariates?: readonly Covariate[];
  };
  readonly equalWeights?: boolean;
}

type Spec = ResolvedModelSpec & GirosiKingOptions;

const USUAL_PENALTIES = { agePenalty: 1e5, timePenalty: 1e4, mixedPenalty: 1e6 };
const LARGEST_PENALTY = 1e12;
const MOST = { covariates: 2, points: 500 };
/** The priors reach this many years beyond the fit, whatever the forecast's length. */
const FUTURE_YEARS = 30;
/** Of the posterior intervals. */
const LEVEL = 0.95;

/** Girosi and King (2008): a regression on time and covariates for each age, under priors of smoothness. */
export const GIROSI_KING: Family<GirosiKingOptions, UnexplainedLevels> = {
  label: "Girosi-King",
  estimators: ["WEIGHTED_LEAST_SQUARES"],
  options: ["girosiKing", "equalWeights"],
  traits: STATE_SPACE_TRAITS,
  indexCount: () => 0,
  cost: ({ ages }, { girosiKing }) => (ages * (2 + (girosiKing?.covariates?.length ?? 0))) ** 3 / 1e5,
  whenForecast: modernYears,
  defaults(request) {
    within(["girosiKing"], () => checkOptions(request));
    return request;
  },
  fit,
  project(model, context) {
    const predictors = predictorsOf(model, context.to);
    const logRates = (year: number): number[] => {
      const [, ...indices] = predictors(year);
      return (model.ax ?? []).map((level, x) => level + sum(model.terms.map(({ bx }, j) => bx[x] * indices[j])));
    };
    return withUnexplainedLevel(model, context, { indices: [], warnings: [], logRates, paths: () => null });
  },
};

function fit(spec: Spec, surface: Surface): Estimate<UnexplainedLevels> {
  const { grid, years } = surface;
  const { agePenalty: age, timePenalty: time, mixedPenalty: mixed } = { ...USUAL_PENALTIES, ...spec.girosiKing };
  const predictors = predictorsOf(spec, last(years));
  const fitted = years.map(predictors);
  const columns = fitted[0].map((_, j) => fitted.map((row) => row[j]));
  const cells = usableCells(surface, !spec.equalWeights, columns.length + 1);
  columns.slice(2).forEach((column, i) => {
    if (Math.hypot(...residuals(columns.slice(0, i + 2), column)) > 1e-4) return;
    const message =
      "Over the fitted years this covariate is a straight line, or follows from the others, so its effect cannot be told apart.";
    throw invalid(message, "girosiKing", "covariates", `${i}`);
  });
  const end = Math.min(last(years) + FUTURE_YEARS, ...covariatesOf(spec).map((each) => last(each.years)));
  const design = { fitted, all: sequence(years[0], end).map(predictors) };
  const { coefficients, standardErrors, parameterCount } = regressionPosterior(grid, cells, design, {
    age,
    time,
    mixed,
  });
  const parameters = (valueOf: (centre: number, error: number) => number): Pick<Estimate, "ax" | "terms"> => {
    const [ax, ...slopes] = columns.map((_, j) => coefficients.map((row, x) => valueOf(row[j], standardErrors[x][j])));
    return { ax, terms: slopes.map((bx, j) => ({ bx, kt: columns[j + 1] })) };
  };
  const limits = (side: keyof Interval): Pick<Estimate, "ax" | "terms"> =>
    parameters((centre, error) => normalInterval(centre, error, LEVEL)[side]);
  // Weights by deaths make this the level of the ages at which people die.
  const { weights } = logRateCells(surface, true);
  const levels = fitted.map((row, t) => {
    const own = coefficients.map((_, x) => weights[x * years.length + t]);
    return (
      dot(
        own,
        coefficients.map((each, x) => cells.values[x * years.length + t] - dot(each, row)),
      ) / sum(own) || 0
    );
  });
  return {
    ...parameters((centre) => centre),
    parameterCount,
    converged: true,
    warnings: leftOutWarnings(cells.weights),
    posterior: { lower: limits("lower"), upper: limits("upper") },
    details: levels,
  };
}

/** A year's constant, its time from the mean fitted year, and its covariates in standard units of the fitted years. */
function predictorsOf(spec: Spec, through: number): (year: number) => number[] {
  const { years } = spec;
  const covariates = covariatesOf(spec).map((covariate, i) => {
    if (covariate.years[0] > years[0] || last(covariate.years) < through) {
      const message = `This covariate covers ${covariate.years[0]}-${last(covariate.years)}, and must cover ${years[0]}-${through}.`;
      throw invalid(message, "girosiKing", "covariates", `${i}`, "years");
    }
    const valueIn = (year: number): number => interpolateLinearly(covariate.years, covariate.values, year);
    const { mean: centre, deviation } = momentsOf(Float64Array.from(years, valueIn));
    return (year: number): number => (valueIn(year) - centre) / (deviation || 1);
  });
  const middle = mean(years);
  return (year) => [1, year - middle, ...covariates.map((valueIn) => valueIn(year))];
}

function covariatesOf({ girosiKing }: GirosiKingOptions): readonly Covariate[] {
  return girosiKing?.covariates ?? [];
}

function checkOptions(options: GirosiKingOptions): void {
  for (const name of ["agePenalty", "timePenalty", "mixedPenalty"] as const) {
    checkBetween(options.girosiKing?.[name], [0, LARGEST_PENALTY], name);
  }
  if (covariatesOf(options).length > MOST.covariates)
    throw invalid(`Give at most ${MOST.covariates} covariates.`, "covariates");
  covariatesOf(options).forEach(({ years, values }, i) => {
    const isSound = years.length === values.length && years.length > 1 && years.length <= MOST.points;
    if (isSound && differences(years).every((step) => step > 0) && values.every((value) => Math.abs(value) < 1e100))
      return;
    throw invalid(`A covariate has 2 to ${MOST.points} ascending years, and a value for each.`, "covariates", `${i}`);
  });
}
