import { InputError } from '../errors.js';
import { singularValues } from '../linalg/svd.js';
import { createMatrix } from '../matrix/complex-matrix.js';

/** How a measurement b becomes the matrix B[a, c] = b[a·rowStep + c·columnStep]. */
export interface Folding {
  readonly rows: number;
  readonly columns: number;
  readonly rowStep: number;
  readonly columnStep: number;
  /** min(rows, columns). Without noise, the rank of B is the order, up to this. */
  readonly rank: number;
}

/** The squarest B: of disjoint blocks if `shift` is 0, and else of blocks that start `shift` apart. */
export function planFolding(measurements: number, shift: number): Folding {
  const folding = shift === 0 ? disjoint(measurements) : overlapping(measurements, shift);
  const rank = Math.min(folding.rows, folding.columns);
  if (rank > 1) return { ...folding, rank };
  throw new InputError(
    shift === 0
      ? `measurements is ${measurements}; with shift 0 it must be a product of two numbers above 1`
      : `shift is ${shift}, which leaves ${measurements} measurements only one block; it must be smaller`,
  );
}

function disjoint(measurements: number): Omit<Folding, 'rank'> {
  let rows = Math.ceil(Math.sqrt(measurements));
  while (measurements % rows !== 0) rows--;
  const columns = measurements / rows;
  return { rows, columns, rowStep: columns, columnStep: 1 };
}

function overlapping(measurements: number, shift: number): Omit<Folding, 'rank'> {
  const square = Math.ceil((measurements + shift) / (shift + 1));
  const fits = (rows: number): boolean =>
    rows >= 1 && rows <= measurements && (measurements - rows) % shift === 0;
  let rows = square;
  // Tries square − 1, square + 1, square − 2, …; rows = measurements always fits.
  for (let step = 1; !fits(rows); step++) rows += step % 2 === 1 ? -step : step;
  return { rows, columns: (measurements - rows) / shift + 1, rowStep: 1, columnStep: shift };
}

/** The singular values of B, from the greatest. `observed` is interleaved if `complex`. */
export function foldedSpectrum(
  observed: Float64Array,
  complex: boolean,
  folding: Folding,
): Float64Array {
  const { rows, columns, rowStep, columnStep } = folding;
  const folded = createMatrix(rows, columns, complex);
  const parts = complex ? 2 : 1;
  for (let a = 0, to = 0; a < rows; a++) {
    for (let c = 0; c < columns; c++) {
      const from = (a * rowStep + c * columnStep) * parts;
      folded.data[to++] = observed[from];
      if (complex) folded.data[to++] = observed[from + 1];
    }
  }
  return singularValues(folded);
}
