import { cholesky } from '../linalg/cholesky.js';
import { DenseMatrix } from '../matrix/dense-matrix.js';
import type { RandomStream } from '../random.js';
import type { Steps } from '../steps.js';
import { stepsWithWorkspace } from '../wasm/workspace.js';
import { kMeans } from './k-means.js';
import { prepareDensities, type Component, type Mixture } from './mixture.js';

/** The rows that the kernel `sumMoments` takes at a time. */
const BATCH = 256;
/** A variance is raised by at least this share of itself, so that rounding leaves it definite. */
const LEAST_RIDGE = 1e-10;

export interface FitSettings {
  readonly components: number;
  readonly rounds: number;
  /** Added to every variance. */
  readonly floor: number;
}

/**
 * Fits a Gaussian mixture with full covariances to the rows of a matrix, by expectation and
 * maximisation from a k-means start. A component that is left with no row is dropped.
 */
export function fitMixture(
  vectors: DenseMatrix,
  { components, rounds, floor }: FitSettings,
  random: RandomStream,
): Steps<Mixture> {
  const { rows, columns: size } = vectors;
  return stepsWithWorkspace(function* (workspace) {
    const { kernels } = workspace;
    const labels = kMeans(vectors, components, random);
    const points = workspace.upload(vectors.data);
    const shares = workspace.zeros(rows * components);
    const [centre, moments] = [workspace.allocate(size), workspace.allocate((size + 1) ** 2)];
    const scratch = workspace.allocate(BATCH * (size + 1));
    labels.forEach((label, i) => (shares.values[i * components + label] = 1));

    const maximise = (centres: readonly Float64Array[]): Mixture =>
      centres.flatMap((about, k) => {
        centre.values.set(about);
        // prettier-ignore
        kernels.sumMoments(
          points.pointer, rows, size, shares.at(k), centres.length,
          centre.pointer, moments.pointer, scratch.pointer,
        );
        return fromMoments(moments.values, about, rows, floor) ?? [];
      });

    let mixture = maximise(new Array<Float64Array>(components).fill(new Float64Array(size)));
    for (let round = 0; round < rounds && mixture.length > 1; round++) {
      yield round / rounds;
      const densities = prepareDensities(workspace, mixture);
      // prettier-ignore
      kernels.assignShares(
        points.pointer, rows, size, size,
        densities.pointer, mixture.length, shares.pointer, scratch.pointer,
      );
      workspace.free(densities);
      mixture = maximise(mixture.map(({ mean }) => mean));
    }
    return mixture;
  });
}

/** `moments` are those about `centre`, with the sums of the vectors and shares in the last row. */
function fromMoments(
  moments: Float64Array,
  centre: Float64Array,
  total: number,
  floor: number,
): Component | undefined {
  const size = centre.length;
  const count = moments[moments.length - 1];
  if (!(count > 0.5)) return undefined;
  const shift = moments.slice(size * (size + 1), -1).map((sum) => sum / count);
  const covariance = new DenseMatrix(size, size);
  const { data } = covariance;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = moments[i * (size + 1) + j] / count - shift[i] * shift[j];
      data[i * size + j] = data[j * size + i] = entry;
    }
    data[i * size + i] += Math.max(floor, (LEAST_RIDGE * moments[i * (size + 2)]) / count);
  }
  const mean = centre.map((value, i) => value + shift[i]);
  return { weight: count / total, mean, lower: cholesky(covariance).lower };
}
