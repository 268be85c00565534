// The coefficients of the central forecast, by a robust regression of what happened on what was known at each origin.
import { HALF_LIVES, predictorsOf } from "../../dist/demography/models/families/convergence/predictors.js";
import { clamp, dot, groupBy, sum } from "../../dist/numerics/arrays.js";
import { solveByCholesky } from "../../dist/numerics/cholesky.js";
import { median } from "../../dist/numerics/median.js";
import { errorsOf, GROUPS, groupMeans, groupSensitivities, horizonOf } from "./errors.js";
import { NO_VARIANCES } from "./variances.js";

const NAMES = Object.keys(HALF_LIVES).filter((name) => name !== "shock");
const ITERATIONS = 6;
/** A shock that cost `least` years of life expectancy is followed for five years. Before any is seen, half passes. */
const SHOCKS = { least: 0.3, years: 5, unseen: 0.5 };
/** The usual error of life expectancy in years, by which errors at different horizons are made comparable. */
const usualError = (ahead) => 0.2 + 0.05 * ahead;
/** The share of the groups' weight that is spread evenly, and not by their part in life expectancy. */
const EVEN_SHARE = 0.3;
/** Shrinks the coefficients a little, and gives zero to a predictor that has not yet been seen to vary. */
const RIDGE = { relative: 1e-3, absolute: 1e-9 };

/**
 * Minimises the absolute errors of life expectancy together with those of the age groups' rates, by iteratively
 * reweighted least squares. Life expectancy alone would leave the pattern by age undetermined.
 */
export function estimateCoefficients(cases, reference, lastYear) {
  const none = { reference, coefficients: { ...named(NAMES.map(() => 0)), shock: 0 }, variances: NO_VARIANCES };
  const [shocked, calm] = [true, false].map((isShocked) =>
    cases.filter(({ state }) => state.shockChances.at(-1) > 0.5 === isShocked),
  );
  const designs = calm.map((each) => designOf(each, none, horizonOf(each, lastYear)));
  let coefficients = NAMES.map(() => 0);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const equations = { left: new Float64Array(NAMES.length ** 2), right: new Float64Array(NAMES.length) };
    for (const design of designs) addCase(equations, design, coefficients);
    NAMES.forEach((_, j) => {
      const diagonal = j * NAMES.length + j;
      equations.left[diagonal] += RIDGE.relative * equations.left[diagonal] + RIDGE.absolute;
    });
    coefficients = [...solveByCholesky(equations.left, equations.right)];
  }
  const ordinary = { ...none, coefficients: { ...named(coefficients), shock: 0 } };
  return { ...ordinary.coefficients, shock: shareThatPasses(shocked, ordinary, lastYear) };
}

/**
 * The median share of a shock that passed, over the countries that had one. Shocks are few and unlike each other, and
 * in the regression the longest would decide all.
 */
function shareThatPasses(cases, constants, lastYear) {
  const byCountry = [...groupBy(cases, ({ code }) => code).values()].map((own) =>
    own.flatMap((each) => {
      const sensitivities = groupSensitivities(each.state);
      const size = dot(sensitivities, groupMeans(each.state.lingering));
      const horizon = size > SHOCKS.least ? Math.min(SHOCKS.years, horizonOf(each, lastYear)) : 0;
      return errorsOf(each, constants, horizon).map(
        ({ ahead, errors }) => -dot(sensitivities, errors) / (size * (1 - 0.5 ** (ahead / HALF_LIVES.shock))),
      );
    }),
  );
  const shares = byCountry.filter((own) => own.length > 0).map(median);
  return shares.length > 0 ? clamp(median(shares), 0, 1) : SHOCKS.unseen;
}

const named = (values) => Object.fromEntries(NAMES.map((name, j) => [name, values[j]]));

/**
 * A case's sums of squares and products. Its predictors are the same at every horizon but for the share of their effect
 * that has come about, so these are taken over the ages only once.
 */
function designOf(each, constants, horizon) {
  const predictors = predictorsOf(each.state, constants.reference);
  const columns = NAMES.map((name) => groupMeans(predictors[name]));
  const sensitivities = groupSensitivities(each.state);
  const total = sum(sensitivities);
  const weights = sensitivities.map((part) => total * ((1 - EVEN_SHARE) * part + (EVEN_SHARE * total) / GROUPS.length));
  const weighted = columns.map((column) => column.map((value, g) => value * weights[g]));
  const outcomes = errorsOf(each, constants, horizon).map(({ ahead, errors }) => ({
    scale: usualError(ahead),
    shares: NAMES.map((name) => 1 - 0.5 ** (ahead / HALF_LIVES[name])),
    // Rates below the forecast's are a fall that the predictors have to explain.
    gain: -dot(sensitivities, errors),
    products: weighted.map((column) => -dot(column, errors)),
    squares: sum(errors.map((error, g) => weights[g] * error ** 2)),
  }));
  return {
    gains: columns.map((column) => dot(sensitivities, column)),
    products: weighted.map((row) => columns.map((column) => dot(row, column))),
    outcomes,
  };
}

function addCase({ left, right }, { gains, products, outcomes }, coefficients) {
  for (const { scale, shares, ...outcome } of outcomes) {
    const effects = coefficients.map((coefficient, j) => coefficient * shares[j]);
    const ofExpectancy = (outcome.gain - dot(gains, effects)) ** 2;
    const fitted = products.map((row) => dot(row, effects));
    const ofRates = outcome.squares - 2 * dot(effects, outcome.products) + dot(effects, fitted);
    // Every origin counts alike, though the last have few outcomes: otherwise the slow 2010s would count for little.
    const [first, second] = [ofExpectancy, ofRates].map(
      (square) => 1 / (outcomes.length * scale * Math.sqrt(square + (scale / 2) ** 2)),
    );
    for (let j = 0; j < shares.length; j++) {
      right[j] += shares[j] * (first * gains[j] * outcome.gain + second * outcome.products[j]);
      for (let k = 0; k < shares.length; k++) {
        left[j * shares.length + k] += shares[j] * shares[k] * (first * gains[j] * gains[k] + second * products[j][k]);
      }
    }
  }
}
