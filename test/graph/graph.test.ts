import {
  constant,
  defineNode,
  DenseMatrix,
  Graph,
  NodeError,
  option,
  optional,
  port,
  signalSource,
} from 'sparseflow';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { QUIET } from '../support/numbers.js';
import { slowCopy, testNodes } from './support.js';

function diamond() {
  const { calls, number, scale, pair } = testNodes();
  const graph = new Graph({ seed: 1, verbose: false });
  const source = graph.add('source', number({ value: 5 }));
  const left = graph.add('left', scale({ gain: 2 }), source);
  const right = graph.add('right', scale({ gain: 3 }), source);
  const join = graph.add('join', pair(), { left: left.value, right: right.value });
  return { calls, graph, source, left, join };
}

describe('running', () => {
  it('fires each node of a diamond once, and sends values on edges in every run', async () => {
    const { calls, graph, source, join } = diamond();
    const seen = [];
    graph.observe(join.text).subscribe((text) => seen.push(text));
    expect((await graph.run()).get(join.text)).toBe('10 15');
    expect(calls).toEqual(['number', 'scale 2', 'scale 3', 'pair']);
    graph.configure(source, (options) => void (options.value = 1));
    await graph.run();
    expect(seen).toEqual(['10 15', '2 3']);
  });

  it('announces options, shapes, progress, warnings and times', async () => {
    const busy = defineNode({
      type: 'busy',
      options: { size: option.count('').default(3) },
      inputs: { signals: port.signals() },
      outputs: { vector: port.vector() },
      *run(_, { size }, { warn }) {
        yield 0.5;
        warn('careful');
        return { vector: new Float64Array(size) };
      },
    });
    const graph = new Graph(QUIET);
    graph.add('busy', busy(), {
      signals: graph.add('data', constant(port.signals(), [[1, 2]])).value,
    });
    const events = [];
    graph.events$.subscribe((event) => events.push(event));
    const result = await graph.run();
    expect(events.slice(3)).toMatchObject([
      { type: 'start', node: { id: 'busy' }, options: { size: 3 }, shapes: { signals: [1, 2] } },
      { type: 'progress', fraction: 0.5 },
      { type: 'warning', message: 'careful' },
      { type: 'finish', shapes: { vector: [3] }, cached: false, seconds: expect.any(Number) },
      { type: 'run-finish', outcome: 'finished' },
    ]);
    expect(events[0]).toMatchObject({ type: 'run-start', seed: graph.seed, seedWasChosen: true });
    expect((await graph.run()).warnings).toEqual(result.warnings);
  });

  it('names a failing node, keeps the cause, and stops there', async () => {
    const { calls, number, scale } = testNodes();
    const cause = new RangeError('too hot');
    const ports = { value: port.number() };
    const broken = defineNode({
      type: 'oven',
      inputs: ports,
      outputs: ports,
      run: () => Promise.reject(cause),
    });
    const graph = new Graph(QUIET);
    graph.add('after', scale(), graph.add('bake', broken(), graph.add('source', number())));
    const failures = [];
    graph.events$.subscribe((event) => event.type === 'failure' && failures.push(event.error));
    const error = await graph.run().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(NodeError);
    expect(error).toMatchObject({ message: 'node "bake" (oven): too hot', nodeId: 'bake', cause });
    expect(failures).toEqual([error]);
    expect(calls).toEqual(['number']);
  });

  it('checks what a node returns', () => {
    const returning = (outputs) =>
      defineNode({ type: 'odd', outputs: { value: port.number() }, run: () => outputs })();
    expect(() => returning({}).run({}, QUIET)).toThrow('odd: output "value" (number) is missing');
    expect(() => returning({ value: 'x' }).run({}, QUIET)).toThrow(/"x" is not a number/);
    expect(() => returning({ vlaue: 1 }).run({}, QUIET)).toThrow(/did you mean "value"/);
  });

  it('runs a node alone: at once, or as a promise if the node is async', async () => {
    expect(testNodes().scale().run({ value: 4 }, QUIET)).toEqual({ value: 8 });
    await expect(slowCopy().run({ value: 4 }, QUIET)).resolves.toEqual({ value: 4 });
    expect(() => (testNodes().scale() as any).run({}, QUIET)).toThrow(
      'scale: input "value" (number) is missing',
    );
  });
});

describe('configure', () => {
  it('reruns only what changed and what follows it', async () => {
    const { calls, graph, left, join } = diamond();
    const first = await graph.run();
    calls.length = 0;
    graph.configure(left, (options) => (options.gain = 2));
    graph.configure('right', (options) => (options.verbose = false));
    await graph.run();
    expect(calls).toEqual([]);
    graph.configure(left, (options) => (options.gain = 7));
    expect((await graph.run()).get(join.text)).toBe('35 15');
    expect(calls).toEqual(['scale 7', 'pair']);
    expect(first.get(join.text)).toBe('10 15');
  });

  it('keeps the old options when the new ones are refused', async () => {
    const { graph, left, join } = diamond();
    expect(() => graph.configure(left, (options) => (options.gain = -1))).toThrow(
      'node "left" (scale): option gain is -1; it must be a finite number, above 0',
    );
    expect(() => graph.configure('lfet', () => {})).toThrow(/did you mean "left"/);
    expect((await graph.run()).get(join.text)).toBe('10 15');
  });

  it('notices a write into a matrix, which reaches neither the caller nor earlier results', async () => {
    const samples = DenseMatrix.from([1, 2]);
    const graph = new Graph(QUIET);
    const source = graph.add('source', signalSource({ signals: samples }));
    samples.set(0, 1, 5);
    const before = await graph.run();
    graph.configure(source, (options) => options.signals.samples.set(0, 0, 9));
    expect([...(await graph.run()).get(source.signals).data]).toEqual([9, 2]);
    expect([...before.get(source.signals).data, ...samples.data]).toEqual([1, 2, 1, 5]);
  });
});

