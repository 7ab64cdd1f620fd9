import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { port } from '../../nodes/ports.js';
import { checkWritable, writeMatrix, writeSignals } from '../files/write.js';

const writer = {
  stage: 'sink',
  cache: false,
  options: { path: option.text('the file to write; its extension names the format') },
  outputs: {},
};

/** Writes signals to a file, as `writeSignals` does. */
export const signalWriter = defineNode({
  ...writer,
  type: 'signalWriter',
  description: 'Writes signals to a file.',
  inputs: { signals: port.signals('the signals to write') },
  plan: (_, { path }) => checkWritable(path, 'signals'),
  run: async ({ signals }, { path }, { warn }) => {
    await writeSignals(path, signals, { onWarning: warn });
    return {};
  },
});

/** Writes a real or complex matrix to a file, as `writeMatrix` does. */
export const matrixWriter = defineNode({
  ...writer,
  type: 'matrixWriter',
  description: 'Writes a real or complex matrix to a file.',
  inputs: { matrix: port.anyMatrix('the matrix to write') },
  plan: (_, { path }) => checkWritable(path, 'matrix'),
  run: async ({ matrix }, { path }, { warn }) => {
    await writeMatrix(path, matrix, { onWarning: warn });
    return {};
  },
});
