import { getPart } from '../../kernels/matrix/complex-matrix.js';
import { fromColumnMajor, type Entries, type NumericArray } from '../arrays/variable.js';
import { byteLengthOf, bytesOf } from '../bytes/binary.js';
import { encodeText } from '../bytes/text.js';
import { requireByteLimit } from '../limits.js';
import { CLASS, COMPLEX_FLAG, HEADER_BYTES, TYPE } from './elements.js';

type Pieces = Uint8Array[];

/** An uncompressed version 5 file. A vector becomes a column, and a list of texts a cell array. */
export function encodeMat(entries: Entries): Pieces {
  const header = new Uint8Array(HEADER_BYTES);
  header.set(encodeText('MATLAB 5.0 MAT-file, written by sparseflow'.padEnd(116)));
  header.set([0, 1, ...encodeText('IM')], 124);
  const variables = Object.entries(entries).flatMap(([name, value]) =>
    'data' in value
      ? numbers(name, value)
      : matrix(name, CLASS.cell, [value.length, 1], value.flatMap(text)),
  );
  requireByteLimit('it would hold', HEADER_BYTES + byteLengthOf(variables));
  return [header, ...variables];
}

function numbers(name: string, { shape, isComplex, data }: NumericArray): Pieces {
  const dimensions = [...shape, 1, 1].slice(0, Math.max(2, shape.length));
  // Row-major order is the column-major order of the reversed shape.
  const stored = fromColumnMajor(data, dimensions.toReversed(), isComplex ? 2 : 1);
  const parts = isComplex ? [getPart(stored, 0), getPart(stored, 1)] : [stored];
  const body = parts.flatMap((part) => element(TYPE.double, [bytesOf(part)]));
  return matrix(name, CLASS.double | (isComplex ? COMPLEX_FLAG : 0), dimensions, body);
}

function text(value: string): Pieces {
  const { length } = [...value];
  return matrix(
    '',
    CLASS.char,
    [Math.min(1, length), length],
    element(TYPE.utf8, [encodeText(value)]),
  );
}

function matrix(name: string, flags: number, dimensions: readonly number[], body: Pieces): Pieces {
  return element(TYPE.matrix, [
    ...element(TYPE.uint32, [bytesOf(Uint32Array.of(flags, 0))]),
    ...element(TYPE.int32, [bytesOf(Int32Array.from(dimensions))]),
    ...element(TYPE.int8, [encodeText(name)]),
    ...body,
  ]);
}

function element(type: number, body: Pieces): Pieces {
  const length = byteLengthOf(body);
  return [bytesOf(Uint32Array.of(type, length)), ...body, new Uint8Array(-length & 7)];
}
