import { multiply } from '../linalg/multiply.js';
import { pseudoInverse } from '../linalg/pseudo-inverse.js';
import type { DenseMatrix } from '../matrix/dense-matrix.js';
import { setAtom, worstBlocks, type Coding } from './coding.js';

/**
 * The method of optimal directions (Engan, Aase and Husøy, 1999): the atoms that fit best for the
 * present coefficients, (XᵀX)⁺·XᵀT. An unused atom becomes the worst-fitted block.
 */
export function updateByMod(coding: Coding): DenseMatrix {
  const { blocks, coefficients } = coding;
  const gram = multiply(coefficients, coefficients, { adjointA: true });
  const best = multiply(pseudoInverse(gram), multiply(coefficients, blocks, { adjointA: true }));
  const atoms = coding.atoms.clone();
  const replace = worstBlocks(coding);
  for (let j = 0; j < atoms.rows; j++) {
    if (gram.get(j, j) === 0 || !setAtom(atoms, j, best.row(j))) replace(atoms, j);
  }
  return atoms;
}
