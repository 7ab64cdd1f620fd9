/** A command line that cannot be carried out as typed. */
export class UsageError extends Error {
  override readonly name: string = 'UsageError';
}

/** Compared by name, since a user's module may bring its own copy of the package. */
const BAD_INPUT = ['UsageError', 'InputError', 'GraphError'];

/** 2 for bad input, and 1 for any other failure. */
export function exitCodeFor(error: unknown): 1 | 2 {
  const cause = error instanceof Error && error.name === 'NodeError' ? error.cause : error;
  return cause instanceof Error && BAD_INPUT.includes(cause.name) ? 2 : 1;
}
