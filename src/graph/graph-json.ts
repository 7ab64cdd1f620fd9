import { z } from 'zod';
import type { PlacedNode } from './definition.js';
import { GraphError, messageOf, nameNode } from './errors.js';
import { encodeOptions, isRecord, mapValues } from './option-values.js';
import { registeredNodes } from './registry.js';
import { nameOutput } from './wiring.js';
import { showValue } from './wording.js';

const FORMAT = 'sparseflow-graph';
const VERSION = 1;

/** A graph as JSON. A wire is written "node.output". */
export interface GraphJson {
  format: typeof FORMAT;
  version: number;
  seed?: number | undefined;
  nodes: {
    id: string;
    type: string;
    options?: Record<string, unknown> | undefined;
    inputs?: Record<string, string> | undefined;
  }[];
}

const schema = z.strictObject({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  seed: z.number().int().optional(),
  nodes: z.array(
    z.strictObject({
      id: z.string(),
      type: z.string(),
      options: z.record(z.string(), z.unknown()).optional(),
      inputs: z.record(z.string(), z.string()).optional(),
    }),
  ),
});

/** Defaults are written out too, so the file means the same if a default ever changes. */
export function writeGraphJson(seed: number, nodes: readonly PlacedNode[]): GraphJson {
  const known = registeredNodes();
  const write = ({ id, type, definition, options, wires }: PlacedNode): GraphJson['nodes'][0] => {
    try {
      if (!known.includes(definition)) throw new GraphError('its type is not registered');
      const encoded = encodeOptions(options) as Record<string, unknown>;
      return { id, type, options: encoded, inputs: mapValues(wires, nameOutput) };
    } catch (cause) {
      const reason = messageOf(cause);
      throw new GraphError(`${nameNode({ id, type })} cannot be saved: ${reason}`, { cause });
    }
  };
  return { format: FORMAT, version: VERSION, seed, nodes: nodes.map(write) };
}

/** Checks the format, version and structure of JSON text or of its parsed value. */
export function readGraphJson(source: unknown): GraphJson {
  const json = typeof source === 'string' ? parseJsonText(source) : source;
  requireFormat(json, 'graph', FORMAT, VERSION);
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const { path, message } = parsed.error.issues[0];
  throw new GraphError(`${z.core.toDotPath(path) || 'the graph'}: ${message}`);
}

/** Refuses a stored object of another format, or of another version. `kind` is its name in words. */
export function requireFormat(
  json: unknown,
  kind: string,
  format: string,
  version: number,
): asserts json is Record<string, unknown> {
  if (!isRecord(json) || json.format !== format) {
    const article = /^[aeiou]/.test(kind) ? 'an' : 'a';
    throw new GraphError(`not ${article} ${kind}: it must be an object with "format": "${format}"`);
  }
  if (json.version !== version) {
    const isNewer = typeof json.version === 'number' && json.version > version;
    throw new GraphError(
      `the ${kind} has format version ${showValue(json.version)}, and this sparseflow reads ` +
        `version ${version}${isNewer ? '; update sparseflow to open it' : ''}`,
    );
  }
}

export function parseJsonText(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (cause) {
    const reason = messageOf(cause).replace(
      /position (\d+).*/,
      (_, offset: string) => `line ${text.slice(0, Number(offset)).split('\n').length}`,
    );
    throw new GraphError(`not valid JSON: ${reason}`, { cause });
  }
}

/** Orders nodes so that each follows those it reads from, keeping the file's order otherwise. */
export function inWiringOrder(nodes: GraphJson['nodes']): GraphJson['nodes'] {
  const ordered: GraphJson['nodes'] = [];
  const waiting = [...nodes];
  const unplaced = new Set(nodes.map(({ id }) => id));
  while (waiting.length > 0) {
    const ready = waiting.findIndex(({ inputs = {} }) =>
      Object.values(inputs).every((wire) => !unplaced.has(splitWire(wire)[0])),
    );
    if (ready < 0) throw new GraphError(`the wires of ${[...unplaced].join(', ')} form a cycle`);
    const [node] = waiting.splice(ready, 1);
    unplaced.delete(node.id);
    ordered.push(node);
  }
  return ordered;
}

/** An id may hold dots; a port's name may not. */
export function splitWire(wire: string): [nodeId: string, output: string] {
  const dot = wire.lastIndexOf('.');
  return dot < 0 ? [wire, ''] : [wire.slice(0, dot), wire.slice(dot + 1)];
}
