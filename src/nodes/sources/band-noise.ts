import { defineNode } from '../../graph/node.js';
import { option, type OptionsOf } from '../../graph/option.js';
import { requireWithinLimit } from '../../kernels/limits.js';
import { requireTransformLength } from '../../kernels/linalg/fft.js';
import { DenseMatrix } from '../../kernels/matrix/dense-matrix.js';
import { binsOf, butterworthShaper, fftShaper } from '../../kernels/signals/band-noise.js';
import { addNoise, gainToPower } from '../../kernels/signals/power.js';
import { roundSetting, snap, tidy } from '../../kernels/signals/snap.js';
import { drawFromGrid } from '../../kernels/signals/tones.js';
import { scaled } from '../../kernels/vector.js';
import { Signals } from '../../values/signals.js';
import { refuse } from '../checks.js';
import { port } from '../ports.js';
import { multitoneOptions } from './multitone-options.js';

const { duration, sampleRate, snrDb, count } = multitoneOptions;

const options = {
  duration,
  sampleRate,
  minFrequency: option.number('lower edge', { unit: 'Hz', min: 0 }).default(0),
  maxFrequency: option.positive('upper edge', { unit: 'Hz', unset: 'sampleRate / 2' }).optional(),
  bandwidth: option
    .positive('width of a band at a random place between the edges', { unit: 'Hz' })
    .optional(),
  bandStep: option
    .positive('spacing of its places', { unit: 'Hz', unset: '1 / duration' })
    .optional(),
  filter: option
    .choice('exact edges by FFT, or a Butterworth filter from rest', ['fft', 'butterworth'])
    .default('fft'),
  order: option.count('of the Butterworth prototype', { max: 100 }).default(10),
  power: option.positive('mean square of the clean signal').default(1),
  snrDb,
  count,
};

type Options = OptionsOf<typeof options>;

/** Gaussian noise in a band, at exactly the given power. Butterworth edges are −3 dB points. */
export const bandNoise = defineNode({
  type: 'bandNoise',
  stage: 'source',
  description: 'Gaussian noise in a band at a fixed or random place.',
  options,
  outputs: {
    signals: port.signals('with white noise, if snrDb is set'),
    clean: port.signals('the band alone'),
    bands: port.matrix('lower and upper edge of each signal’s band', 'Hz'),
  },
  check: planBand,
  plan(_inputs, options) {
    const { count, sampleRate } = options;
    const layout = { count, samples: planBand(options).samples, sampleRate };
    return { signals: layout, clean: layout };
  },
  *run(_inputs, options, { random }) {
    const { count, sampleRate, minFrequency, filter, order, snrDb } = options;
    const { samples, width, slack } = planBand(options);
    const { bandStep = sampleRate / samples } = options;
    const shape = filter === 'fft' ? fftShaper(samples) : butterworthShaper(samples, order);
    const clean = new DenseMatrix(count, samples);
    const noisy = snrDb === undefined ? clean : new DenseMatrix(count, samples);
    const bands = new DenseMatrix(count, 2);
    for (let i = 0; i < count; i++) {
      const low = minFrequency + drawFromGrid(random, 0, bandStep, slack);
      bands.row(i).set([low, low + width]);
      const band = { low: low / sampleRate, high: snap((2 * (low + width)) / sampleRate) / 2 };
      const noise = shape(band, random);
      const gain = gainToPower(noise, options.power);
      if (!Number.isFinite(gain)) {
        refuse('order', order, `lower, as nothing passes this filter in ${samples} samples`);
      }
      clean.row(i).set(scaled(noise, gain));
      if (snrDb !== undefined) {
        noisy.row(i).set(clean.row(i));
        addNoise(noisy.row(i), snrDb, random);
      }
      yield (i + 1) / count;
    }
    return {
      signals: new Signals(noisy, { sampleRate }),
      clean: new Signals(clean, { sampleRate }),
      bands,
    };
  },
});

/** Checks the options against each other. The band may start up to `slack` above minFrequency. */
function planBand(options: Options): Record<'samples' | 'width' | 'slack', number> {
  const { duration, sampleRate, minFrequency, maxFrequency = sampleRate / 2, bandwidth } = options;
  const samples = roundSetting(duration * sampleRate);
  if (samples < 1) refuse('duration', `${duration} s`, `at least ${tidy(1 / sampleRate)} s`);
  requireWithinLimit('the signals', options.count, samples);
  if (snap((2 * maxFrequency) / sampleRate) > 1) {
    const allowed = `at most half the sample rate, ${sampleRate / 2} Hz`;
    refuse('maxFrequency', `${maxFrequency} Hz`, allowed);
  }
  const room = maxFrequency - minFrequency;
  if (room <= 0)
    refuse('minFrequency', `${minFrequency} Hz`, `below the upper edge, ${maxFrequency} Hz`);
  const width = bandwidth ?? room;
  if (snap(width / room) > 1) {
    refuse('bandwidth', `${width} Hz`, `at most the ${tidy(room)} Hz between the edges`);
  }
  if (options.filter === 'fft') requireBins(options, samples, maxFrequency);
  return { samples, width, slack: Math.max(0, room - width) };
}

/** Refuses a band that may fall between two DFT bins. */
function requireBins(options: Options, samples: number, maxFrequency: number): void {
  const { sampleRate, minFrequency, bandwidth } = options;
  requireTransformLength(samples);
  const spacing = `the spacing of the DFT bins, ${tidy(sampleRate / samples)} Hz`;
  if (bandwidth !== undefined && snap((bandwidth * samples) / sampleRate) < 1) {
    refuse('bandwidth', `${bandwidth} Hz`, `at least ${spacing}`);
  }
  const band = { low: minFrequency / sampleRate, high: maxFrequency / sampleRate };
  const [first, last] = binsOf(band, samples);
  if (first > last) {
    const allowed = `far enough above minFrequency to take in a multiple of ${spacing}`;
    refuse('maxFrequency', `${maxFrequency} Hz`, allowed);
  }
}
