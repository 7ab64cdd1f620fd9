import { matrixOptions, signalOptions } from '../../formats/read-options.js';
import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { port } from '../../nodes/ports.js';
import { checkReadable, readFileBytes } from '../files/disk.js';
import { resolveInput } from '../files/open.js';
import { readMatrix, readSignals } from '../files/read.js';

const reader = {
  stage: 'source',
  cache: false,
  fingerprint: ({ path }: { path: string }) => readFileBytes(resolveInput(path)),
  plan: (_: unknown, { path }: { path: string }): void => checkReadable(resolveInput(path)),
};
const file = option.text('the file to read');

/** Reads signals from a file, as `readSignals` does. */
export const signalReader = defineNode({
  ...reader,
  type: 'signalReader',
  description: 'Reads signals from a file.',
  options: { path: file, ...signalOptions },
  outputs: { signals: port.signals('one channel a row; NaN marks a missing sample') },
  run: async (_, { path, ...options }, { warn }) => ({
    signals: await readSignals(path, { ...withoutVerbose(options), onWarning: warn }),
  }),
});

/** Reads a real or complex matrix from a file, as `readMatrix` does. */
export const matrixReader = defineNode({
  ...reader,
  type: 'matrixReader',
  description: 'Reads a real or complex matrix from a file.',
  options: { path: file, ...matrixOptions },
  outputs: { matrix: port.anyMatrix('as it is stored; a 1-D array is one row') },
  run: async (_, { path, ...options }, { warn }) => ({
    matrix: await readMatrix(path, { ...withoutVerbose(options), onWarning: warn }),
  }),
});

/** Every node has the option `verbose`, which the readers would refuse. */
function withoutVerbose<Options>(options: Options): Options {
  return { ...options, verbose: undefined };
}
