import { option, type OptionsOf } from '../../graph/option.js';
import type { Layout } from '../../graph/port.js';

/** What every dictionary with as many atoms as samples takes. */
export const basisOptions = {
  samples: option.count('length and number of the atoms'),
  sampleRate: option.positive('rate at which the atoms are represented', { unit: 'Hz' }).optional(),
};

export function planBasis(
  _inputs: unknown,
  { samples, sampleRate }: OptionsOf<typeof basisOptions>,
): { dictionary: Layout } {
  return { dictionary: { samples, atoms: samples, sampleRate } };
}
