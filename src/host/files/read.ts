import { matrixFrom } from '../../formats/arrays/variable.js';
import { decodeRecording, decodeSignals } from '../../formats/decode-signals.js';
import type { Format } from '../../formats/format.js';
import {
  checkOptions,
  matrixOptions,
  signalOptions,
  type MatrixOptions,
  type SignalOptions,
} from '../../formats/read-options.js';
import { InputError } from '../../kernels/errors.js';
import type { AnyMatrix } from '../../kernels/matrix/complex-matrix.js';
import type { Recording } from '../../values/recording.js';
import type { Signals } from '../../values/signals.js';
import { withFile } from './open.js';
import type { WarningOptions } from './warnings.js';

export type ReadSignalsOptions = SignalOptions & WarningOptions;
export type ReadMatrixOptions = MatrixOptions & WarningOptions;

/** Reads signals on one time axis, with the names, units and rate that the file gives. */
export async function readSignals(
  path: string,
  { onWarning, ...options }: ReadSignalsOptions = {},
): Promise<Signals> {
  checkOptions(signalOptions, options);
  return withFile(path, onWarning, async (format, source) => {
    requireVariables(format, options);
    return decodeSignals(await format.readSignals(source, options), options, source.warn);
  });
}

/** Reads each channel on its own time axis, and the file's annotations. */
export async function readRecording(
  path: string,
  { onWarning, ...options }: ReadSignalsOptions = {},
): Promise<Recording> {
  checkOptions(signalOptions, options);
  return withFile(path, onWarning, async (format, source) => {
    requireVariables(format, options);
    return decodeRecording(await format.readSignals(source, options), options, source.warn);
  });
}

/** Reads a real or complex matrix as it is stored, never transposed. A 1-D array is one row. */
export async function readMatrix(
  path: string,
  { onWarning, ...options }: ReadMatrixOptions = {},
): Promise<AnyMatrix> {
  checkOptions(matrixOptions, options);
  return withFile(path, onWarning, async (format, source) => {
    requireVariables(format, options);
    if (format.readArray) return matrixFrom(await format.readArray(source, options));
    return decodeSignals(await format.readSignals(source, options), options, source.warn);
  });
}

function requireVariables(format: Format, { variable }: MatrixOptions): void {
  if (variable !== undefined && !format.readVariables) {
    throw new InputError(`a ${format.name} file has no variables; choose signals with --channel`);
  }
}
