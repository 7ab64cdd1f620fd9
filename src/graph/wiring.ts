import type { NodeDefinition, PlacedNode } from './definition.js';
import { GraphError, nameNode } from './errors.js';
import { isRecord } from './option-values.js';
import type { Output } from './port.js';
import { showValue, unknownName } from './wording.js';

/** Checks the wires given to `add`, for callers whose types nobody checked. */
export function checkWires(
  id: string,
  definition: NodeDefinition,
  given: unknown,
  available: ReadonlySet<Output>,
): PlacedNode['wires'] {
  const { type, inputs } = definition;
  const refuse = (reason: string): never => {
    throw new GraphError(`${nameNode({ id, type })}: ${reason}`);
  };
  if (!isRecord(given)) return refuse('the wires must be an object of outputs by input name');
  for (const [name, wire] of Object.entries(given)) {
    if (Object.hasOwn(inputs, name)) continue;
    const source = isOutput(wire) ? `${nameOutput(wire)} cannot be wired to ${id}.${name}: ` : '';
    refuse(source + unknownName('input', name, Object.keys(inputs)));
  }

  const wires: Record<string, Output> = {};
  for (const [name, port] of Object.entries(inputs)) {
    const wire = given[name];
    if (wire === undefined && port.optional) continue;
    const input = `input ${id}.${name} (${port.type.name})`;
    const fitting = (): string => {
      const fits = [...available].filter((output) => output.type.name === port.type.name);
      return fits.length > 0
        ? `it could take ${fits.map(nameOutput).join(', ')}`
        : 'no node so far has an output of that type';
    };
    if (wire === undefined) return refuse(`${input} is not wired; ${fitting()}`);
    if (!isOutput(wire)) {
      return refuse(`${input} is wired to ${showValue(wire)}, not to an output; ${fitting()}`);
    }
    if (!available.has(wire)) {
      return refuse(`${input} is wired to ${nameOutput(wire)}, which belongs to another graph`);
    }
    if (wire.type.name !== port.type.name) {
      return refuse(`${input} cannot take ${nameOutput(wire)} (${wire.type.name}); ${fitting()}`);
    }
    wires[name] = wire;
  }
  return Object.freeze(wires);
}

/** Refuses anything but an output of this graph. */
export function requireOutput(
  caller: string,
  output: unknown,
  available: ReadonlySet<Output>,
): void {
  if (!isOutput(output)) {
    const example = [...available].map(nameOutput).slice(-8).join(', ');
    throw new GraphError(`${caller}: got ${showValue(output)}, not an output such as ${example}`);
  }
  if (!available.has(output)) {
    throw new GraphError(`${caller}: ${nameOutput(output)} belongs to another graph`);
  }
}

export function nameOutput({ nodeId, name }: Pick<Output, 'nodeId' | 'name'>): string {
  return `${nodeId}.${name}`;
}

export function isOutput(value: unknown): value is Output {
  return isRecord(value) && typeof value.nodeId === 'string' && isRecord(value.type);
}
