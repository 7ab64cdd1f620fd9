import { defineNode } from '../../graph/node.js';
import { option, type OptionsOf } from '../../graph/option.js';
import { DenseMatrix } from '../../kernels/matrix/dense-matrix.js';
import { applyToRows } from '../../kernels/operators/apply-to-rows.js';
import {
  MEASUREMENT_KINDS,
  measurementOperator,
  requireMeasurable,
} from '../../kernels/sampling/measurement.js';
import { Coefficients } from '../../values/coefficients.js';
import { port } from '../ports.js';

const options = {
  length: option.count('n, the number of unknowns'),
  delta: option.positive('measurements for each unknown, m/n', { max: 1 }),
  rho: option.positive('non-zeros for each measurement, s/m', { max: 1 }),
  matrix: option.choice('the kind of A', MEASUREMENT_KINDS).default('gaussian'),
};

/** m = δ·n and s = ρ·m, each rounded to the nearest whole number of at least 1. */
export const transitionProblem = defineNode({
  type: 'transitionProblem',
  stage: 'source',
  description: 'Draws y = A·x, with normal non-zeros, at one place of a phase diagram.',
  options,
  outputs: {
    matrix: port.anyMatrix('A'),
    observed: port.anyMatrix('y'),
    coefficients: port.coefficients('x'),
  },
  check: (options) => requireMeasurable(options.matrix, shapeOf(options)),
  plan(_inputs, options) {
    const { rows, columns } = shapeOf(options);
    return {
      matrix: { rows, columns },
      observed: { rows: 1, columns: rows },
      coefficients: { count: 1, atoms: columns },
    };
  },
  run(_inputs, options, { random }) {
    const shape = shapeOf(options);
    const operator = measurementOperator(options.matrix, shape, random);
    const x = new DenseMatrix(1, shape.columns);
    const nonZeros = Math.max(1, Math.round(options.rho * shape.rows));
    for (const place of random.sample(shape.columns, nonZeros)) x.data[place] = random.normal();
    return {
      matrix: operator.matrix ?? operator.toMatrix(),
      observed: applyToRows(operator, x),
      coefficients: new Coefficients(x),
    };
  },
});

function shapeOf({ length, delta }: OptionsOf<typeof options>): { rows: number; columns: number } {
  return { rows: Math.max(1, Math.round(delta * length)), columns: length };
}
