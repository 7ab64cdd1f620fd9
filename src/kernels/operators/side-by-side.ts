import { InputError } from '../errors.js';
import { ComplexMatrix, createMatrix, type AnyMatrix } from '../matrix/complex-matrix.js';
import { addScaled, scaled } from '../vector.js';
import { denseOperator } from './dense.js';
import { LinearOperator, prepareAs } from './operator.js';

/** [g₁·A₁, g₂·A₂, …] for members with equally many rows. It is stored only if all of them are. */
export function sideBySide(
  members: readonly LinearOperator[],
  gains: readonly number[] = members.map(() => 1),
): LinearOperator {
  const { rows } = members[0];
  if (members.some((member) => member.rows !== rows)) {
    const found = members.map((member) => member.rows).join(', ');
    throw new InputError(`the members have ${found} rows; they must be equal`);
  }
  const complex = members.some((member) => member.complex);
  const parts = complex ? 2 : 1;
  const starts = firstColumns(members);
  const columns = starts[members.length];
  const stretch = (x: Float64Array, k: number): Float64Array =>
    x.subarray(starts[k] * parts, starts[k + 1] * parts);

  if (members.every(({ matrix }) => matrix)) {
    const joined = createMatrix(rows, columns, complex);
    members.forEach(({ matrix }, k) => {
      const source = complex ? ComplexMatrix.from(matrix as AnyMatrix) : (matrix as AnyMatrix);
      for (let i = 0; i < rows; i++) stretch(joined.row(i), k).set(scaled(source.row(i), gains[k]));
    });
    return denseOperator(joined);
  }
  return new LinearOperator({
    rows,
    columns,
    complex,
    prepare(workspace) {
      const mappings = members.map((member) => prepareAs(member, complex, workspace));
      const term = new Float64Array(rows * parts);
      return {
        forward(x, out) {
          out.fill(0);
          mappings.forEach(({ forward }, k) => {
            forward(stretch(x, k), term);
            addScaled(out, gains[k], term);
          });
        },
        adjoint(y, out) {
          mappings.forEach(({ adjoint }, k) =>
            adjoint(addScaled(term.fill(0), gains[k], y), stretch(out, k)),
          );
        },
      };
    },
  });
}

/** The column at which each member starts, and then the number of all columns. */
export function firstColumns(members: readonly LinearOperator[]): number[] {
  const starts = [0];
  members.forEach(({ columns }, k) => starts.push(starts[k] + columns));
  return starts;
}
