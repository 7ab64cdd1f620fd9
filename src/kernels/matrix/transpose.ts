import { createMatrix, partsOf, type AnyMatrix } from './complex-matrix.js';

const TILE = 32;

/** Swaps rows and columns, without conjugating. Works in tiles that stay in the cache. */
export function transpose<M extends AnyMatrix>(matrix: M): M {
  const { rows, columns, data } = matrix;
  const parts = partsOf(matrix);
  const result = createMatrix(columns, rows, parts === 2);
  const out = result.data;
  for (let top = 0; top < rows; top += TILE) {
    const bottom = Math.min(rows, top + TILE);
    for (let j = 0; j < columns; j++) {
      for (let i = top; i < bottom; i++) {
        const from = (i * columns + j) * parts;
        const to = (j * rows + i) * parts;
        out[to] = data[from];
        if (parts === 2) out[to + 1] = data[from + 1];
      }
    }
  }
  return result as M;
}

/** The transpose of a real matrix, the conjugate transpose of a complex one. */
export function conjugateTranspose<M extends AnyMatrix>(matrix: M): M {
  const result = transpose(matrix);
  if (partsOf(matrix) === 2) conjugateInPlace(result.data);
  return result;
}

export function conjugateInPlace(interleaved: Float64Array): void {
  for (let i = 1; i < interleaved.length; i += 2) interleaved[i] = -interleaved[i];
}
