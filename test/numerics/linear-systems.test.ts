import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { sequence } from "../../src/numerics/arrays.js";
import { solveByCholesky, subtractOuterProducts } from "../../src/numerics/cholesky.js";
import { solveByConjugateGradients } from "../../src/numerics/conjugate-gradients.js";
import { seededNormal } from "../../src/numerics/random.js";
import { expectWithin } from "../support/numbers.js";

const SIZES = sequence(1, 10);
const randomMatrix = (rows, columns, seed) => Matrix.rand(rows, columns, { random: seededNormal(seed) });
const lowerOf = (cells, size) => [...cells].filter((_, cell) => cell % size <= Math.floor(cell / size));

/** NaN above the diagonal shows any use of those cells. */
function lowerTriangle(matrix) {
  const size = matrix.rows;
  return Float64Array.from(matrix.to1DArray(), (value, cell) => (cell % size <= Math.floor(cell / size) ? value : NaN));
}

function positiveDefinite(size) {
  const factor = randomMatrix(size, size, size);
  return factor.mmul(factor.transpose()).add(Matrix.eye(size));
}

test.each(SIZES)("a system of size %i has ml-matrix's solution", (size) => {
  const [matrix, b] = [positiveDefinite(size), randomMatrix(size, 1, 100 + size)];
  const x = solveByCholesky(lowerTriangle(matrix), Float64Array.from(b.to1DArray()));
  expectWithin([...x], solve(matrix, b).to1DArray(), 1e-12);
});

test.each(SIZES)("a matrix of size %i with a negative diagonal cell has no solution", (size) => {
  for (const i of sequence(0, size - 1)) {
    const matrix = positiveDefinite(size).set(i, i, -1);
    expect(solveByCholesky(lowerTriangle(matrix), new Float64Array(size))).toBeNull();
  }
});

test.each(SIZES)("outer products of size %i are subtracted as ml-matrix does, from dense or banded vectors", (size) => {
  for (const count of [1, 2, 7]) {
    for (const band of [0, 2, Infinity]) {
      // The vectors are longer than the matrix, as a scoring step's are.
      const vectors = randomMatrix(count, size + 2, 200 + size)
        .to2DArray()
        .map((vector, k) => Float64Array.from(vector, (value, i) => (Math.abs(i - 2 * k) <= band ? value : 0)));
      const used = new Matrix(vectors.map((vector) => [...vector.subarray(0, size)]));
      const expected = positiveDefinite(size).sub(used.transpose().mmul(used));
      const cells = lowerTriangle(positiveDefinite(size));
      subtractOuterProducts(cells, size, vectors);
      expectWithin(lowerOf(cells, size), lowerOf(expected.to1DArray(), size), 1e-12);
    }
  }
});

test.each(SIZES)(
  "conjugate gradients of size %i find the same solution, and none where the matrix curves down",
  (size) => {
    const operatorOf = (matrix) => ({
      multiply: (vector, result) => result.set(matrix.mmul(Matrix.columnVector([...vector])).to1DArray()),
      precondition: (vector, result) => result.set(vector.map((value, i) => value / Math.abs(matrix.get(i, i)))),
    });
    const [matrix, b] = [positiveDefinite(size), randomMatrix(size, 1, 100 + size)];
    const solved = (each, values) => solveByConjugateGradients(operatorOf(each), Float64Array.from(values), 1e-12);
    expectWithin([...solved(matrix, b.to1DArray())], solve(matrix, b).to1DArray(), 1e-10);
    expect([...solved(matrix, Array(size).fill(0))]).toEqual(Array(size).fill(0));
    expect(solved(matrix.clone().mul(-1), b.to1DArray())).toBeNull();
  },
);
