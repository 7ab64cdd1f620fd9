import type { NodeDefinition } from './definition.js';
import { GraphError } from './errors.js';
import { unknownName } from './wording.js';

/** A node factory of any type. */
export interface Registrable {
  readonly definition: NodeDefinition;
}

const registered = new Map<string, NodeDefinition>();

/** Lets graphs in JSON name these types of node. The built-in ones are registered already. */
export function registerNodes(...factories: readonly Registrable[]): void {
  for (const factory of factories) {
    const definition = (factory as Partial<Registrable> | undefined)?.definition;
    if (!definition) throw new GraphError('registerNodes takes factories made by defineNode');
    if ((registered.get(definition.type) ?? definition) !== definition) {
      throw new GraphError(`another node is already registered as "${definition.type}"`);
    }
    registered.set(definition.type, definition);
  }
}

export function registeredNodes(): NodeDefinition[] {
  return [...registered.values()];
}

export function findNode(type: string): NodeDefinition {
  const definition = registered.get(type);
  if (!definition) throw new GraphError(unknownName('node type', type, [...registered.keys()]));
  return definition;
}
