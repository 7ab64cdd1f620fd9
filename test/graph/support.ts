import { defineNode, option, port } from 'sparseflow';

/** Small nodes for testing the graph. `calls` lists the firings. */
export function testNodes() {
  const calls: string[] = [];
  const number = defineNode({
    type: 'number',
    options: { value: option.number('the number').default(1) },
    outputs: { value: port.number() },
    run: (_, { value }) => (calls.push('number'), { value }),
  });
  const scale = defineNode({
    type: 'scale',
    options: { gain: option.positive('factor').default(2) },
    inputs: { value: port.number() },
    outputs: { value: port.number() },
    run: ({ value }, { gain }) => (calls.push(`scale ${gain}`), { value: gain * value }),
  });
  const pair = defineNode({
    type: 'pair',
    inputs: { left: port.number(), right: port.number() },
    outputs: { text: port.text() },
    run: ({ left, right }) => (calls.push('pair'), { text: `${left} ${right}` }),
  });
  const draw = defineNode({
    type: 'draw',
    outputs: { value: port.number() },
    run: (_, __, { random }) => (calls.push('draw'), { value: random.uniform() }),
  });
  return { calls, number, scale, pair, draw };
}

export const sleep = (milliseconds = 0) =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

export const slowCopy = defineNode({
  type: 'slowCopy',
  inputs: { value: port.number() },
  outputs: { value: port.number() },
  run: async (inputs) => (await sleep(1), inputs),
});
