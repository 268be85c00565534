import fc from "fast-check";
import { expect, test } from "vitest";
import { ratioGiving } from "../../src/demography/models/resample.js";
import { mean, sequence, sum } from "../../src/numerics/arrays.js";
import { quantileOfSorted, sampleQuantiles } from "../../src/numerics/intervals.js";
import { logFactorial, poissonDeviance, poissonLogLikelihood } from "../../src/numerics/poisson.js";
import { poissonSampler, seededNormal, seededUniform } from "../../src/numerics/random.js";
import { normalStatistic, sampleStatistic } from "../../src/numerics/statistics.js";
import { surrogateOf } from "../../src/numerics/surrogate.js";
import { expectWithin } from "../support/numbers.js";

test("selecting quantiles gives what sorting does, ties and all", () => {
  const samples = fc.array(fc.integer({ min: 0, max: 20 }), { minLength: 1, maxLength: 60 });
  const probabilities = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { maxLength: 6 });
  const property = fc.property(samples, probabilities, (values, wanted) => {
    const sample = Float64Array.from(values);
    expect(sampleQuantiles(sample, wanted)).toEqual(wanted.map((each) => quantileOfSorted(sample.toSorted(), each)));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("the conditional tail expectation is the mean beyond the value at risk, at either end", () => {
  const sample = Float64Array.from(sequence(1, 100));
  expectWithin(sampleStatistic(sample, { kind: "RISK", level: 0.9, tail: "UPPER" }), [90.1, 95.5], 1e-9);
  expectWithin(sampleStatistic(sample, { kind: "RISK", level: 0.9, tail: "LOWER" }), [10.9, 5.5], 1e-9);
  expectWithin(normalStatistic(0, 1, { kind: "RISK", level: 0.975, tail: "UPPER" }), [1.96, 2.3378], 1e-4);
});

test("a measure that no cubic follows is taken at every point", () => {
  const factors = [1, 2].map((stream) => Float64Array.from({ length: 500 }, seededNormal(1, stream)));
  const { values } = surrogateOf(factors, ([a, b]) => Math.sin(9 * a * b), { typical: Number, isRefined: true })(
    (product) => product,
  );
  expect(values).toEqual(factors[0].map((a, i) => Math.sin(9 * a * factors[1][i])));
});

test.each([0.3, 8, 25, 4000.5])("Poisson counts around %d have that mean and variance", (lambda) => {
  const poisson = poissonSampler(seededUniform(3));
  const scores = sequence(1, 40_000).map(() => (poisson(lambda) - lambda) / Math.sqrt(lambda));
  expectWithin([mean(scores), mean(scores.map((score) => score ** 2))], [0, 1], 0.035);
});

test.each([0, 0.3, 9.9, 10, 25, 60.5])("Poisson counts around %d follow the exact distribution", (lambda) => {
  const poisson = poissonSampler(seededUniform(4));
  const counts = Float64Array.from({ length: 200_000 }, () => poisson(lambda)).sort();
  let exact = 0;
  const gaps = sequence(0, counts.at(-1)).map((count) => {
    exact += Math.exp(poissonLogLikelihood(count, lambda));
    return Math.abs((counts.findLastIndex((each) => each <= count) + 1) / counts.length - exact);
  });
  // Kolmogorov's limit at 1%.
  expect(Math.max(...gaps)).toBeLessThan(1.63 / Math.sqrt(counts.length));
});

test.each([-1.4, -1, -0.3, -0.019, 0.019, 0.5, 3, 40])(
  "a deviance residual of %d is turned back into deaths",
  (residual) => {
    const deaths = ratioGiving(residual);
    expectWithin(Math.sign(deaths - 1) * Math.sqrt(poissonDeviance(deaths, 1)), residual, 1e-9);
  },
);

test("log factorials are the sums of logarithms, on both sides of where Stirling's series takes over", () => {
  for (const count of [0, 1, 29, 99, 100, 101, 1000]) {
    expectWithin(logFactorial(count), sum(sequence(1, count).map(Math.log)), 1e-11);
  }
  expectWithin(logFactorial(0.5), Math.log(Math.sqrt(Math.PI) / 2), 1e-14);
});
