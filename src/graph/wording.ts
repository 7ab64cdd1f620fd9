import { distance } from 'fastest-levenshtein';

const LONGEST_SHOWN = 60;

/** A value as it appears in an error message, cut to one short line. */
export function showValue(value: unknown, depth = 0): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value));
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (!Array.isArray(value)) return 'an object';
  if (depth > 1) return '[…]';
  const items = value.slice(0, LONGEST_SHOWN).map((item) => showValue(item, depth + 1));
  return shorten(`[${items.join(', ')}]`);
}

function shorten(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

/** The known name that `name` is probably a slip for. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const typed = name.slice(0, LONGEST_SHOWN).toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(2, typed.length / 3) + 1;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const edits = distance(typed, lower);
    const cost = typed.length > 2 && lower.includes(typed) ? Math.min(edits, 2) : edits;
    if (cost < least && cost < lower.length) [nearest, least] = [candidate, cost];
  }
  return nearest;
}

/** `there is no option "lamda"; did you mean "lambda"? The options are …` */
export function unknownName(kind: string, name: string, known: readonly string[]): string {
  const nearest = nearestName(name, known);
  const hint = nearest === undefined ? '.' : `; did you mean "${nearest}"?`;
  const list = known.length > 0 ? `The ${kind}s are ${known.join(', ')}` : `There are no ${kind}s`;
  return `there is no ${kind} ${showValue(name)}${hint} ${list}`;
}
