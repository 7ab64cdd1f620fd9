import { basename, dirname, extname, join } from 'node:path';
import { arrayFrom } from '../../formats/arrays/variable.js';
import type { Target, Written } from '../../formats/format.js';
import { writerFor } from '../../formats/registry.js';
import { within } from '../../formats/wording.js';
import { InputError } from '../../kernels/errors.js';
import { toMatrix, type AnyMatrixLike } from '../../kernels/matrix/complex-matrix.js';
import { ComplexVector } from '../../kernels/matrix/complex-vector.js';
import type { MatrixLike } from '../../kernels/matrix/dense-matrix.js';
import { Signals } from '../../values/signals.js';
import { checkDestination, writeFilesWhole } from './disk.js';
import { extensionOf } from './open.js';
import { warnAbout, type WarningOptions } from './warnings.js';

/** Refuses an unknown extension or a missing folder, so that no work is done in vain. */
export function checkWritable(path: string, kind: 'signals' | 'matrix'): void {
  checkDestination(path);
  within(path, () =>
    writerFor(extensionOf(path), kind === 'signals' ? 'writeSignals' : 'writeArray'),
  );
}

/** Writes signals, whole or not at all, in the format that the extension names. */
export async function writeSignals(
  path: string,
  signals: MatrixLike,
  { onWarning }: WarningOptions = {},
): Promise<void> {
  checkWritable(path, 'signals');
  await write(path, onWarning, (target) => {
    const value = signals instanceof Signals ? signals : new Signals(signals);
    requireValues(value.data);
    return writerFor(target.extension, 'writeSignals')(value, target);
  });
}

/** Writes a matrix. A `Float64Array` or `ComplexVector` becomes a 1-D array, or one column. */
export async function writeMatrix(
  path: string,
  matrix: AnyMatrixLike | ComplexVector,
  { onWarning }: WarningOptions = {},
): Promise<void> {
  checkWritable(path, 'matrix');
  await write(path, onWarning, (target) => {
    const isVector = matrix instanceof Float64Array || matrix instanceof ComplexVector;
    const array = arrayFrom(isVector ? matrix : toMatrix(matrix));
    requireValues(array.data);
    return writerFor(target.extension, 'writeArray')(array, target);
  });
}

function requireValues(data: Float64Array): void {
  if (data.length === 0)
    throw new InputError('there is nothing to write; expected at least one value');
}

async function write(
  path: string,
  onWarning: WarningOptions['onWarning'],
  encode: (target: Target) => Written,
): Promise<void> {
  const stem = basename(path, extname(path));
  const target = { stem, extension: extensionOf(path), warn: warnAbout(path, onWarning) };
  const { content, companions = {} } = within(path, () => encode(target));
  const others = Object.entries(companions).map(
    ([name, held]) => [join(dirname(path), name), held] as const,
  );
  await writeFilesWhole([...others, [path, content]]);
}
