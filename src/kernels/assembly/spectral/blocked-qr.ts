// Recursive Householder QR (Elmroth and Gustavson, 2000), whose work is nearly all matrix products.
// Real reflectors V multiply to I − V·T·Vᵀ, where T⁻¹ is VᵀV above the diagonal and 1 on it.
// On interleaved numbers a complex reflector is two real ones, v and j·v.
import { multiplyBy } from '../complex';
import { multiplyAdd } from '../gemm';
import { makeReflector, reflect } from '../householder';
import { addScaled, dot } from '../vector';
import { F64 } from '../views';

const UNBLOCKED = 8;

/**
 * columns = Q·upper, with `upper` count × count. For w = count·parts, Q is kept in `reflectors`
 * (w × length) and `gram` (2 × w × w, half of it scratch). Both must arrive as zeros.
 */
export function factorTall(
  columns: F64,
  count: i32,
  length: i32,
  parts: i32,
  reflectors: F64,
  gram: F64,
  upper: F64,
): void {
  const width = count * parts;
  factor(columns, count, length, length, parts, reflectors, gram, width, gram.from(width * width));
  for (let j = 0; j < count; j++) upper.from(j * width).copy(columns.from(j * length), width);
}

/** Works on the last `height` numbers of columns that lie `stride` apart. */
function factor(
  columns: F64,
  count: i32,
  height: i32,
  stride: i32,
  parts: i32,
  v: F64,
  gram: F64,
  gramRow: i32,
  scratch: F64,
): void {
  if (count <= UNBLOCKED) {
    factorUnblocked(columns, count, height, stride, parts, v);
    const width = count * parts;
    multiplyAdd(width, width, height, 1, v, stride, 1, v, stride, 1, gram, gramRow, 0);
    return;
  }
  // A multiple of the product's tile.
  const early = (count / 2 + 3) & ~3;
  const late = count - early;
  const done = early * parts;
  const rest = columns.from(early * stride);
  factor(columns, early, height, stride, parts, v, gram, gramRow, scratch);

  scratch.clear(late * done);
  multiplyAdd(late, done, height, 1, rest, stride, 1, v, stride, 1, scratch, done, done);
  for (let j = 0; j < late; j++) {
    const z = scratch.from(j * done);
    for (let k = 1; k < done; k++) z[k] -= dot(gram.from(k * gramRow), z, k);
  }
  multiplyAdd(late, height, done, -1, scratch, done, 1, v, 1, stride, rest, stride, height);

  const lateV = v.from(done * stride + done);
  const lateGram = gram.from(done * gramRow);
  const lower = height - done;
  // prettier-ignore
  factor(rest.from(done), late, lower, stride, parts, lateV, lateGram.from(done), gramRow, scratch);
  // prettier-ignore
  multiplyAdd(
    late * parts, done, lower, 1, lateV, stride, 1, v.from(done), stride, 1, lateGram, gramRow, done,
  );
}

function factorUnblocked(
  columns: F64,
  count: i32,
  height: i32,
  stride: i32,
  parts: i32,
  reflectors: F64,
): void {
  for (let k = 0; k < count; k++) {
    const top = k * parts;
    const column = columns.from(k * stride + top);
    const v = reflectors.from(top * stride + top);
    makeReflector(column, height - top, parts, v);
    reflect(v, height - top, parts, column.from(stride), count - k - 1, stride);
    if (parts == 2) {
      v.from(stride).copy(v, height - top);
      multiplyBy(v.from(stride), 0, 1, height - top);
    }
  }
}

/** columns ← Q·small, for the Q of `factorTall` and a count × count matrix. */
export function expandBasis(
  columns: F64,
  count: i32,
  length: i32,
  parts: i32,
  reflectors: F64,
  gram: F64,
  small: F64,
): void {
  const width = count * parts;
  const z = gram.from(width * width);
  z.clear(count * width);
  multiplyAdd(count, width, width, 1, small, width, 1, reflectors, length, 1, z, width, width);
  columns.clear(count * length);
  for (let j = 0; j < count; j++) {
    const row = z.from(j * width);
    for (let k = width - 1; k > 0; k--) addScaled(row, -row[k], gram.from(k * width), k);
    columns.from(j * length).copy(small.from(j * width), width);
  }
  multiplyAdd(
    count,
    length,
    width,
    -1,
    z,
    width,
    1,
    reflectors,
    1,
    length,
    columns,
    length,
    length,
  );
}
