// The variances behind the intervals, by maximum likelihood on the errors that the central forecast leaves.
import { HALF_LIVES } from "../../dist/demography/models/families/convergence/predictors.js";
import {
  OWN_ERROR_AGES,
  risksOf,
  uncertaintyOf,
} from "../../dist/demography/models/families/convergence/uncertainty.js";
import { dot, sum } from "../../dist/numerics/arrays.js";
import { interpolateLinearly } from "../../dist/numerics/interpolation.js";
import { errorsOf, GROUPS, groupMeans, groupSensitivities, horizonOf } from "./errors.js";

/** What each figure of a shared error's variance is multiplied by. */
const SHARED_TERMS = {
  transitory: () => 1,
  permanent: (_, ahead) => ahead,
  roughness: ({ roughness }, ahead) => roughness ** 2 * ahead,
  gap: ({ gap }, ahead) => gap ** 2 * ahead,
  trend: (_, ahead) => ahead ** 2,
  lead: ({ lead }, ahead) => (lead * ahead) ** 2,
  doubt: ({ doubt }, ahead) => (doubt * ahead) ** 2,
  roughnessInTrend: ({ roughness }, ahead) => (roughness * ahead) ** 2,
  gapInTrend: ({ gap }, ahead) => (gap * ahead) ** 2,
  shock: ({ shock }, ahead) => (shock * (1 - 0.5 ** (ahead / HALF_LIVES.shock))) ** 2,
};
const SHARED_NAMES = Object.keys(SHARED_TERMS);
/** The spans of age whose part in life expectancy is scored, with their weights. The whole of it matters most. */
const SPANS = [
  { from: 0, below: 100, weight: 4 },
  { from: 65, below: 100, weight: 1 },
  { from: 15, below: 60, weight: 1 },
];
/** The errors of neighbouring horizons and ages are much alike, so some of them are enough. */
const HORIZONS = [1, 2, 3, 5, 8, 11, 15, 20, 25];
const SINGLE_AGES = [1, 10, 20, 30, 42, 55, 65, 75, 85, 95];
/** With fewer expected deaths the log of a count is too far from normal. */
const FEWEST_DEATHS = 5;
const ITERATIONS = 60;
/** Single ages' errors have heavy tails. Without this, 95% intervals held under 90% of young ages' rates. */
const OWN_MARGIN = 1.3;

export const NO_VARIANCES = variancesFrom(
  [...SHARED_NAMES, ...SHARED_NAMES].map(() => 0),
  [0, ...OWN_ERROR_AGES.flatMap(() => [0, 0, 0])],
);

/** First the errors that ages share, from sums over ages; then what single ages have beyond those. */
export function estimateVariances(cases, reference, coefficients, lastYear) {
  const constants = { reference, coefficients, variances: NO_VARIANCES };
  const [sums, singles] = [[], []];
  for (const each of cases) {
    const risks = risksOf(each.state, reference);
    const [allAges, youngAges, ...sampling] = uncertaintyOf(each.state, risks, NO_VARIANCES).shared;
    const spans = spansOf(each.state, [allAges, youngAges], sampling);
    for (const { ahead, expected, errors } of errorsOf(each, constants, horizonOf(each, lastYear))) {
      if (!HORIZONS.includes(ahead)) continue;
      const terms = Object.values(SHARED_TERMS).map((term) => term(risks, ahead));
      const sharedTerms = (loadings) => loadings.flatMap((loading) => terms.map((term) => term * loading ** 2));
      for (const { weight, sensitivities, loadings, noise } of spans) {
        sums.push({ weight, square: dot(sensitivities, errors) ** 2, known: noise, terms: sharedTerms(loadings) });
      }
      // Alternate origins, which halves the work and loses little.
      for (const age of each.state.origin % 2 === 0 ? SINGLE_AGES : []) {
        if (expected[age] < FEWEST_DEATHS) continue;
        singles.push({
          weight: 1,
          square: Math.log((each.deaths[age][ahead - 1] + 0.5) / (expected[age] + 0.5)) ** 2,
          shared: sharedTerms([allAges.loadings[age], youngAges.loadings[age]]),
          terms: [1 / expected[age], ...[1, ahead, ahead ** 2].flatMap((time) => nearness(age).map((n) => n * time))],
        });
      }
    }
  }
  const shared = varianceComponents(sums);
  const own = varianceComponents(singles.map((single) => ({ ...single, known: dot(shared, single.shared) })));
  return variancesFrom(
    shared,
    own.map((figure) => OWN_MARGIN * figure),
  );
}

function spansOf(state, broad, sampling) {
  const byGroup = groupSensitivities(state);
  return SPANS.map(({ from, below, weight }) => {
    const sensitivities = GROUPS.map(([age], g) => (age >= from && age < below ? byGroup[g] : 0));
    const felt = ({ loadings }) => dot(sensitivities, groupMeans(loadings));
    const noise = sum(sampling.map((error) => (error.passing * felt(error)) ** 2));
    return { weight, sensitivities, loadings: broad.map(felt), noise };
  });
}

const NEARNESS = new Map(
  SINGLE_AGES.map((age) => [
    age,
    OWN_ERROR_AGES.map((knot) => {
      const heights = OWN_ERROR_AGES.map((each) => Number(each === knot));
      return interpolateLinearly(OWN_ERROR_AGES, heights, age + 0.5);
    }),
  ]),
);
const nearness = (age) => NEARNESS.get(age);

/**
 * The figures, none negative, that make normal errors with the variance `known + figures · terms` most likely. The
 * multiplicative update is a minorise-maximise step, so each raises the likelihood.
 */
function varianceComponents(errors) {
  const count = errors[0].terms.length;
  const squares = sum(errors.map(({ square }) => square));
  let figures = errors[0].terms.map((_, j) => {
    const total = sum(errors.map(({ terms }) => terms[j]));
    return total > 0 ? squares / total / count : 0;
  });
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const [observed, expected] = [new Float64Array(count), new Float64Array(count)];
    for (const { weight, square, known, terms } of errors) {
      const precision = 1 / (known + dot(figures, terms));
      for (let j = 0; j < count; j++) {
        observed[j] += weight * terms[j] * square * precision ** 2;
        expected[j] += weight * terms[j] * precision;
      }
    }
    figures = figures.map((figure, j) => figure && figure * Math.sqrt(observed[j] / expected[j]));
  }
  return figures;
}

function variancesFrom(shared, [sampling, ...own]) {
  const [allAges, youngAges] = [0, SHARED_NAMES.length].map((first) =>
    Object.fromEntries(SHARED_NAMES.map((name, j) => [name, shared[first + j]])),
  );
  const { length } = OWN_ERROR_AGES;
  const [transitory, permanent, trend] = [0, 1, 2].map((i) => own.slice(i * length, (i + 1) * length));
  return { allAges, youngAges, ownAge: { sampling, transitory, permanent, trend } };
}
