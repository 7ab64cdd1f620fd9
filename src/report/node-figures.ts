import type { PlacedNode } from '../graph/definition.js';
import { InputError } from '../kernels/errors.js';
import { CATALOGUE, type Entry } from './catalogue.js';
import type { Figure } from './figures/figure.js';
import type { Tally } from './tally.js';

export interface NodeFigure {
  /** The name of the output that it shows. */
  readonly output: string;
  readonly figure: Figure;
}

/** For each entry of the catalogue, the figure of the first of a node's outputs that it suits. */
export function nodeFigures(
  node: PlacedNode,
  tally: Tally,
  entries: readonly Entry[] = CATALOGUE,
): NodeFigure[] {
  const outputs = tally.of(node).last?.outputs ?? {};
  const { stage } = node.definition;
  const input = <Value>(...kinds: readonly string[]): Value | undefined =>
    followInputs(node, kinds, tally) as Value | undefined;
  return entries.flatMap(({ kind, plot }) => {
    for (const [name, { type, unit }] of Object.entries(node.definition.outputs)) {
      if (type.name !== kind || outputs[name] === undefined) continue;
      try {
        const figure = plot(outputs[name] as never, { name, unit, stage, input });
        if (figure) return [{ output: name, figure }];
      } catch (error) {
        // A value that cannot be drawn, such as a batch of no signals, is still a result.
        if (!(error instanceof InputError)) throw error;
      }
    }
    return [];
  });
}

function followInputs(node: PlacedNode, [kind, ...rest]: readonly string[], tally: Tally): unknown {
  const wired = Object.entries(node.wires).find(
    ([name]) => node.definition.inputs[name].type.name === kind,
  );
  const source = wired && tally.nodes.get(wired[1].nodeId);
  if (!wired || !source) return undefined;
  return rest.length > 0
    ? followInputs(source.node, rest, tally)
    : source.last?.outputs[wired[1].name];
}
