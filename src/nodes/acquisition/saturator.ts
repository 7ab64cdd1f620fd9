import { defineNode } from '../../graph/node.js';
import { option, type OptionsOf } from '../../graph/option.js';
import type { Accepted } from '../../graph/port.js';
import { DenseMatrix } from '../../kernels/matrix/dense-matrix.js';
import { selectRows } from '../../kernels/operators/compose.js';
import type { LinearOperator } from '../../kernels/operators/operator.js';
import { RowSelection, rowSelection } from '../../kernels/operators/row-selection.js';
import { gather, indicesWhere } from '../../kernels/vector.js';
import { Observations } from '../../values/observations.js';
import { requireUsable } from '../../values/signal-checks.js';
import { requireRange } from '../checks.js';
import { withValues } from '../conditioning/change.js';
import { port } from '../ports.js';

const options = {
  min: option.number('lower limit; a value on a limit is not saturated'),
  max: option.number('upper limit'),
};

type Limits = OptionsOf<typeof options>;

const outputs = {
  observations: port.observations('the values that are not saturated'),
  marks: port.matrix('−1 below min, 1 above max, 0 between, NaN where there is no value'),
  below: port.number('values below min, over all signals'),
  above: port.number('values above max'),
  saturated: port.number('share of the values that are either'),
};

/** Clips signals. Recover from `observations`, which hold only the samples that can be trusted. */
export const saturator = defineNode({
  type: 'saturator',
  stage: 'acquisition',
  description: 'Clips signals to a range, and keeps the unsaturated samples as observations.',
  options,
  inputs: { signals: port.signals() },
  outputs: { signals: port.signals('clipped to the limits'), ...outputs },
  check: requireRange,
  plan: ({ signals }) => ({ signals, observations: signals }),
  run({ signals }, limits) {
    requireUsable('input "signals"', signals, true);
    const clipped = signals.clone();
    clipped.data.set(clip(signals.data, limits));
    const marks = DenseMatrix.wrap(signals.rows, signals.columns, mark(signals.data, limits));
    const observations = dropSaturated(Observations.ofKnownSamples(signals), limits);
    return { signals: clipped, observations, ...tally(marks) };
  },
});

/** The same for a converter that saturates after the sampler. */
export const observationSaturator = defineNode({
  type: 'observationSaturator',
  stage: 'acquisition',
  description: 'Clips observations to a range, and drops the saturated ones with their rows of Φ.',
  options,
  inputs: { observations: port.observations() },
  outputs: { clipped: port.observations('all values, clipped to the limits'), ...outputs },
  check: requireRange,
  plan: ({ observations }) => ({ observations, clipped: observations }),
  run({ observations }, limits) {
    const longest = observations.values.reduce((most, { length }) => Math.max(most, length), 0);
    const marks = new DenseMatrix(observations.count, longest);
    observations.values.forEach((values, i) => marks.row(i).fill(NaN).set(mark(values, limits)));
    return {
      clipped: withValues(observations, (values) => clip(values, limits)),
      observations: dropSaturated(observations, limits),
      ...tally(marks),
    };
  },
});

function clip(values: Float64Array, { min, max }: Limits): Float64Array {
  return values.map((value) => Math.min(max, Math.max(min, value)));
}

function mark(values: Float64Array, limits: Limits): Float64Array {
  return clip(values, limits).map((clipped, i) => Math.sign(values[i] - clipped) + 0);
}

function tally(marks: DenseMatrix): Omit<Accepted<typeof outputs>, 'observations'> {
  const [below, between, above] = [-1, 0, 1].map((wanted) =>
    marks.data.reduce((count, found) => count + Number(found === wanted), 0),
  );
  return { marks, below, above, saturated: (below + above) / (below + between + above) };
}

function dropSaturated(observations: Observations, { min, max }: Limits): Observations {
  const { values, info } = observations;
  const kept = values.map((row) => indicesWhere(row.length, (j) => row[j] >= min && row[j] <= max));
  return new Observations(
    values.map((row, i) => gather(row, kept[i])),
    kept.map((rows, i) => keepRows(observations.phi(i), rows)),
    info,
  );
}

/** A Φ that loses nothing stays shared, and samples stay samples. */
function keepRows(phi: LinearOperator, rows: readonly number[]): LinearOperator {
  if (rows.length === phi.rows) return phi;
  if (!(phi instanceof RowSelection)) return selectRows(phi, rows);
  const indices = rows.map((row) => phi.indices[row]);
  return rowSelection(indices, phi.columns);
}
