import { blockDecoder, blockEncoder, blockMatrix, Signals } from 'sparseflow';
import { stream } from '../support/numbers.js';

export const SEEDED = { verbose: false, seed: 1 };

export const phiOf = (options = {}) => blockMatrix(options).run({}, SEEDED).phi;

export const encode = (signals, model, options = {}) =>
  blockEncoder(options).run({ signals, model }, SEEDED);

export const decode = (compressed) => blockDecoder().run({ compressed }, SEEDED).signals;

export const roundTrip = (signals, model) => decode(encode(signals, model).compressed).data;

/** Sharp beats and slow waves at an uneven pace, on a drifting baseline with a little noise. */
export function beats(length: number, seed: number | string = 1): Float64Array {
  const random = stream(`beats ${seed}`);
  const signal = random.normals(length).map((noise, i) => 0.004 * noise + 0.2 * Math.sin(i / 700));
  const bump = (t, centre, width) => Math.exp(-(((t - centre) / width) ** 2));
  for (let at = 20; at < length; at += 110 + 30 * random.uniform()) {
    for (let i = Math.ceil(at - 20); i < Math.min(length, at + 80); i++) {
      signal[i] += bump(i, at, 2.2) - 0.4 * bump(i, at + 4, 2) + 0.2 * bump(i, at + 40, 10);
    }
  }
  return signal;
}

/** What the stored fixtures were made from. */
export function fixtureSignals(): Signals {
  const rows = [beats(403, 'first'), beats(403, 'second').map((value) => 500 + 80 * value)];
  rows[1].fill(NaN, 350, 354);
  const info = { sampleRate: 125, startTime: 2, names: ['a', 'b'], units: ['mV', 'µV'] };
  return new Signals(rows, info);
}
