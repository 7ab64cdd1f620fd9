import { AbstractMatrix } from 'ml-matrix';
import { InputError } from '../errors.js';
import { requireFiniteMatrix, wrapVector } from '../matrix/checks.js';
import {
  ComplexMatrix,
  isComplex,
  toMatrix,
  type AnyMatrix,
  type AnyMatrixLike,
} from '../matrix/complex-matrix.js';
import type { AnyVector } from '../matrix/complex-vector.js';
import { isList } from '../matrix/dense-matrix.js';
import { rowsOf, stackRows } from '../matrix/pick.js';
import { transpose } from '../matrix/transpose.js';
import { toOperator, type OperatorLike } from '../operators/dense.js';
import type { LinearOperator } from '../operators/operator.js';
import { interleaved } from '../operators/real-form.js';
import { summarise, type BatchSolution, type Solution } from './solution.js';

/**
 * y = A·x as solvers see it: always real. A complex coefficient is a group of two neighbouring
 * unknowns, which are penalised and selected together.
 */
export interface Model {
  readonly operator: LinearOperator;
  readonly groupSize: number;
}

export interface Problem {
  readonly model: Model;
  readonly observed: readonly Float64Array[];
  readonly complex: boolean;
  /** Reads coefficients given by the user, one set for all right-hand sides or one for each. */
  readCoefficients(name: string, source: AnyMatrixLike): Float64Array[];
  /** Gives solutions the form that y had. */
  present(solutions: Solution[]): Solution<AnyVector> | BatchSolution<AnyMatrix, AnyVector>;
}

/** Checks A and y against each other and brings them into real form. */
export function readProblem(a: OperatorLike, y: AnyMatrixLike): Problem {
  const operator = toOperator(a);
  const { rows, columns } = operator;
  if (rows === 0 || columns === 0) {
    throw new InputError(`A is ${rows} × ${columns}; it needs at least one row and one column`);
  }
  const complex = operator.complex || isComplex(y);
  // A real A is checked for free by its first product; a complex one would be named wrongly there.
  if (complex && operator.matrix) requireFiniteMatrix('A', operator.matrix);
  const read = (name: string, source: AnyMatrixLike, length: number, unit: string): AnyMatrix => {
    if (isComplex(source) && !complex)
      throw new InputError(`${name} is complex, but A and y are real`);
    const given = complex ? ComplexMatrix.from(source, name) : toMatrix(source, name);
    const matrix = given.columns === 1 && given.rows === length ? transpose(given) : given;
    if (matrix.columns !== length || matrix.rows === 0) {
      const found =
        given.rows === 1 ? `has ${given.columns} entries` : `is ${given.rows} × ${given.columns}`;
      throw new InputError(
        `${name} ${found}, but A has ${length} ${unit}; ` +
          `it must be a vector of ${length}, or a matrix with one such vector a row`,
      );
    }
    requireFiniteMatrix(name, matrix);
    return matrix;
  };
  const observed = rowsOf(read('y', y, rows, 'rows'));

  return {
    model: complex ? { operator: interleaved(operator), groupSize: 2 } : { operator, groupSize: 1 },
    observed,
    complex,
    readCoefficients(name, source) {
      const sets = rowsOf(read(name, source, columns, 'columns'));
      if (sets.length === 1 || sets.length === observed.length) {
        return observed.map((_, i) => sets[i % sets.length]);
      }
      throw new InputError(`${name} has ${sets.length} rows, but y has ${observed.length}`);
    },
    present(solutions) {
      const each = solutions.map((solution) => ({
        ...solution,
        x: wrapVector(solution.x, complex),
      }));
      if (!isTwoDimensional(y)) return each[0];
      const x = stackRows(
        solutions.map((solution) => solution.x),
        complex,
      );
      const isColumn = rows > 1 && toMatrix(y).columns === 1;
      return { x: isColumn ? transpose(x) : x, ...summarise(solutions), solutions: each };
    },
  };
}

function isTwoDimensional(y: AnyMatrixLike): boolean {
  if (y instanceof ComplexMatrix || AbstractMatrix.isMatrix(y)) return true;
  return isComplex(y) ? isTwoDimensional(y.re) : isList(y[0]);
}

/** The error for products that came out as NaN or infinite. It looks for the cause. */
export function refuseNonFinite(operator: LinearOperator): never {
  if (operator.matrix) requireFiniteMatrix('A', operator.matrix);
  throw new InputError(
    'products with A gave NaN or infinite values; A must be finite, with entries below 1e150',
  );
}
