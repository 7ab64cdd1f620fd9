import { multiply } from '../linalg/multiply.js';
import type { DenseMatrix } from '../matrix/dense-matrix.js';
import { rowsOf, stackRows } from '../matrix/pick.js';
import { transpose } from '../matrix/transpose.js';
import { dctOperator } from '../operators/dct.js';
import { denseOperator } from '../operators/dense.js';
import type { Solver, StepOptions } from '../solvers/solver.js';
import { maxAbs } from '../vector.js';
import { groupDecoder, repeatAlongDiagonal, type Decoder } from './blocks.js';

/** The orthonormal cosine basis, with one atom a column. */
export function dctAtoms(length: number): DenseMatrix {
  return transpose(dctOperator(length).toMatrix() as DenseMatrix);
}

/** Θ = (I ⊗ Φ)·D, for as many blocks as an atom spans. */
export function thetaOf(phi: DenseMatrix, dictionary: DenseMatrix): DenseMatrix {
  const theta = multiply(repeatAlongDiagonal(phi, dictionary.rows / phi.columns), dictionary);
  // An atom that Φ cannot see must have a column of zeros, or a solver would scale its rounding up.
  const rounding = phi.columns * Number.EPSILON * maxAbs(phi.data);
  const atoms = transpose(dictionary);
  rowsOf(transpose(theta)).forEach((column, j) => {
    if (maxAbs(column) <= phi.columns * rounding * maxAbs(atoms.row(j))) theta.mulColumn(j, 0);
  });
  return theta;
}

/** Finds a sparse s with Θ·s = y for each group of blocks, and returns D·s. */
export function sparseDecoder(
  phi: DenseMatrix,
  dictionary: DenseMatrix,
  { solver, options }: { solver: Solver; options: StepOptions },
  warn: (message: string) => void,
): Decoder {
  const model = { operator: denseOperator(thetaOf(phi, dictionary)), groupSize: 1 };
  let hasWarned = false;
  return groupDecoder(phi, dictionary.rows / phi.columns, function* (groups) {
    const solutions = yield* solver.solve(model, groups, options);
    const unfinished = solutions.find(({ converged }) => !converged);
    if (unfinished && !hasWarned) warn(`${solver.id}, on some blocks: ${unfinished.warning}`);
    hasWarned ||= unfinished !== undefined;
    const coefficients = stackRows(solutions.map(({ x }) => x)) as DenseMatrix;
    return multiply(coefficients, dictionary, { adjointB: true });
  });
}
