import { defineNode } from '../../graph/node.js';
import { option, type OptionsOf } from '../../graph/option.js';
import { rowsOf } from '../../kernels/matrix/pick.js';
import { applyToRows } from '../../kernels/operators/apply-to-rows.js';
import { planSampling, gridOver } from '../../kernels/sampling/grid.js';
import {
  MEASUREMENT_KINDS,
  measurementOperator,
  requireMeasurable,
  type MeasurementOptions,
} from '../../kernels/sampling/measurement.js';
import { Observations } from '../../values/observations.js';
import { requireUsable } from '../../values/signal-checks.js';
import { refuse, requireOneOf } from '../checks.js';
import { port } from '../ports.js';

const options = {
  matrix: option.choice('the kind of Φ', MEASUREMENT_KINDS).default('gaussian'),
  measurements: option.count('rows of Φ').optional(),
  keep: option.positive('rows over columns of Φ, in place of measurements', { max: 1 }).optional(),
  onesPerColumn: option.count('for sparseBinary; 12 or half the rows if left out').optional(),
  convention: option
    .choice('scales gaussian by 1/M and scaledBinary by 0.5/√M, not by 1/√M', ['compsensepack'])
    .optional(),
};

/** y = Φ·x with one Φ for the whole batch. `linearSystem` gives Φ and y as matrices. */
export const matrixSampler = defineNode({
  type: 'matrixSampler',
  stage: 'acquisition',
  description: 'Measures weighted sums of the samples, through one matrix Φ for all signals.',
  options,
  inputs: { signals: port.signals() },
  outputs: {
    observations: port.observations('the sums, with their Φ'),
    samples: port.number('measurements of each signal'),
  },
  check({ matrix, measurements, keep, onesPerColumn }) {
    requireOneOf({ measurements, keep });
    if (onesPerColumn !== undefined && matrix !== 'sparseBinary') {
      refuse('onesPerColumn', onesPerColumn, 'left out unless matrix is "sparseBinary"');
    }
  },
  plan({ signals }, options) {
    if (signals.samples) requireMeasurable(options.matrix, shapeOf(signals.samples, options));
    return { observations: signals };
  },
  run({ signals }, options, { random }) {
    requireUsable('input "signals"', signals);
    const phi = measurementOperator(options.matrix, shapeOf(signals.columns, options), random);
    const values = rowsOf(applyToRows(phi, signals));
    return { observations: new Observations(values, phi, signals.info), samples: phi.rows };
  },
});

function shapeOf(columns: number, given: OptionsOf<typeof options>): MeasurementOptions {
  const rows = given.measurements ?? planSampling(gridOver(columns, 1), given).samples;
  if (rows > columns) refuse('measurements', rows, `at most the signals' ${columns} samples`);
  return { ...given, rows, columns };
}
