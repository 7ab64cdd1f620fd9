import { defineNode, type Node } from './node.js';
import type { Port } from './port.js';

/** A source whose output `value` is a value that you already have. It cannot be saved as JSON. */
export function constant<Name extends string, Value, Input>(
  port: Port<Name, Value, Input>,
  value: NoInfer<Input>,
): Node<
  { verbose?: boolean },
  Record<never, never>,
  { value: Port<Name, Value, Input> },
  { value: Value }
> {
  const outputs: { value: Port } = { value: port };
  return defineNode({
    type: 'constant',
    stage: 'source',
    description: 'Gives a fixed value.',
    outputs,
    plan: () => ({ value: port.type.layout?.(port.type.accept(value)) ?? {} }),
    fingerprint: () => value,
    run: () => ({ value: value as never }),
  })() as never;
}
