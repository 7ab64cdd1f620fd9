import { GraphError } from './errors.js';

/** Deeper nesting than this can only be a cycle or a damaged file. */
export const MAX_DEPTH = 32;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return (
    isRecord(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value) as object)
  );
}

function isTypedArray(value: unknown): value is Float64Array {
  return ArrayBuffer.isView(value) && !(value instanceof DataView);
}

function hasMethod<Name extends string>(
  value: unknown,
  name: Name,
): value is Record<Name, () => unknown> {
  return isRecord(value) && typeof value[name] === 'function';
}

export function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  change: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, v]) => [name, change(v, name)]));
}

/**
 * A deep copy. immer neither drafts nor freezes typed arrays and matrices, so without it a
 * write by the caller, or inside `configure`, would change a node behind the cache's back.
 */
export function copyOptions(value: unknown, depth = 0): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (depth > MAX_DEPTH) throw new GraphError(`options nest more than ${MAX_DEPTH} levels deep`);
  if (Array.isArray(value)) return value.map((item) => copyOptions(item, depth + 1));
  if (isTypedArray(value)) return value.slice();
  if (isPlain(value)) return mapValues(value, (item) => copyOptions(item, depth + 1));
  return hasMethod(value, 'clone') ? value.clone() : value;
}

/** Whether two copies made by `copyOptions` hold the same values. */
export function sameOptions(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (isTypedArray(a) && isTypedArray(b)) {
    return a.length === b.length && a.every((item, i) => Object.is(item, b[i]));
  }
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, i) => sameOptions(item, b[i]));
  }
  if (!isRecord(a) || !isRecord(b) || a.constructor !== b.constructor) return false;
  if (!isPlain(a) && !hasMethod(a, 'clone')) return false;
  const names = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...names].every((name) => sameOptions(a[name], b[name]));
}

/** Typed arrays, matrices and lists of typed arrays as plain lists. */
export function toPlainLists(value: unknown): unknown {
  if (hasMethod(value, 'to2DArray')) return value.to2DArray();
  const plain = (item: unknown): unknown => (isTypedArray(item) ? Array.from(item) : item);
  return Array.isArray(value) ? value.map(plain) : plain(value);
}

/** Options as JSON values. NaN and infinities become `{ "$number": "NaN" }` and so on. */
export function encodeOptions(value: unknown): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : { $number: String(value) };
  if (value === null || ['string', 'boolean'].includes(typeof value)) return value;
  if (Array.isArray(value) || isTypedArray(value)) return Array.from(value, encodeOptions);
  if (hasMethod(value, 'toJSON')) return encodeOptions(value.toJSON());
  if (!isPlain(value)) throw new GraphError('an option holds a value that JSON cannot store');
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return mapValues(Object.fromEntries(entries), encodeOptions);
}

export function decodeOptions(value: unknown, depth = 0): unknown {
  if (depth > MAX_DEPTH) throw new GraphError(`options nest more than ${MAX_DEPTH} levels deep`);
  if (Array.isArray(value)) return value.map((item) => decodeOptions(item, depth + 1));
  if (!isRecord(value)) return value;
  if (['NaN', 'Infinity', '-Infinity'].includes(value.$number as string)) {
    return Number(value.$number);
  }
  return mapValues(value, (item) => decodeOptions(item, depth + 1));
}
