import { z } from 'zod';
import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import type { Grid } from '../../kernels/sampling/grid.js';
import { refuse } from '../checks.js';
import { port } from '../ports.js';
import { gridOf, gridOptions, knownGrid, takeSamples } from './sampling.js';

const index = z.number().int().min(0);

/** Samples at patterns that you supply. */
export const externalSampler = defineNode({
  type: 'externalSampler',
  stage: 'acquisition',
  description: 'Samples at patterns that you supply.',
  options: {
    patterns: option.list('one pattern of grid indices a row, counting from 0', z.array(index)),
    patternIndices: option
      .list('the pattern to use for each signal', index, { unset: 'drawn' })
      .optional(),
    ...gridOptions,
  },
  inputs: { signals: port.signals() },
  outputs: {
    observations: port.observations('the samples, with their places'),
    patternIndices: port.vector('the pattern used for each signal'),
  },
  check({ patterns, patternIndices = [] }) {
    if (patterns.length === 0) refuse('patterns', 'empty', 'a list of at least one pattern');
    const empty = patterns.findIndex(({ length }) => length === 0);
    if (empty >= 0) refuse(`patterns[${empty}]`, 'empty', 'a list of at least one index');
    patternIndices.forEach((row, i) => {
      if (row >= patterns.length)
        refuse(`patternIndices[${i}]`, row, `from 0 to ${patterns.length - 1}`);
    });
  },
  plan({ signals }, options) {
    const { length } = options.patternIndices ?? {};
    if (length !== undefined && length !== (signals.count ?? length)) {
      refuse(
        'patternIndices',
        `a list of ${length}`,
        `as long as the batch of ${signals.count} signals`,
      );
    }
    const grid = knownGrid(signals, options);
    if (grid) requireInside(options.patterns, grid, signals.samples as number);
    return { observations: signals };
  },
  run({ signals }, options, context) {
    const grid = gridOf(signals, options, context);
    requireInside(options.patterns, grid, signals.columns);
    const patterns = options.patterns.map((pattern) => new Int32Array(pattern));
    const draw = (): number => (patterns.length > 1 ? context.random.integer(patterns.length) : 0);
    const patternIndices = options.patternIndices ?? Array.from({ length: signals.rows }, draw);
    const chosen = patternIndices.map((row) => patterns[row]);
    return { observations: takeSamples(signals, chosen, grid, options), patternIndices };
  },
});

function requireInside(patterns: readonly number[][], { stride }: Grid, samples: number): void {
  const last = Math.floor((samples - 1) / stride);
  patterns.forEach((pattern, row) => {
    const at = pattern.findIndex((point) => point > last);
    if (at >= 0)
      refuse(`patterns[${row}][${at}]`, pattern[at], `from 0 to ${last}, inside the signal`);
  });
}
