import { InputError, requireFinite } from '../kernels/errors.js';
import type { SignalInfo, Signals } from './signals.js';

/** How messages refer to one signal of a batch. */
export function nameSignal({ names }: SignalInfo, row: number): string {
  return names?.[row] ? `signal ${row} (${JSON.stringify(names[row])})` : `signal ${row}`;
}

/** Refuses empty signals, infinities and, unless they are allowed, missing samples. */
export function requireUsable(name: string, signals: Signals, allowMissing = false): void {
  const { rows, columns, data } = signals;
  if (data.length === 0) throw new InputError(`${name} is ${rows} × ${columns}; it has no samples`);
  const locate = (offset: number): string =>
    `sample ${offset % columns} of ${nameSignal(signals, Math.floor(offset / columns))}`;
  if (!allowMissing) return requireFinite(name, data, locate);
  const offset = Math.max(data.indexOf(Infinity), data.indexOf(-Infinity));
  if (offset >= 0) {
    throw new InputError(
      `${name} holds ${data[offset]} at ${locate(offset)}; only finite numbers and NaN are allowed`,
    );
  }
}
