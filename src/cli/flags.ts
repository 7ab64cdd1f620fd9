import type { Flag } from './command.js';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A parser for a numeric flag. `allowed` completes "it must be …". */
export function numberWhere(
  allowed: string,
  test: (value: number) => boolean = () => true,
): (text: string) => number {
  return (text) => {
    const value = DECIMAL.test(text.trim()) ? Number(text) : NaN;
    if (Number.isFinite(value) && test(value)) return value;
    throw new Error(`it must be ${allowed}`);
  };
}

export const COMMON_FLAGS: readonly Flag[] = [
  { syntax: '--json', description: 'print one JSON object on standard output' },
  { syntax: '--quiet', description: 'print no report' },
  {
    syntax: '--seed <n>',
    description: 'fix the random draws',
    parse: numberWhere('a whole number', Number.isSafeInteger),
  },
];

/** The options of `signalReader` that every command which reads signals takes. */
export const SIGNAL_FLAGS: readonly Flag[] = [
  {
    syntax: '--channel <channel>',
    description: 'use only this channel: a name, or a number from 0',
    parse: (text) => (/^\d+$/.test(text) ? Number(text) : text),
  },
  {
    syntax: '--rate <hz>',
    description: 'the sample rate, if the file lacks it or has it wrong',
    parse: numberWhere('a number of hertz above 0', (rate) => rate > 0),
  },
];

export interface SignalFlags {
  readonly channel?: string | number;
  readonly rate?: number;
}

/** Picks the reader's options out of a command's flags. */
export function readerOptions({ channel, rate }: SignalFlags): SignalFlags {
  return { channel, rate };
}

/** Splits `name=value`. The value is read as a number or JSON if it is one, and otherwise as text. */
export function parseSetting(text: string): [name: string, value: unknown] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new Error('it must have the form name=value');
  if (DECIMAL.test(value)) return [name, Number(value)];
  try {
    return [name, JSON.parse(value)];
  } catch {
    return [name, value];
  }
}
