import {
  ComplexMatrix,
  DenseMatrix,
  defineOperator,
  denseOperator,
  RandomStream,
} from 'sparseflow';
import { expect } from 'vitest';

export const QUIET = { verbose: false };

export const stream = (seed: number | string) => new RandomStream('test', seed);

export const randomMatrix = (random, rows, columns) =>
  DenseMatrix.wrap(rows, columns, random.normals(rows * columns));

export const randomComplexMatrix = (random, rows, columns) =>
  ComplexMatrix.wrap(rows, columns, random.normals(2 * rows * columns));

export const largestOf = (values: ArrayLike<number>) =>
  Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Entry by entry, within `tolerance` times the largest expected magnitude. */
export function expectClose(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance = 1e-12,
) {
  expect(actual.length).toBe(expected.length);
  const error = largestOf(Array.from(actual, (value, i) => value - expected[i]));
  expect(error).toBeLessThanOrEqual(tolerance * largestOf(expected));
}

export const relativeError = (actual: number, expected: number) => Math.abs(actual / expected - 1);

/** y = A·x + noise for a Gaussian A and an x whose non-zeros have magnitudes from 1 to 2. */
export function sparseProblem(seed, rows, columns, nonZeros, noise = 0) {
  const random = stream(seed);
  const A = randomMatrix(random, rows, columns);
  const truth = new Float64Array(columns);
  for (const j of random.sample(columns, nonZeros)) {
    truth[j] = (1 + random.uniform()) * Math.sign(random.normal());
  }
  const clean = denseOperator(A).apply(truth) as Float64Array;
  return { A, truth, y: clean.map((value) => value + noise * random.normal()) };
}

/** Hides a real matrix's entries behind plain loops. */
export const hidden = ({ rows, columns, data }: DenseMatrix) =>
  defineOperator({
    rows,
    columns,
    apply(x, out) {
      for (let i = 0; i < rows; i++)
        for (let j = 0; j < columns; j++) out[i] += data[i * columns + j] * x[j];
    },
    adjoint(y, out) {
      for (let i = 0; i < rows; i++)
        for (let j = 0; j < columns; j++) out[j] += data[i * columns + j] * y[i];
    },
  });
