import type { Layout } from '../graph/port.js';
import { InputError } from '../kernels/errors.js';
import { isWhole, snap, tidy } from '../kernels/signals/snap.js';

/** The usual form of a refusal: the option, its value, and what is allowed. */
export function refuse(name: string, value: number | string, allowed: string): never {
  const shown = typeof value === 'number' ? tidy(value) : value;
  throw new InputError(`option ${name} is ${shown}; it must be ${allowed}`);
}

/** Refuses a frequency off the grid of `step`, and returns its place on that grid. */
export function requireMultiple(
  name: string,
  hertz: number,
  step: number,
  stepName: string,
): number {
  if (!isWhole(hertz / step)) {
    refuse(name, `${tidy(hertz)} Hz`, `a multiple of ${stepName}, ${tidy(step)} Hz`);
  }
  return snap(hertz / step);
}

const SIZE_WORDS = {
  count: (value: number) => `${value} signals`,
  samples: (value: number) => `${value} samples`,
  atoms: (value: number) => `${value} atoms`,
  sampleRate: (value: number) => `a sample rate of ${tidy(value)} Hz`,
};

/** Refuses two inputs that differ in any of these sizes, as far as both are known. */
export function requireSame(
  sizes: readonly (keyof typeof SIZE_WORDS)[],
  inputs: Readonly<Record<string, Layout>>,
): void {
  const [[firstName, first], [secondName, second]] = Object.entries(inputs);
  for (const size of sizes) {
    const [a, b] = [first[size], second[size]];
    if (a === undefined || b === undefined || a === b) continue;
    if (size === 'sampleRate' && snap(a / b) === 1) continue;
    throw new InputError(
      `input "${firstName}" has ${SIZE_WORDS[size](a)}, but "${secondName}" has ` +
        `${SIZE_WORDS[size](b)}; they must be equal`,
    );
  }
}

/** Checks an option `atoms` that lists distinct atoms of a dictionary with `count` of them. */
export function requireAtoms(atoms: readonly number[], count = Infinity): void {
  const seen = new Set<number>();
  atoms.forEach((atom, i) => {
    if (seen.has(atom)) refuse(`atoms[${i}]`, atom, 'different from the other atoms');
    if (atom >= count)
      refuse(`atoms[${i}]`, atom, `from 0 to ${count - 1}, an atom of the dictionary`);
    seen.add(atom);
  });
}

/** Refuses unless exactly one of these options is set. */
export function requireOneOf(options: Readonly<Record<string, unknown>>): void {
  if (Object.values(options).filter((value) => value !== undefined).length === 1) return;
  throw new InputError(`give exactly one of the options ${Object.keys(options).join(' and ')}`);
}

/** Refuses options `min` and `max` that enclose nothing. */
export function requireRange({ min, max }: Readonly<Record<'min' | 'max', number>>): void {
  if (min >= max) refuse('min', min, `below max, ${tidy(max)}`);
}
