import { getPart, setPart } from '../matrix/complex-matrix.js';
import { DenseMatrix } from '../matrix/dense-matrix.js';
import { conjugateInPlace } from '../matrix/transpose.js';
import { indicesWhere } from '../vector.js';
import { selectColumns } from './compose.js';
import { denseOperator } from './dense.js';
import { LinearOperator } from './operator.js';

/** The map from real unknowns to the real signal Re(D·c). */
export interface RealSynthesis {
  readonly operator: LinearOperator;
  /** 2 if each pair of unknowns is one complex coefficient. */
  readonly groupSize: number;
  /** The coefficients c, interleaved if D is complex. */
  toCoefficients(x: Float64Array): Float64Array;
}

/**
 * `conjugates[k]` names the atom that is atom k's conjugate. In a real signal the two are
 * interchangeable, so only one is solved for, and they share its coefficient evenly. That keeps the
 * L1 norm, halves the problem, and picks the one solution whose complex sum is real.
 */
export function realSynthesis(atoms: LinearOperator, conjugates?: Int32Array): RealSynthesis {
  if (!atoms.complex) return { operator: atoms, groupSize: 1, toCoefficients: (x) => x };
  if (!conjugates) return { operator: realPart(atoms), groupSize: 2, toCoefficients: (x) => x };

  const solved = indicesWhere(atoms.columns, (k) => conjugates[k] >= k);
  const toCoefficients = (x: Float64Array): Float64Array => {
    const c = new Float64Array(2 * atoms.columns);
    solved.forEach((atom, k) => {
      const partner = conjugates[atom];
      const share = partner === atom ? 1 : 0.5;
      c[2 * partner] = c[2 * atom] = share * x[2 * k];
      c[2 * partner + 1] = 0 - share * x[2 * k + 1];
      c[2 * atom + 1] = share * x[2 * k + 1];
    });
    return c;
  };
  return { operator: realPart(selectColumns(atoms, solved)), groupSize: 2, toCoefficients };
}

/** Re(D·c) = Re D·Re c − Im D·Im c, as a real operator on interleaved c. */
function realPart(atoms: LinearOperator): LinearOperator {
  const { rows, columns, matrix } = atoms;
  if (matrix) {
    const data = matrix.data.slice();
    conjugateInPlace(data);
    return denseOperator(DenseMatrix.wrap(rows, 2 * columns, data));
  }
  return new LinearOperator({
    rows,
    columns: 2 * columns,
    complex: false,
    prepare(workspace) {
      const { forward, adjoint } = atoms.prepare(workspace);
      const signal = new Float64Array(2 * rows);
      return {
        forward(x, out) {
          forward(x, signal);
          getPart(signal, 0, out);
        },
        adjoint(y, out) {
          setPart(signal.fill(0), 0, y);
          adjoint(signal, out);
        },
      };
    },
  });
}
