import { z } from 'zod';
import { DenseMatrix } from '../../kernels/matrix/dense-matrix.js';
import {
  MAX_COMPONENTS,
  MAX_COVARIANCES,
  stepOf,
  type MixturePrior,
} from '../../kernels/mixture/prior.js';
import { damaged, type Archive } from './archive.js';
import { packCodes } from './codes.js';

/** What the settings hold of one channel's mixture. Its means and factors are codes. */
export const storedPrior = z.object({
  level: z.number(),
  scale: z.number().positive(),
  // Besides the fitted components there is the pooled one.
  components: z
    .array(z.object({ weight: z.number().positive(), step: z.number().min(1e-30).max(1e30) }))
    .min(1)
    .max(MAX_COMPONENTS + 1),
});

type StoredPrior = z.infer<typeof storedPrior>;

const codesOf = (size: number): number => size + (size * (size + 1)) / 2;

/** For each component the mean, then its Cholesky factor column by column from the diagonal down. */
export function storePrior({ level, scale, mixture }: MixturePrior): {
  stored: StoredPrior;
  codes: Uint8Array;
} {
  const size = mixture[0].mean.length;
  const components = mixture.map((one) => ({
    weight: one.weight,
    step: stepOf(one, mixture.length === 1),
  }));
  const codes = new Float64Array(mixture.length * codesOf(size));
  let at = 0;
  mixture.forEach(({ mean, lower }, k) => {
    const { step } = components[k];
    for (const entry of mean) codes[at++] = entry / step;
    for (let j = 0; j < size; j++)
      for (let i = j; i < size; i++) codes[at++] = lower.get(i, j) / step;
  });
  return { stored: { level, scale, components }, codes: packCodes(codes, 1) };
}

export function restorePrior(
  archive: Archive,
  name: string,
  { level, scale, components }: StoredPrior,
  size: number,
): MixturePrior {
  if ((components.length - 1) * size ** 2 > MAX_COVARIANCES) {
    throw damaged(name, `would hold more than ${MAX_COVARIANCES} covariances`);
  }
  const codes = archive.codes(name, components.length * codesOf(size), 1);
  let at = 0;
  const mixture = components.map(({ weight, step }) => {
    const mean = new Float64Array(size).map(() => step * codes[at++]);
    const lower = new DenseMatrix(size, size);
    for (let j = 0; j < size; j++)
      for (let i = j; i < size; i++) lower.set(i, j, step * codes[at++]);
    if (stepOf({ weight, mean, lower }, components.length === 1) !== step)
      throw damaged(name, 'does not fit its steps');
    return { weight, mean, lower };
  });
  return { level, scale, mixture };
}
