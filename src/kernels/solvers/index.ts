// The solvers as plain functions. |xᵢ| is the modulus when A or y is complex.
import { solverById } from './registry.js';
import type { SolveWith } from './solver.js';

type Penalised = 'lambda' | 'weights' | 'initial';

/** Minimises ½‖A·x − y‖² + lambda·Σ wᵢ|xᵢ| by working sets. Its id is 'l1'. */
export const lasso: SolveWith<Penalised> = solverById('l1');
/** Minimises the lasso's objective by proximal gradient steps. */
export const ista: SolveWith<Penalised> = solverById('ista');
/** Minimises the lasso's objective by proximal gradient steps with momentum. */
export const fista: SolveWith<Penalised> = solverById('fista');
/** Follows the lasso's path down to `lambda`, or to `sparsity` non-zeros. Real data only. */
export const lars: SolveWith<'lambda' | 'sparsity'> = solverById('lars');
/** Solves a few lassos, each penalising least what the last found large. */
export const reweightedL1: SolveWith<Penalised | 'rounds' | 'epsilon'> =
  solverById('reweighted-l1');
/** Basis pursuit: minimises ‖x‖₁ subject to A·x = y. */
export const bp: SolveWith<never> = solverById('bp');
/** Basis pursuit denoising: minimises ‖x‖₁ subject to ‖A·x − y‖ ≤ noise. */
export const bpdn: SolveWith<'noise' | 'lambda'> = solverById('bpdn');
/** Approaches basis pursuit by iteratively reweighted least squares. */
export const irls: SolveWith<'sparsity'> = solverById('irls');
/** Smoothed L0: lowers a smooth count of the non-zeros subject to A·x = y. */
export const sl0: SolveWith<'sigmaMin' | 'sigmaFactor' | 'stepSize' | 'innerSteps'> =
  solverById('sl0');
/** Orthogonal matching pursuit: adds one column at a time, up to `sparsity` or an exact fit. */
export const omp: SolveWith<'sparsity'> = solverById('omp');
/** Subspace pursuit. It needs `sparsity`. */
export const sp: SolveWith<'sparsity'> = solverById('sp');
/** Compressive sampling matching pursuit. It needs `sparsity`. */
export const cosamp: SolveWith<'sparsity'> = solverById('cosamp');
/** Normalised iterative hard thresholding. It needs `sparsity`. */
export const iht: SolveWith<'sparsity'> = solverById('iht');
