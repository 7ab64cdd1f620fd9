import { requireFiniteMatrix } from '../matrix/checks.js';
import { createMatrix, partsOf, type AnyMatrix } from '../matrix/complex-matrix.js';
import { transpose } from '../matrix/transpose.js';
import type { LinearOperator } from '../operators/operator.js';
import type { Steps } from '../steps.js';
import { groupNorm, norm } from '../vector.js';
import { multiply } from './multiply.js';

/** Columns in one block of the Gram matrix, which is never held whole. */
const BLOCK = 512;
/** What a fast transform may leave of a zero column, as a share of the whole matrix's norm. */
const ROUNDING = 1e-14;

export interface Coherence {
  readonly coherence: number;
  /** Two columns that reach it; empty if fewer than two are not zero. */
  readonly pair: readonly number[];
}

/** max |aᵢᴴ·aⱼ|/(‖aᵢ‖·‖aⱼ‖) over i ≠ j. Columns of zeros are left out. */
export function* mutualCoherence(operator: LinearOperator): Steps<Coherence> {
  const matrix = operator.matrix ?? operator.toMatrix();
  requireFiniteMatrix('the matrix', matrix);
  const { atoms, kept } = unitColumns(matrix, !operator.matrix);
  const parts = partsOf(atoms);
  const width = atoms.columns * parts;
  const blockAt = (first: number): AnyMatrix => {
    const count = Math.min(BLOCK, kept.length - first);
    const data = atoms.data.subarray(first * width, (first + count) * width);
    return createMatrix(count, atoms.columns, parts === 2, data);
  };

  let best: Coherence = { coherence: 0, pair: kept.length > 1 ? kept.slice(0, 2) : [] };
  for (let left = 0; left < kept.length; left += BLOCK) {
    for (let top = 0; top <= left; top += BLOCK) {
      const { rows, columns, data } = multiply(blockAt(top), blockAt(left), { adjointB: true });
      for (let i = 0; i < rows; i++) {
        for (let j = top === left ? i + 1 : 0; j < columns; j++) {
          const coherence = Math.min(1, groupNorm(data, i * columns + j, parts));
          if (coherence > best.coherence)
            best = { coherence, pair: [kept[top + i], kept[left + j]] };
        }
      }
      yield (left * left + 2 * top * rows) / (kept.length + BLOCK) ** 2;
    }
  }
  return best;
}

/**
 * The columns that are not zero, at unit norm, as the first rows of `atoms`. Where the entries were
 * computed by a transform, a zero column comes out as rounding, which has no direction.
 */
function unitColumns(matrix: AnyMatrix, isComputed: boolean): { atoms: AnyMatrix; kept: number[] } {
  const atoms = transpose(matrix);
  const floor = isComputed ? ROUNDING * norm(matrix.data) : 0;
  const kept: number[] = [];
  for (let j = 0; j < atoms.rows; j++) {
    const size = norm(atoms.row(j));
    if (size > floor) atoms.row(kept.push(j) - 1).set(atoms.row(j).map((entry) => entry / size));
  }
  return { atoms, kept };
}

/** The least coherence that a matrix of this shape can have (Welch, 1974). */
export function welchBound(rows: number, columns: number): number {
  return columns > rows ? Math.sqrt((columns - rows) / (rows * (columns - 1))) : 0;
}
