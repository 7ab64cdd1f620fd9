import { InputError } from '../kernels/errors.js';

const LONGEST_QUOTE = 60;
const MOST_LISTED = 20;

/** Text from a file with its control characters spelt out, so that it cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Text from a file as it appears in a message. */
export function quote(text: string): string {
  return `"${printable(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text)}"`;
}

export function listOf(items: readonly string[]): string {
  const rest = items.length - MOST_LISTED;
  return items.slice(0, MOST_LISTED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function rounded(value: number, digits = 6): number {
  return Number(value.toPrecision(digits));
}

/** Runs `work`, and puts `place` in front of what it refuses. */
export function within<Result>(place: string, work: () => Result): Result {
  const rethrow = (error: unknown): never => {
    if (!(error instanceof InputError)) throw error;
    const Kind = error.constructor as typeof InputError;
    throw new Kind(
      `${printable(place)}: ${error.message}`,
      error.cause ? { cause: error.cause } : {},
    );
  };
  try {
    const result = work();
    return result instanceof Promise ? (result.catch(rethrow) as Result) : result;
  } catch (cause) {
    return rethrow(cause);
  }
}
