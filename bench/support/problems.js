import { DenseMatrix, denseOperator, RandomStream } from 'sparseflow';

/** Gaussian columns of unit norm, each correlated with its neighbour. */
export function gaussianMatrix(random, rows, columns, correlation = 0) {
  const data = random.normals(rows * columns);
  const energies = new Float64Array(columns);
  for (let i = 0; i < data.length; i++) {
    if (i % columns > 0)
      data[i] = correlation * data[i - 1] + Math.sqrt(1 - correlation ** 2) * data[i];
    energies[i % columns] += data[i] ** 2;
  }
  for (let i = 0; i < data.length; i++) data[i] /= Math.sqrt(energies[i % columns]);
  return DenseMatrix.wrap(rows, columns, data);
}

/** A·x plus noise, for an x with standard normal non-zeros at random places. */
export function observe(random, A, nonZeros, noise) {
  const x = new Float64Array(A.columns);
  for (const index of random.sample(A.columns, nonZeros)) x[index] = random.normal();
  return denseOperator(A)
    .apply(x)
    .map((value) => value + noise * random.normal());
}

export function lassoProblem({ rows, columns, nonZeros, share, correlation }, seed = 1) {
  const random = new RandomStream('bench', seed);
  const A = gaussianMatrix(random, rows, columns, correlation);
  const y = observe(random, A, nonZeros, 0.01);
  const lambda = share * Math.max(...denseOperator(A).adjoint(y).map(Math.abs));
  return { A, y, lambda };
}
