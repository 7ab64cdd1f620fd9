import type { NodeParts } from '../../graph/node.js';
import { option, type OptionsOf } from '../../graph/option.js';
import { requireWithinLimit } from '../../kernels/limits.js';
import { createMatrix } from '../../kernels/matrix/complex-matrix.js';
import { isWhole, snap, tidy } from '../../kernels/signals/snap.js';
import { toneAngle } from '../../kernels/signals/tones.js';
import { Dictionary } from '../../values/dictionary.js';
import { refuse, requireMultiple } from '../checks.js';
import { port } from '../ports.js';

export const tonePairOptions = {
  duration: option.positive('length of each atom', { unit: 's' }),
  sampleRate: option.positive('rate at which the atoms are represented', { unit: 'Hz' }),
  startTime: option.number('time of the first sample', { unit: 's' }).default(0),
  spacing: option.positive('spacing of the tones', { unit: 'Hz' }),
  tones: option.count('number of tones; each has two atoms'),
  firstFrequency: option.positive('lowest tone', { unit: 'Hz', unset: 'spacing' }).optional(),
  mirrored: option.boolean('put the second half of the atoms in reverse order').default(false),
};

type Options = OptionsOf<typeof tonePairOptions>;

const outputs = {
  dictionary: port.dictionary('samples × atoms'),
  topFrequency: port.number('highest tone', 'Hz'),
  endTime: port.number('end of the atoms', 's'),
};

/** A dictionary with two atoms a tone: ½e^(±j2πft) if `complex`, or else cos(2πft) and sin(2πft). */
export function tonePairParts(
  complex: boolean,
): NodeParts<Options, Record<never, never>, typeof outputs> {
  return {
    stage: 'dictionary',
    inputs: {},
    outputs,
    check: (options) => void measure(options, complex),
    plan: (_inputs, options) => {
      const { tones, sampleRate, startTime } = options;
      const { samples } = measure(options, complex);
      return { dictionary: { samples, atoms: 2 * tones, sampleRate, startTime } };
    },
    run: (_inputs, options, { warn }) => {
      const { tones, sampleRate, startTime, spacing, duration } = options;
      const { samples, firstSample, firstStep } = measure(options, complex);
      const partnerOf = (k: number): number => (options.mirrored ? 2 * tones - 1 - k : tones + k);
      const frequencies = new Float64Array(2 * tones);
      const conjugates = new Int32Array(2 * tones);
      for (let k = 0; k < tones; k++) {
        frequencies[k] = (firstStep + k) * spacing;
        frequencies[partnerOf(k)] = complex ? -frequencies[k] : frequencies[k];
        conjugates[k] = partnerOf(k);
        conjugates[partnerOf(k)] = k;
      }

      const atoms = createMatrix(samples, 2 * tones, complex);
      for (let i = 0; i < samples; i++) {
        const row = atoms.row(i);
        for (let k = 0; k < tones; k++) {
          const angle = toneAngle(frequencies[k], firstSample + i, sampleRate);
          const partner = conjugates[k];
          if (complex) {
            row[2 * k] = row[2 * partner] = Math.cos(angle) / 2;
            row[2 * k + 1] = Math.sin(angle) / 2;
            row[2 * partner + 1] = -row[2 * k + 1];
          } else {
            row[k] = Math.cos(angle);
            row[partner] = Math.sin(angle);
          }
        }
      }
      const topFrequency = frequencies[tones - 1];
      warnOfAliasing(topFrequency, sampleRate, warn);
      const info = {
        frequencies,
        sampleRate,
        startTime,
        conjugates: complex ? conjugates : undefined,
      };
      return {
        dictionary: new Dictionary(atoms, info),
        topFrequency,
        endTime: startTime + duration,
      };
    },
  };
}

export function warnOfAliasing(
  top: number,
  sampleRate: number,
  warn: (message: string) => void,
): void {
  if (snap((2 * top) / sampleRate) < 1) return;
  warn(
    `the highest tone, ${tidy(top)} Hz, is not below half the sample rate, ` +
      `${tidy(sampleRate / 2)} Hz, so some atoms are aliases`,
  );
}

function measure(
  options: Options,
  complex: boolean,
): Record<'samples' | 'firstSample' | 'firstStep', number> {
  const { sampleRate, spacing, firstFrequency = spacing } = options;
  const inSamples = (name: 'duration' | 'startTime'): number => {
    const count = options[name] * sampleRate;
    if (isWhole(count)) return snap(count);
    return refuse(
      name,
      `${options[name]} s`,
      `a multiple of the sample period, ${tidy(1 / sampleRate)} s`,
    );
  };
  const samples = inSamples('duration');
  requireWithinLimit('the dictionary', samples, (complex ? 4 : 2) * options.tones);
  const firstStep = requireMultiple('firstFrequency', firstFrequency, spacing, 'spacing');
  return { samples, firstSample: inSamples('startTime'), firstStep };
}
