import { z } from 'zod';
import { option, type OptionsOf } from '../../graph/option.js';
import { InputError } from '../../kernels/errors.js';
import { requireWithinLimit } from '../../kernels/limits.js';
import { roundSetting, snap, tidy } from '../../kernels/signals/snap.js';
import { refuse, requireMultiple } from '../checks.js';

const PHASE = { above: -180, max: 180, unit: '°' };

const orDrawn = (value: z.ZodNumber, allowed: string): z.ZodType<number | null, number | null> =>
  z.union([value, z.nan(), z.null()]).meta({ allowed: `${allowed}, or NaN or null to draw it` });

export const multitoneOptions = {
  duration: option.positive('length of each signal', { unit: 's' }),
  sampleRate: option.positive('rate at which the signals are represented', { unit: 'Hz' }),
  resolution: option.positive('spacing of the allowed frequencies', { unit: 'Hz' }),
  minFrequency: option.positive('lowest frequency', { unit: 'Hz', unset: 'resolution' }).optional(),
  maxFrequency: option
    .positive('highest frequency', { unit: 'Hz', unset: '0.4 × sampleRate' })
    .optional(),
  frequencies: option
    .list('frequencies of the listed tones', orDrawn(z.number().positive(), 'above 0'), {
      unit: 'Hz',
    })
    .optional(),
  amplitudes: option.list('their amplitudes', orDrawn(z.number().positive(), 'above 0')).optional(),
  phases: option
    .list('their phases', orDrawn(z.number().gt(-180).max(180), 'above -180 and at most 180'), {
      unit: '°',
    })
    .optional(),
  tones: option.count('further, fully random tones', { min: 0 }).default(0),
  minAmplitude: option.positive('lowest drawn amplitude').default(0.1),
  amplitudeStep: option.positive('step between drawn amplitudes').default(0.1),
  maxAmplitude: option.positive('highest drawn amplitude').default(1),
  minPhase: option.number('lowest drawn phase', PHASE).default(-179),
  phaseStep: option.positive('step between drawn phases', { unit: '°' }).default(1),
  maxPhase: option.number('highest drawn phase', PHASE).default(180),
  power: option.positive('mean square of the clean signal', { unset: 'as drawn' }).optional(),
  snrDb: option
    .number('signal-to-noise ratio', { unit: 'dB', min: -1000, unset: 'no noise' })
    .optional(),
  count: option.count('number of signals').default(1),
};

export type MultitoneOptions = OptionsOf<typeof multitoneOptions>;

/** The options as whole numbers. Frequencies are in steps of the resolution. */
export interface MultitonePlan {
  readonly samples: number;
  readonly binsPerStep: number;
  readonly lowest: number;
  readonly highest: number;
  /** One for each tone, listed ones first; undefined where it is drawn. */
  readonly steps: readonly (number | undefined)[];
}

export function given(
  list: readonly (number | null)[] | undefined,
  index: number,
): number | undefined {
  const value = list?.[index] ?? NaN;
  return Number.isNaN(value) ? undefined : value;
}

/** Checks the options against each other. */
export function planMultitone(options: MultitoneOptions): MultitonePlan {
  const { duration, sampleRate, resolution, frequencies = [], tones } = options;
  const samples = roundSetting(duration * sampleRate);
  if (samples < 3)
    refuse('duration', `${duration} s`, `at least 3 samples, ${tidy(3 / sampleRate)} s`);
  requireWithinLimit('the signals', options.count, samples);
  const binsPerStep = requireMultiple('resolution', resolution, sampleRate / samples, '1/duration');
  const { lowest, highest } = planBand(options, samples / (2 * binsPerStep));
  requireOrdered(options, 'minAmplitude', 'maxAmplitude');
  requireOrdered(options, 'minPhase', 'maxPhase');
  for (const name of ['amplitudes', 'phases'] as const) {
    const length = options[name]?.length ?? frequencies.length;
    if (length !== frequencies.length) {
      refuse(
        name,
        `a list of ${length}`,
        `as long as frequencies, which has ${frequencies.length}`,
      );
    }
  }

  const band = `${tidy(lowest * resolution)} to ${tidy(highest * resolution)} Hz`;
  const seen = new Set<number>();
  const listed = frequencies.map((_, i) => {
    const hertz = given(frequencies, i);
    if (hertz === undefined) return undefined;
    const name = `frequencies[${i}]`;
    const step = requireMultiple(name, hertz, resolution, 'resolution');
    if (step < lowest || step > highest) refuse(name, `${hertz} Hz`, `from ${band}`);
    if (seen.has(step)) refuse(name, `${hertz} Hz`, 'different from the other frequencies');
    seen.add(step);
    return step;
  });
  const room = highest - lowest + 1;
  if (listed.length + tones > room) {
    throw new InputError(
      `${listed.length} listed and ${tones} random tones do not fit: ${band} holds at most ${room}`,
    );
  }
  if (listed.length + tones === 0) refuse('tones', 0, 'at least 1 when no frequencies are listed');
  return {
    samples,
    binsPerStep,
    lowest,
    highest,
    steps: [...listed, ...new Array<undefined>(tones)],
  };
}

function planBand(options: MultitoneOptions, nyquist: number): { lowest: number; highest: number } {
  const { resolution, sampleRate, minFrequency = resolution, maxFrequency } = options;
  const highest =
    maxFrequency === undefined
      ? Math.floor(snap((0.4 * sampleRate) / resolution))
      : requireMultiple('maxFrequency', maxFrequency, resolution, 'resolution');
  if (highest >= nyquist) {
    refuse(
      'maxFrequency',
      `${maxFrequency} Hz`,
      `below half the sample rate, ${sampleRate / 2} Hz`,
    );
  }
  if (highest < 1) refuse('resolution', `${resolution} Hz`, `at most ${tidy(0.4 * sampleRate)} Hz`);
  const lowest = requireMultiple('minFrequency', minFrequency, resolution, 'resolution');
  if (lowest > highest) {
    refuse(
      'minFrequency',
      `${minFrequency} Hz`,
      `at most maxFrequency, ${tidy(highest * resolution)} Hz`,
    );
  }
  return { lowest, highest };
}

function requireOrdered<Name extends string>(
  options: Record<NoInfer<Name>, number>,
  low: Name,
  high: Name,
): void {
  if (options[low] > options[high]) refuse(low, options[low], `at most ${high}, ${options[high]}`);
}
