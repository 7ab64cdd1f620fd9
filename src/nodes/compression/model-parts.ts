import type { z } from 'zod';
import { option } from '../../graph/option.js';
import type { Layout } from '../../graph/port.js';
import { MAX_SPAN } from '../../kernels/compression/blocks.js';
import { InputError } from '../../kernels/errors.js';
import { DenseMatrix } from '../../kernels/matrix/dense-matrix.js';
import type { Dictionary } from '../../values/dictionary.js';
import { refuse } from '../checks.js';
import { port } from '../ports.js';

export const phiInput = port.matrix('measurements × samples of a block');

export const kronOption = (unset: string): z.ZodOptional<z.ZodNumber> =>
  option.count('blocks that are recovered together', { unset }).optional();

/** Refuses an option that puts too many blocks together. */
export function requireSpan(name: string, blocks: number, block: number): void {
  if (blocks * block <= MAX_SPAN) return;
  const most = Math.floor(MAX_SPAN / block);
  refuse(name, blocks, `at most ${most}, since at most ${MAX_SPAN} samples are recovered together`);
}

/** The blocks that are recovered together: as many as the atoms span, if there are any. */
export function kronOf(
  block: number,
  atoms: Layout | undefined,
  kron: number | undefined,
  fallback: number,
): number {
  const spanned = atoms?.samples === undefined ? undefined : atoms.samples / block;
  if (spanned !== undefined && !Number.isInteger(spanned)) {
    throw new InputError(
      `the atoms have ${atoms?.samples} samples; they must span whole blocks of ${block}`,
    );
  }
  if (kron !== undefined && kron !== (spanned ?? kron)) {
    refuse('kron', kron, `${spanned}, the blocks that the dictionary's atoms span`);
  }
  const blocks = spanned ?? kron ?? fallback;
  requireSpan('kron', blocks, block);
  return blocks;
}

export function realAtoms(dictionary: Dictionary): DenseMatrix {
  const atoms = dictionary.toMatrix();
  if (atoms instanceof DenseMatrix) return atoms;
  throw new InputError('the dictionary is complex; block compression needs real atoms');
}
