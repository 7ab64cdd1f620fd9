import { InputError } from '../errors.js';
import { multiply } from '../linalg/multiply.js';
import { pickColumns, pickRows } from '../matrix/pick.js';
import { conjugateTranspose } from '../matrix/transpose.js';
import { denseOperator, toOperator, type OperatorLike } from './dense.js';
import { LinearOperator, prepareAs } from './operator.js';
import { RowSelection, rowSelection } from './row-selection.js';

/** The product of operators, applied from right to left: `product(Φ, D)` is Θ. */
export function product(first: OperatorLike, ...rest: readonly OperatorLike[]): LinearOperator {
  return [first, ...rest].map(toOperator).reduce(productOfTwo);
}

function productOfTwo(left: LinearOperator, right: LinearOperator): LinearOperator {
  if (left.columns !== right.rows) {
    throw new InputError(
      `cannot multiply ${left.rows} × ${left.columns} by ${right.rows} × ${right.columns}: ` +
        `${left.columns} and ${right.rows} differ`,
    );
  }
  if (right.matrix && left instanceof RowSelection) {
    return denseOperator(pickRows(right.matrix, left.indices));
  }
  // A product that is no larger than its stored factors is worth forming.
  const isSmall = left.rows * right.columns <= left.columns * (left.rows + right.columns);
  if (left.matrix && right.matrix && isSmall) {
    return denseOperator(multiply(left.matrix, right.matrix));
  }
  const complex = left.complex || right.complex;
  return new LinearOperator({
    rows: left.rows,
    columns: right.columns,
    complex,
    prepare(workspace) {
      const outer = prepareAs(left, complex, workspace);
      const inner = prepareAs(right, complex, workspace);
      const middle = new Float64Array(complex ? 2 * right.rows : right.rows);
      return {
        forward(x, out) {
          inner.forward(x, middle);
          outer.forward(middle, out);
        },
        adjoint(y, out) {
          outer.adjoint(y, middle);
          inner.adjoint(middle, out);
        },
      };
    },
  });
}

/** Aᴴ as an operator. For the Fourier and cosine transforms this is the inverse. */
export function adjointOf(source: OperatorLike): LinearOperator {
  const operator = toOperator(source);
  if (operator.matrix) return denseOperator(conjugateTranspose(operator.matrix));
  return new LinearOperator({
    rows: operator.columns,
    columns: operator.rows,
    complex: operator.complex,
    prepare(workspace) {
      const { forward, adjoint } = operator.prepare(workspace);
      return { forward: adjoint, adjoint: forward };
    },
  });
}

/** The operators along a diagonal, each acting on its own stretch of the vector. */
export function blockDiagonal(blocks: readonly OperatorLike[]): LinearOperator {
  if (blocks.length === 0) throw new InputError('blockDiagonal needs at least one block');
  const distinct = new Map([...new Set(blocks)].map((block) => [block, toOperator(block)]));
  const operators = blocks.map((block) => distinct.get(block) as LinearOperator);
  const complex = operators.some((operator) => operator.complex);
  const parts = complex ? 2 : 1;
  return new LinearOperator({
    rows: operators.reduce((sum, { rows }) => sum + rows, 0),
    columns: operators.reduce((sum, { columns }) => sum + columns, 0),
    complex,
    prepare(workspace) {
      const mappings = new Map(
        [...distinct.values()].map((block) => [block, prepareAs(block, complex, workspace)]),
      );
      const each = (x: Float64Array, y: Float64Array, isForward: boolean): void => {
        let [row, column] = [0, 0];
        for (const block of operators) {
          const xPart = x.subarray(column, (column += block.columns * parts));
          const yPart = y.subarray(row, (row += block.rows * parts));
          if (isForward) mappings.get(block)?.forward(xPart, yPart);
          else mappings.get(block)?.adjoint(yPart, xPart);
        }
      };
      return { forward: (x, out) => each(x, out, true), adjoint: (y, out) => each(out, y, false) };
    },
  });
}

export function selectRows(operator: LinearOperator, rows: ArrayLike<number>): LinearOperator {
  return product(rowSelection(rows, operator.rows), operator);
}

export function selectColumns(
  operator: LinearOperator,
  columns: ArrayLike<number>,
): LinearOperator {
  if (operator.matrix) return denseOperator(pickColumns(operator.matrix, columns));
  return product(operator, adjointOf(rowSelection(columns, operator.columns)));
}