describe('random streams', () => {
  async function drawn(seed, ids, options = {}) {
    const graph = new Graph({ seed, verbose: false });
    for (const id of ids) graph.add(id, testNodes().draw());
    return (await graph.run(options)).outputs;
  }

  it('depend on the seed, the id and the trial, and on nothing else', async () => {
    const { a } = await drawn(1, ['a']);
    const crowded = await drawn(1, ['z', 'a']);
    expect(crowded.a).toEqual(a);
    expect(crowded.z).not.toEqual(a);
    expect((await drawn(11, ['a'])).a).not.toEqual(a);
    expect((await drawn(1, ['a'], { trial: 1 })).a).not.toEqual(a);
    expect((await drawn(2, ['a'], { seed: 1 })).a).toEqual(a);
  });

  it('rerun in a new trial only where they are used', async () => {
    const { calls, draw, number } = testNodes();
    const graph = new Graph(QUIET);
    graph.add('fixed', number());
    graph.add('random', draw());
    for (const trial of [0, 1, 1]) await graph.run({ trial });
    expect(calls).toEqual(['number', 'draw', 'draw']);
  });
});

describe('wiring', () => {
  it('names both ports of a wrong wire, and adds nothing', () => {
    const { graph, join, source } = diamond() as any;
    const node = testNodes().scale();
    const add = (wires) => () => graph.add('next', node, wires);
    expect(add({ value: join.text })).toThrow(
      /input next.value \(number\) cannot take join.text \(text\)/,
    );
    expect(add({})).toThrow(/next.value \(number\) is not wired; it could take source.value/);
    expect(add({ valeu: source.value })).toThrow(
      /source.value cannot be wired to next.valeu.*did you mean "value"/,
    );
    expect(add({ value: 3 })).toThrow(/wired to 3, not to an output/);
    expect(add(diamond().source)).toThrow(/another graph/);
    expect(() => graph.add('left', node, source)).toThrow(/already in use/);
    expect(() => graph.add('next', testNodes().scale, source)).toThrow(/call a factory/);
    expect(graph.nodes).toHaveLength(4);
  });

  it('lets an optional input stay unwired', async () => {
    const node = defineNode({
      type: 'maybe',
      inputs: { value: optional(port.number()) },
      outputs: { value: port.number() },
      run: ({ value = -1 }) => ({ value }),
    });
    const graph = new Graph(QUIET);
    const { value } = graph.add('__proto__', node());
    expect((await graph.run()).get(value)).toBe(-1);
  });
});

describe('options', () => {
  const node: any = defineNode({
    type: 'demo',
    options: z.object({
      rate: option.positive('how fast', { unit: 'Hz' }),
      mode: option.choice('how', ['a', 'b']).default('a'),
      list: option.list('which', z.number().int()).optional(),
    }),
    outputs: {},
    run: () => ({}),
  });

  it.each([
    [{}, 'option rate (how fast) is missing; it must be a finite number, above 0 (in Hz)'],
    [{ rate: NaN }, 'option rate is NaN; it must be a finite number, above 0 (in Hz)'],
    [{ rate: '3' }, 'option rate is "3"; it must be a finite number, above 0 (in Hz)'],
    [{ rate: 1, mode: 'c' }, 'option mode is "c"; it must be one of "a", "b"'],
    [
      { rate: 1, list: [1, 2.5] },
      'option list[1] is 2.5; list must be a list, each entry a whole number',
    ],
    [
      { rat: 1 },
      'there is no option "rat"; did you mean "rate"? The options are rate, mode, list, verbose',
    ],
  ])('refuses %j in one message', (options, message) => {
    expect(() => node(options)).toThrow(`demo: ${message}`);
  });

  it('are frozen copies with defaults, and take typed arrays', () => {
    const list = [1];
    expect(Object.isFrozen(node({ rate: 1, list }).options.list)).toBe(true);
    expect(Object.isFrozen(list)).toBe(false);
    expect(node({ rate: 1, list: new Int32Array([4]) }).options).toEqual({
      rate: 1,
      mode: 'a',
      list: [4],
    });
  });

  it('are checked for graphs and runs too', async () => {
    expect(() => new Graph({ sead: 1 } as any)).toThrow(/did you mean "seed"/);
    expect(() => new Graph({ seed: 0.5 })).toThrow(/seed is 0.5/);
    await expect(new Graph().run({ verbos: false } as any)).rejects.toThrow(
      /did you mean "verbose"/,
    );
  });
});
