import type { DenseMatrix } from '../matrix/dense-matrix.js';
import { pickRows, rowsOf } from '../matrix/pick.js';
import { denseOperator } from '../operators/dense.js';
import type { RandomStream } from '../random.js';
import { addScaled, difference, dot, indicesWhere, maxAbs, mean, norm, scaled } from '../vector.js';
import { withWorkspace } from '../wasm/workspace.js';
import { setAtom, worstBlocks, type Coding } from './coding.js';

/** An atom is replaced if its inner product with another is above this … */
const ALIKE = 0.99;
/** … or if at most this many blocks use it, with more than this share of the largest coefficient. */
const FEW_USERS = 3;
const NEGLIGIBLE = 1e-10;
const POWER_STEPS = 200;
const POWER_TOLERANCE = 1e-10;

/**
 * One pass of K-SVD (Aharon, Elad and Bruckstein, 2006), which leaves the first `fixed` atoms alone.
 * In random order, each atom and its coefficients become the best rank-one fit to what its users
 * lack without it. It works in place on the coding's coefficients and residuals.
 */
export function updateByKSvd(coding: Coding, fixed: number, random: RandomStream): DenseMatrix {
  const { coefficients, residuals } = coding;
  const atoms = coding.atoms.clone();
  const usersOf = (atom: number, least: number): number[] =>
    indicesWhere(coefficients.rows, (i) => Math.abs(coefficients.get(i, atom)) > least);
  const replace = worstBlocks(coding);
  const free = atoms.rows - fixed;

  for (const j of random.sample(free, free).map((index) => index + fixed)) {
    const [users, atom] = [usersOf(j, 0), atoms.row(j)];
    if (users.length === 0) {
      replace(atoms, j);
      continue;
    }
    for (const i of users) addScaled(residuals.row(i), coefficients.get(i, j), atom);
    setAtom(atoms, j, leadingDirection(pickRows(residuals, users), atom));
    for (const i of users) {
      coefficients.set(i, j, dot(residuals.row(i), atom));
      addScaled(residuals.row(i), -coefficients.get(i, j), atom);
    }
  }

  const least = NEGLIGIBLE * maxAbs(coefficients.data);
  const all = rowsOf(atoms);
  for (let j = fixed; j < atoms.rows; j++) {
    const hasTwin = all.some((other, k) => k !== j && areTwins(other, all[j]));
    if (hasTwin || usersOf(j, least).length <= FEW_USERS) replace(atoms, j);
  }
  return atoms;
}

/** An offset in the signal makes all atoms nearly parallel, so twins must be alike without it too. */
function areTwins(a: Float64Array, b: Float64Array): boolean {
  const overlap = dot(a, b);
  if (Math.abs(overlap) <= ALIKE) return false;
  const [p, q] = [a, b].map((atom) => mean(atom) * Math.sqrt(atom.length));
  return (overlap - p * q) ** 2 >= ALIKE ** 2 * (1 - p * p) * (1 - q * q);
}

/** The leading right singular vector, by power iteration from a good guess. */
function leadingDirection(matrix: DenseMatrix, guess: Float64Array): Float64Array {
  return withWorkspace((workspace) => {
    const { forward, adjoint } = denseOperator(matrix).prepare(workspace);
    const [image, back] = [new Float64Array(matrix.rows), new Float64Array(matrix.columns)];
    let direction = guess;
    for (let step = 0; step < POWER_STEPS; step++) {
      forward(direction, image);
      adjoint(image, back);
      if (norm(back) === 0) break;
      const previous = direction;
      direction = scaled(back, 1 / norm(back));
      if (norm(difference(direction, previous)) < POWER_TOLERANCE) break;
    }
    return direction;
  });
}
