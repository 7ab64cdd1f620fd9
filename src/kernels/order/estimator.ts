import { InputError } from '../errors.js';
import { readVector } from '../matrix/checks.js';
import {
  isComplex,
  partsOf,
  toMatrix,
  type AnyMatrix,
  type AnyMatrixLike,
} from '../matrix/complex-matrix.js';
import { ComplexVector, type AnyVectorLike } from '../matrix/complex-vector.js';
import { rowsOf } from '../matrix/pick.js';
import { RandomStream } from '../random.js';
import { runToEnd, type Steps } from '../steps.js';
import { planFolding } from './folding.js';
import { kroneckerMatrix } from './kronecker-design.js';
import { estimateByMoments, momentMatrix } from './moments.js';
import { readOrderOptions, type OrderOptions } from './options.js';
import { RankTest } from './rank-test.js';
import { trainThresholds } from './training.js';

const MOST_REMEMBERED = 256;
/** Thresholds by design, so that a process trains each only once. */
const remembered = new Map<string, Float64Array>();

/** Finds the number of non-zeros of x from `matrix`·x + noise, without recovering x. */
export class OrderEstimator {
  /** What x must be measured with. */
  readonly matrix: AnyMatrix;
  /** The highest order that can be found. A rank method takes a higher one for noise. */
  readonly maxOrder: number;
  /** Empty for a moment method. */
  readonly thresholds: Float64Array;
  readonly #decide: (observed: Float64Array) => number;

  /** @internal */
  constructor(
    matrix: AnyMatrix,
    thresholds: Float64Array,
    decide: (observed: Float64Array) => number,
  ) {
    this.matrix = matrix;
    this.maxOrder = thresholds.length || matrix.columns;
    this.thresholds = thresholds;
    this.#decide = decide;
  }

  /** The order of one measurement. */
  estimate(observed: AnyVectorLike): number {
    const complex = partsOf(this.matrix) === 2;
    if (complex && !isComplex(observed)) {
      throw new InputError(
        'the measurement is real; the thresholds of a complex matrix need complex data',
      );
    }
    return this.#decide(readVector('the measurement', observed, this.matrix.rows, complex));
  }

  /** The order of each row. */
  estimateEach(observed: AnyMatrixLike): Float64Array {
    const matrix = toMatrix(observed, 'the measurements');
    const orders = rowsOf(matrix).map((row) =>
      this.estimate(partsOf(matrix) === 2 ? new ComplexVector(row) : row),
    );
    return Float64Array.from(orders);
  }
}

/** Designs a measurement matrix and trains its thresholds. The same options give the same design. */
export function designOrderEstimator(options: OrderOptions): OrderEstimator {
  return runToEnd(designSteps(options));
}

export function* designSteps(options: OrderOptions): Steps<OrderEstimator> {
  const design = readOrderOptions(options);
  const random = new RandomStream('order design', design.seed);
  if ('gamma' in design) {
    const { method } = design;
    const decide = (observed: Float64Array): number => estimateByMoments(method, design, observed);
    return new OrderEstimator(momentMatrix(method, design, random), new Float64Array(), decide);
  }
  const { method, measurements, shift, complex, training } = design;
  const matrix = kroneckerMatrix(design, random);
  const test = new RankTest(method, planFolding(measurements, shift), complex);
  let thresholds = training;
  if (!(thresholds instanceof Float64Array)) {
    const key = JSON.stringify(design);
    thresholds = remembered.get(key) ?? (yield* trainThresholds(test, matrix, thresholds, random));
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(key, thresholds);
  }
  const own = thresholds;
  return new OrderEstimator(matrix, own.slice(), (observed) => test.decide(observed, own));
}
