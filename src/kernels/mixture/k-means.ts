import { DenseMatrix } from '../matrix/dense-matrix.js';
import type { RandomStream } from '../random.js';
import { dot } from '../vector.js';
import { withWorkspace } from '../wasm/workspace.js';

const ROUNDS = 10;

/**
 * The cluster of each row, by Lloyd's rounds from a k-means++ start (Arthur and Vassilvitskii, 2007).
 * Clusters may be empty.
 */
export function kMeans(vectors: DenseMatrix, clusters: number, random: RandomStream): Int32Array {
  const { rows, columns, data } = vectors;
  const labels = new Int32Array(rows);
  if (clusters === 1) return labels;
  return withWorkspace((workspace) => {
    const points = workspace.upload(data);
    const [centre, products] = [workspace.allocate(columns), workspace.allocate(rows)];
    const energies = new Float64Array(rows).map((_, i) => dot(vectors.row(i), vectors.row(i)));
    const distances = new Float64Array(rows).fill(Infinity);
    const claim = (cluster: number, at: Float64Array): void => {
      centre.values.set(at);
      workspace.kernels.multiplyVector(
        points.pointer,
        rows,
        columns,
        centre.pointer,
        products.pointer,
      );
      const [energy, { values }] = [dot(at, at), products];
      for (let i = 0; i < rows; i++) {
        const distance = Math.max(0, energies[i] - 2 * values[i] + energy);
        if (distance >= distances[i]) continue;
        distances[i] = distance;
        labels[i] = cluster;
      }
    };

    claim(0, vectors.row(random.integer(rows)));
    for (let k = 1; k < clusters; k++) claim(k, vectors.row(drawByWeight(distances, random)));
    for (let round = 0; round < ROUNDS; round++) {
      const [sums, counts] = [new DenseMatrix(clusters, columns), new Int32Array(clusters)];
      for (let i = 0; i < rows; i++) {
        const [from, to] = [i * columns, labels[i] * columns];
        for (let j = 0; j < columns; j++) sums.data[to + j] += data[from + j];
        counts[labels[i]]++;
      }
      distances.fill(Infinity);
      counts.forEach((count, k) => {
        if (count > 0)
          claim(
            k,
            sums.row(k).map((sum) => sum / count),
          );
      });
    }
    return labels;
  });
}

function drawByWeight(weights: Float64Array, random: RandomStream): number {
  let left = random.uniform() * weights.reduce((sum, weight) => sum + weight, 0);
  return Math.max(
    0,
    weights.findIndex((weight) => (left -= weight) < 0),
  );
}
