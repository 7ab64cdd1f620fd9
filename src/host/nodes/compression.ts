import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { port } from '../../nodes/ports.js';
import {
  checkArchivePath,
  readBlockModel,
  readCompressed,
  writeBlockModel,
  writeCompressed,
} from '../files/compression.js';
import { checkReadable } from '../files/disk.js';

const reader = {
  stage: 'source',
  cache: false,
  options: { path: option.text('the NPZ file to read') },
  plan: (_: unknown, { path }: { path: string }): void => checkReadable(path),
};

const writer = {
  stage: 'sink',
  cache: false,
  options: { path: option.text('the NPZ file to write') },
  outputs: { bytes: port.number('size of the file') },
  plan: (_: unknown, { path }: { path: string }): void => checkArchivePath(path),
};

/** Reads a model, as `readBlockModel` does. */
export const blockModelReader = defineNode({
  ...reader,
  type: 'blockModelReader',
  description: 'Reads a model of block compression from a file.',
  outputs: { model: port.blockModel() },
  run: async (_, { path }) => ({ model: await readBlockModel(path) }),
});

/** Reads compressed signals, as `readCompressed` does. */
export const compressedReader = defineNode({
  ...reader,
  type: 'compressedReader',
  description: 'Reads compressed signals and their model from a file.',
  outputs: { compressed: port.compressed() },
  run: async (_, { path }) => ({ compressed: await readCompressed(path) }),
});

/** Writes a model, as `writeBlockModel` does. */
export const blockModelWriter = defineNode({
  ...writer,
  type: 'blockModelWriter',
  description: 'Writes a model of block compression to a file.',
  inputs: { model: port.blockModel() },
  run: async ({ model }, { path }) => ({ bytes: await writeBlockModel(path, model) }),
});

/** Writes compressed signals, as `writeCompressed` does. */
export const compressedWriter = defineNode({
  ...writer,
  type: 'compressedWriter',
  description: 'Writes compressed signals and their model to a file.',
  inputs: { compressed: port.compressed() },
  run: async ({ compressed }, { path }) => ({ bytes: await writeCompressed(path, compressed) }),
});
