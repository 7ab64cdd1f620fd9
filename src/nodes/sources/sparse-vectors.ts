import { z } from 'zod';
import { defineNode } from '../../graph/node.js';
import { option, type OptionsOf } from '../../graph/option.js';
import { requireWithinLimit } from '../../kernels/limits.js';
import { createMatrix } from '../../kernels/matrix/complex-matrix.js';
import type { RandomStream } from '../../kernels/random.js';
import { drawPlaces, roomFor } from '../../kernels/signals/places.js';
import { snap } from '../../kernels/signals/snap.js';
import { Coefficients } from '../../values/coefficients.js';
import { refuse, requireOneOf } from '../checks.js';
import { port } from '../ports.js';

const options = {
  length: option.count('entries of each vector'),
  nonZeros: option.count('entries that are not zero', { min: 0 }).optional(),
  share: option
    .number('share of non-zeros, rounded up, in place of nonZeros', { min: 0, max: 1 })
    .optional(),
  separation: option.count('least distance between two non-zeros').default(1),
  distribution: option
    .choice('of the values: standard normal if left out, or uniform from 0 to 1', [
      'normal',
      'uniform',
    ])
    .optional(),
  values: option.list('values to draw from, in place of a distribution', z.number()).optional(),
  imaginary: option.list('their imaginary parts', z.number()).optional(),
  complex: option.boolean('draw an imaginary part as the real one is drawn').optional(),
  count: option.count('number of vectors').default(1),
};

type Options = OptionsOf<typeof options>;

/** Vectors with a few non-zeros. Every set of places that keeps the separation is equally likely. */
export const sparseVectors = defineNode({
  type: 'sparseVectors',
  stage: 'source',
  description: 'Real or complex vectors with a few non-zeros at random places.',
  options,
  outputs: {
    coefficients: port.coefficients('one vector a row'),
    nonZeros: port.number('in each vector'),
    shortfall: port.number('non-zeros that the separation left no room for'),
  },
  check(options) {
    const { length, nonZeros, share, count } = options;
    requireOneOf({ nonZeros, share });
    if ((nonZeros ?? 0) > length) refuse('nonZeros', nonZeros ?? 0, `at most length, ${length}`);
    requireWithinLimit('the vectors', count, isComplex(options) ? 2 * length : length);
    checkValues(options);
  },
  plan: (_inputs, { count, length }) => ({ coefficients: { count, atoms: length } }),
  *run(_inputs, options, { random, warn }) {
    const { length, share = 0, separation, count } = options;
    const wanted = options.nonZeros ?? Math.ceil(snap(share * length));
    const nonZeros = Math.min(wanted, roomFor(length, separation));
    if (nonZeros < wanted) {
      warn(
        `only ${nonZeros} of the ${wanted} non-zeros fit into ${length} entries at a separation ` +
          `of ${separation}`,
      );
    }
    const vectors = createMatrix(count, length, isComplex(options));
    for (let i = 0; i < count; i++) {
      const vector = vectors.row(i);
      for (const place of drawPlaces(random, length, nonZeros, separation)) {
        const value = drawValue(options, random);
        vector.set(value, place * value.length);
      }
      yield (i + 1) / count;
    }
    return { coefficients: new Coefficients(vectors), nonZeros, shortfall: wanted - nonZeros };
  },
});

function isComplex({ complex, imaginary }: Options): boolean {
  return complex === true || imaginary !== undefined;
}

function checkValues({ values, imaginary, distribution, complex }: Options): void {
  if (values && distribution)
    refuse('distribution', distribution, 'left out when values are listed');
  if (values?.length === 0) refuse('values', 'empty', 'a list of at least one value');
  if (imaginary && imaginary.length !== values?.length) {
    const allowed = `as long as values, which has ${values?.length ?? 0}`;
    refuse('imaginary', `a list of ${imaginary.length}`, allowed);
  }
  if (imaginary && complex === false) refuse('complex', 'false', 'left out with imaginary parts');
  values?.forEach((value, i) => {
    if (value === 0 && !imaginary?.[i]) refuse(`values[${i}]`, 0, 'different from 0');
  });
}

/** One entry: its real part, and its imaginary part if it has one. */
function drawValue(options: Options, random: RandomStream): number[] {
  const { values, imaginary, distribution, complex } = options;
  if (values && imaginary) {
    const chosen = random.integer(values.length);
    return [values[chosen], imaginary[chosen]];
  }
  const drawPart = (): number => {
    if (values) return values[random.integer(values.length)];
    return distribution === 'uniform' ? 1 - random.uniform() : random.normal();
  };
  return complex ? [drawPart(), drawPart()] : [drawPart()];
}
