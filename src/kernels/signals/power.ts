import type { RandomStream } from '../random.js';
import { addScaled, norm } from '../vector.js';

/** The factor that gives a signal this mean square. */
export function gainToPower(signal: Float64Array, power: number): number {
  return Math.sqrt(power * signal.length) / norm(signal);
}

/** Adds white normal noise in place, scaled by its measured power so that the ratio is exact. */
export function addNoise(signal: Float64Array, snrDb: number, random: RandomStream): void {
  const noise = random.normals(signal.length);
  addScaled(signal, (norm(signal) / norm(noise)) * 10 ** (-snrDb / 20), noise);
}
