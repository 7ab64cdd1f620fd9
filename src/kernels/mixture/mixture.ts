import { multiply } from '../linalg/multiply.js';
import type { DenseMatrix } from '../matrix/dense-matrix.js';
import type { Block, Workspace } from '../wasm/workspace.js';

/** One Gaussian of a mixture: weight·N(mean, lower·lowerᵀ). */
export interface Component {
  readonly weight: number;
  readonly mean: Float64Array;
  /** The Cholesky factor of the covariance. */
  readonly lower: DenseMatrix;
}

export type Mixture = readonly Component[];

export function covarianceOf({ lower }: Component): DenseMatrix {
  return multiply(lower, lower, { adjointB: true });
}

/** The mixture in the form that the kernel `assignShares` reads. */
export function prepareDensities(workspace: Workspace, mixture: Mixture): Block {
  const { kernels } = workspace;
  const size = mixture[0].mean.length;
  const length = kernels.densityLength(size);
  const densities = workspace.allocate(mixture.length * length);
  const work = workspace.allocate(size + 2 * size ** 2);
  mixture.forEach(({ weight, mean, lower }, k) => {
    work.values.set(mean);
    work.values.set(lower.data, size);
    const [out, inverse] = [densities.at(k * length), work.at(size + size ** 2)];
    kernels.prepareDensity(weight, work.pointer, work.at(size), size, out, inverse);
  });
  workspace.free(work);
  return densities;
}
