import { expect, test } from "vitest";
import { minimise, minimiseFromEach } from "../../src/numerics/minimise.js";
import { expectWithin } from "../support/numbers.js";

test("it follows Rosenbrock's valley to the minimum", () => {
  const found = minimise(([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2, [-1.2, 1]);
  expect(found.converged).toBe(true);
  expectWithin(found.point, [1, 1], 1e-5);
});

test("it stops on a bound, and never looks beyond it", () => {
  const bowl = ([x, y]) => {
    expect(x).toBeLessThanOrEqual(1);
    return (x - 3) ** 2 + (y - x) ** 2;
  };
  const found = minimise(bowl, [0, 0], { lower: [0, -5], upper: [1, 5] });
  expect(found.converged).toBe(true);
  expectWithin(found.point, [1, 1], 1e-5);
});

test("it steps back from where the function is undefined", () => {
  const found = minimise(([x]) => x - Math.log(x), [30]);
  expect(found.converged).toBe(true);
  expectWithin(found.point, [1], 1e-5);
});

test("a function without a minimum is reported as not converged", () => {
  expect(minimise(([x, y]) => x + y * y, [0, 1]).converged).toBe(false);
  expect(minimise(() => NaN, [0]).converged).toBe(false);
});

test("several starts find the deeper of two wells", () => {
  const wells = ([x]) => (x * x - 1) ** 2 + 0.1 * (x + 1) ** 2;
  expectWithin(minimiseFromEach(wells, [[2], [-2]]).point, [-1], 1e-5);
});
