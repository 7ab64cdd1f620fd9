import type { Layouts, PlacedNode } from './definition.js';
import { mapValues } from './option-values.js';

/**
 * Lets every node compare the predicted sizes of its inputs before any node works. `attempt` makes
 * each call, and so decides how a refusal is worded.
 */
export function planNodes(
  nodes: readonly PlacedNode[],
  attempt: (node: PlacedNode, plan: () => Layouts | void) => Layouts | void,
): void {
  const predicted = new Map<string, Layouts | void>();
  for (const node of nodes) {
    const { id, definition, options, wires } = node;
    const inputs = mapValues(definition.inputs, (_port, input) => {
      const wire = wires[input] as (typeof wires)[string] | undefined;
      return (wire && predicted.get(wire.nodeId)?.[wire.name]) ?? {};
    });
    predicted.set(
      id,
      attempt(node, () => definition.plan?.(inputs, options)),
    );
  }
}
