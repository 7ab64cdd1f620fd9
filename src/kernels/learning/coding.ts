import { multiply } from '../linalg/multiply.js';
import type { DenseMatrix } from '../matrix/dense-matrix.js';
import { rowsOf, stackRows } from '../matrix/pick.js';
import { transpose } from '../matrix/transpose.js';
import { denseOperator } from '../operators/dense.js';
import { OMP } from '../solvers/greedy/omp.js';
import type { Steps } from '../steps.js';
import { addScaled, norm, scaled } from '../vector.js';

/** Coding stops early at a residual of this share of the block. */
const TOLERANCE = 1e-6;

/** Blocks and atoms are rows: blocks = coefficients·atoms + residuals. */
export interface Coding {
  readonly blocks: DenseMatrix;
  readonly atoms: DenseMatrix;
  readonly coefficients: DenseMatrix;
  readonly residuals: DenseMatrix;
}

/** Writes each block as a sum of at most `sparsity` atoms, by orthogonal matching pursuit. */
export function* codeBlocks(
  blocks: DenseMatrix,
  atoms: DenseMatrix,
  sparsity: number,
): Steps<Coding> {
  const model = { operator: denseOperator(transpose(atoms)), groupSize: 1 };
  const options = { sparsity: Math.min(sparsity, atoms.rows), tolerance: TOLERANCE };
  const solutions = yield* OMP.solve(model, rowsOf(blocks), options);
  const coefficients = stackRows(solutions.map(({ x }) => x)) as DenseMatrix;
  const residuals = blocks.clone();
  addScaled(residuals.data, -1, multiply(coefficients, atoms).data);
  return { blocks, atoms, coefficients, residuals };
}

/** Makes `direction` an atom, with unit norm and no negative first entry. False if it is zero. */
export function setAtom(atoms: DenseMatrix, index: number, direction: Float64Array): boolean {
  const length = norm(direction);
  if (length > 0) atoms.row(index).set(scaled(direction, (direction[0] < 0 ? -1 : 1) / length));
  return length > 0;
}

/** Returns a function that replaces an atom by the worst-fitted block not yet taken. */
export function worstBlocks({
  blocks,
  residuals,
}: Coding): (atoms: DenseMatrix, index: number) => void {
  const taken = new Set<number>();
  return (atoms, index) => {
    let [worst, largest] = [-1, 0];
    for (let i = 0; i < blocks.rows; i++) {
      const error = taken.has(i) ? 0 : norm(residuals.row(i));
      if (error > largest) [worst, largest] = [i, error];
    }
    if (worst < 0) return;
    taken.add(worst);
    setAtom(atoms, index, blocks.row(worst));
  };
}
