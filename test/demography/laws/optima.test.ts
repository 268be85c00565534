import { expect, test } from "vitest";
import { scheduleFromCounts } from "../../../src/demography/core/schedule.js";
import { lawRates } from "../../../src/demography/laws/curve.js";
import { estimateLaw } from "../../../src/demography/laws/estimate.js";
import { fitLaw, rankLaws } from "../../../src/demography/laws/fit.js";
import { LAWS, type Law } from "../../../src/demography/laws/laws.js";
import { sequence, sum } from "../../../src/numerics/arrays.js";
import { poissonLogLikelihood } from "../../../src/numerics/poisson.js";
import { codesOf, expectRelative, expectWithin } from "../../support/numbers.js";
import { dataRows, describeWithData, expected } from "../../support/reference-data.js";

const files = new Map();

function scheduleOf({ file, sex, yearFrom, ageFrom, ageTo }) {
  if (!files.has(file)) files.set(file, dataRows(`series/${file}`));
  const rows = files
    .get(file)
    .filter((row) => row.year === yearFrom && row.sex === sex && row.age >= ageFrom && row.age <= ageTo);
  const counts = { deaths: rows.map((row) => row.deaths), exposure: rows.map((row) => row.exposure) };
  return scheduleFromCounts({ ages: rows.map((row) => row.age), end: ageTo + 1 }, counts);
}

/** The Poisson maximum of a formula that is not one of ours. */
function maximumOf(law, { ages, mx, counts }, origin) {
  const cells = ages.map((age, i) => ({ z: age - origin, mx: mx[i], exposure: counts.exposure[i] }));
  const { parameters } = estimateLaw(law, cells, "POISSON");
  return sum(
    cells.map(({ z, exposure }, i) => poissonLogLikelihood(counts.deaths[i], exposure * law.curve(parameters)(z))),
  );
}

describeWithData("Poisson fits, against the best of many starts in R", () => {
  test.each([
    ...["gompertz", "makeham", "beard", "kannisto", "kannisto_makeham", "weibull"].map((name) => ["old-age", name]),
    ["old-age", "perks_standard"],
    ["all-ages", "siler"],
  ])("the %s law %s reaches the optimum", (file, name) => {
    for (const { data, laws } of expected(`laws-${file}`).cases) {
      const law = name.replace("_standard", "").toUpperCase() as Law;
      const fit = fitLaw(scheduleOf(data), { law });
      expect(fit.converged).toBe(true);
      expectWithin(fit.logLikelihood, laws[name].independentOptimum.loglik, 0.001, data.file);
      expectRelative(fit.fitted, laws[name].independentOptimum.fitted, 0.001, data.file);
    }
  });

  test("MortalityLaws' own variant of Perks's law reaches its optimum", () => {
    const variant = {
      ...LAWS.PERKS,
      curve:
        ([a, b, c, d]) =>
        (z) =>
          (c + a * Math.exp(b * z)) / (a * Math.exp(-b * z) + 1 + d * Math.exp(b * z)),
    };
    for (const { data, laws } of expected("laws-old-age").cases) {
      expectWithin(maximumOf(variant, scheduleOf(data), 79), laws.perks.independentOptimum.loglik, 0.001);
    }
  });

  test("Heligman-Pollard reaches the bounded optimum when its probability is read as a rate, as the peer does", () => {
    const law = LAWS.HELIGMAN_POLLARD;
    const asPeer = { ...law, curve: (parameters) => (z) => 1 / (1 / law.curve(parameters)(z) + 0.5) };
    for (const { data, laws } of expected("laws-all-ages").cases) {
      expectWithin(maximumOf(asPeer, scheduleOf(data), 0), laws.HP.independentOptimumBounded.loglik, 0.01);
    }
  });
});

test.each([
  ["THIELE", [0.02, 1.5, 0.002, 0.1, 19, 0.35, 0.00004, 0.095]],
  ["HELIGMAN_POLLARD", [0.0016, 0.011, 0.11, 0.0016, 16.7, 20, 0.00005, 1.107]],
  ["SILER", [0.05, 1.2, 0.001, 0.00005, 0.09]],
])("%s recovers the parameters that made the data", (law: Law, parameters) => {
  const ages = sequence(0, 95);
  const deaths = ages.map((age) => 1e6 * lawRates({ law, originAge: 0, parameters })(age));
  const schedule = scheduleFromCounts({ ages, end: 96 }, { deaths, exposure: ages.map(() => 1e6) });
  for (const estimator of ["POISSON", "LOG_LEAST_SQUARES"] as const) {
    const fit = fitLaw(schedule, { law, estimator });
    expect(fit.converged).toBe(true);
    expectRelative(fit.parameters, parameters, 1e-4);
  }
});

// The optima are the best of 200 random starts of R's optim.
test.each([
  ["MAKEHAM", [5, 6, 2, 2, 1, 4, 3, 2, 1, 1, 5, 1, 1, 1, 0, 5], -27.9381],
  ["PERKS", [0, 7, 8, 3, 2, 4, 3, 2, 1, 1, 4, 1, 5, 3, 4, 0], -33.4628],
  ["PERKS", [1, 3, 5, 6, 2, 3, 1, 3, 2, 1, 0, 0, 2, 2, 2, 2], -25.7317],
  ["BEARD", [3, 4, 11, 2, 2, 3, 3, 2, 0, 1, 2, 2, 0, 1, 0, 0], -25.403],
])("on a small town's deaths, %s finds the steep curve that fits best", (law: Law, deaths, optimum) => {
  const exposure = [60, 51, 43, 36, 30, 26, 22, 18, 15, 13, 11, 9, 8, 7, 6, 5];
  const fit = fitLaw(scheduleFromCounts({ ages: sequence(80, 95), end: 96 }, { deaths, exposure }), { law });
  expect([fit.converged, codesOf(fit.warnings).at(-1)]).toEqual([true, "PARAMETER_AT_BOUND"]);
  expectWithin(fit.logLikelihood, optimum, 0.001);
});

test("a ranking leaves out a law with more parameters than there are ages, and says so", () => {
  const counts = { deaths: [100, 150, 240], exposure: [1e4, 9e3, 8e3] };
  const fits = rankLaws(scheduleFromCounts({ ages: [60, 65, 70], end: 75 }, counts), ["PERKS", "GOMPERTZ"], {});
  expect(fits.map(({ law, warnings }) => [law, ...codesOf(warnings)])).toEqual([["GOMPERTZ", "LAW_LEFT_OUT"]]);
});
