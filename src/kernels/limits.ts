import { InputError } from './errors.js';

/** The most float64 numbers in one matrix: 2²⁹, which is 4 GiB. */
export const MAX_ENTRIES = 2 ** 29;

/** Refuses a shape past the limit. Call it before allocating. */
export function requireWithinLimit(name: string, rows: number, columns: number): void {
  if (rows * columns > MAX_ENTRIES) {
    throw new InputError(
      `${name} would hold ${rows} × ${columns} numbers; the limit is ${MAX_ENTRIES} (4 GiB)`,
    );
  }
}
