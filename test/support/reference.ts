import fs from 'node:fs';
import { readNpy } from '../../src/formats/npy.js';
import { createMatrix } from '../../src/kernels/matrix/complex-matrix.js';
import { sharedPath } from './requirements.js';

/** The settings and answers of the reference recovery problems. Call it inside `describeShared`. */
export const referenceCases = (): any =>
  JSON.parse(fs.readFileSync(sharedPath('recovery/cases.json'), 'utf8'));

/** A reference array: its `shape`, and its `data` in row-major order, interleaved if complex. */
export const referenceArray = (name: string) =>
  readNpy(new Uint8Array(fs.readFileSync(sharedPath(`recovery/${name}`))));

/** The same as a matrix; a vector is one row. */
export function referenceMatrix(name: string): any {
  const { shape, isComplex, data } = referenceArray(name);
  const [rows, columns] = shape.length === 1 ? [1, shape[0]] : shape;
  return createMatrix(rows, columns, isComplex, data);
}
