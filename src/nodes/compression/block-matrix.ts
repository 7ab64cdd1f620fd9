import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { MAX_SPAN } from '../../kernels/compression/blocks.js';
import type { DenseMatrix } from '../../kernels/matrix/dense-matrix.js';
import { MEASUREMENT_KINDS, measurementOperator } from '../../kernels/sampling/measurement.js';
import { isWhole, snap } from '../../kernels/signals/snap.js';
import { indicesWhere } from '../../kernels/vector.js';
import { refuse } from '../checks.js';
import { port } from '../ports.js';

/** The Φ that measures every block: block/ratio × block. Its scale changes no recovery. */
export const blockMatrix = defineNode({
  type: 'blockMatrix',
  stage: 'acquisition',
  description: 'The matrix Φ that measures each block of a long signal.',
  options: {
    matrix: option.choice('the kind of Φ; dbbd sums neighbours', MEASUREMENT_KINDS).default('dbbd'),
    block: option.count('samples in a block', { max: MAX_SPAN }).default(16),
    ratio: option.number('samples for each measurement', { min: 1 }).default(4),
    convention: option
      .choice('scales gaussian by 1/M and scaledBinary by 0.5/√M, not by 1/√M', ['compsensepack'])
      .optional(),
  },
  outputs: { phi: port.matrix('measurements × samples of a block') },
  check({ block, ratio }) {
    if (ratio <= block && isWhole(block / ratio)) return;
    const divisors = indicesWhere(block + 1, (divisor) => block % divisor === 0);
    refuse(
      'ratio',
      ratio,
      `one that divides the block of ${block} samples: ${divisors.join(', ')}`,
    );
  },
  plan: (_inputs, { block, ratio }) => ({ phi: { rows: snap(block / ratio), columns: block } }),
  run(_inputs, { matrix, block, ratio, convention }, { random }) {
    const shape = { rows: snap(block / ratio), columns: block, convention };
    return { phi: measurementOperator(matrix, shape, random).toMatrix() as DenseMatrix };
  },
});
