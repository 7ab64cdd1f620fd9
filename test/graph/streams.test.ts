import {
  firstValueFrom,
  lastValueFrom,
  Observable,
  of,
  range,
  take,
  throwError,
  toArray,
} from 'rxjs';
import { defineNode, Graph, port, streamSource } from 'sparseflow';
import { describe, expect, it, vi } from 'vitest';
import { Heap } from '../../src/kernels/wasm/heap.js';
import { stepsWithWorkspace } from '../../src/kernels/wasm/workspace.js';
import { QUIET } from '../support/numbers.js';
import { sleep, slowCopy, testNodes } from './support.js';

function streamed(source, options = {}) {
  const graph = new Graph(QUIET);
  const input = graph.add('input', streamSource(port.number(), source, options));
  return { graph, input, output: graph.add('copy', slowCopy(), input).value };
}

function endless() {
  const state = { made: 0, closed: false };
  function* numbers() {
    try {
      for (;;) yield state.made++;
    } finally {
      state.closed = true;
    }
  }
  return { state, numbers };
}

describe('streams', () => {
  it.each([
    ['a list', [1, 2, 3]],
    ['a synchronous observable', of(1, 2, 3)],
    [
      'an async generator',
      async function* () {
        yield* [1, 2, 3];
      },
    ],
  ])('give a diamond with a slow branch the values of one tick, from %s', async (_name, source) => {
    const { calls, scale, pair } = testNodes();
    const { graph, input, output } = streamed(source);
    const fast = graph.add('fast', scale({ gain: 10 }), input);
    const join = graph.add('join', pair(), { left: output, right: fast.value });
    expect(await lastValueFrom(graph.stream(join.text).pipe(toArray()))).toEqual([
      '1 10',
      '2 20',
      '3 30',
    ]);
    expect(calls.filter((call) => call === 'pair')).toHaveLength(3);
  });

  it('subscribe once for all consumers, and compute fixed inputs once', async () => {
    const { calls, number, pair } = testNodes();
    let subscriptions = 0;
    const { graph, input } = streamed(
      new Observable((observer) => (subscriptions++, of(1, 2).subscribe(observer))),
    );
    const join = graph.add('join', pair(), {
      left: input.value,
      right: graph.add('fixed', number()).value,
    });
    const result = await graph.run();
    expect([result.get(join.text), result.ticks, subscriptions]).toEqual(['2 1', 2, 1]);
    expect(calls).toEqual(['number', 'pair', 'pair']);
  });

  it('pull no faster than the slowest node, and stop on unsubscribing', async () => {
    const { state, numbers } = endless();
    const { graph, output } = streamed(numbers);
    const leads = [];
    graph.observe(output).subscribe((value) => leads.push(state.made - value));
    await lastValueFrom(graph.stream(output).pipe(take(20)));
    await vi.waitFor(() => expect(state.closed).toBe(true));
    expect(state.made).toBe(20);
    expect(new Set(leads)).toEqual(new Set([1]));
  });

  it('fail clearly, and stop the source, when a push source overflows its buffer', async () => {
    const { graph } = streamed(range(0, 1e12), { buffer: 8 });
    await expect(graph.run()).rejects.toThrow(/node "input".*buffer of 8 is full; raise "buffer"/);
  });

  it('name the source that fails, ends empty or is used up', async () => {
    await expect(streamed(throwError(() => new Error('unplugged'))).graph.run()).rejects.toThrow(
      /"input".*unplugged/,
    );
    await expect(streamed(['one']).graph.run()).rejects.toThrow(/"input".*"one" is not a number/);
    const { graph, output } = streamed([].values());
    const result = await graph.run();
    expect(() => result.get(output)).toThrow(/stream was empty/);
    await expect(graph.run()).rejects.toThrow(/used up this iterator/);
  });
});

describe('cancelling', () => {
  function spinning() {
    const graph = new Graph(QUIET);
    const spin = defineNode({
      type: 'spin',
      outputs: { value: port.number() },
      run: () =>
        stepsWithWorkspace(function* (workspace) {
          workspace.zeros(1000);
          for (;;) yield 0.5;
        }),
    });
    const { calls, scale } = testNodes();
    const { value } = graph.add('after', scale(), graph.add('spin', spin()));
    return { graph, value, calls };
  }

  it('interrupts busy work from a timer, and releases its memory', async () => {
    const { graph, calls } = spinning();
    const types = new Set();
    graph.events$.subscribe((event) =>
      types.add(event.type === 'run-finish' ? event.outcome : event.type),
    );
    await expect(graph.run({ signal: AbortSignal.timeout(10) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    expect([Heap.bytesInUse, calls]).toEqual([0, []]);
    expect([...types]).toEqual(['run-start', 'start', 'progress', 'cancelled']);
  });

  it('does the same on unsubscribing', async () => {
    const { graph, value } = spinning();
    const subscription = graph.stream(value).subscribe();
    await sleep(5);
    expect(Heap.bytesInUse).toBeGreaterThan(0);
    subscription.unsubscribe();
    await vi.waitFor(() => expect(Heap.bytesInUse).toBe(0));
  });

  it('does not wait for a silent source or for a node that never returns', async () => {
    let isClosed = false;
    const { graph } = streamed(new Observable(() => () => (isClosed = true)));
    await expect(graph.run({ signal: AbortSignal.timeout(5) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    expect(isClosed).toBe(true);
    const stuck = new Graph(QUIET);
    stuck.add(
      'stuck',
      defineNode({ type: 'stuck', outputs: {}, run: () => new Promise(() => {}) })(),
    );
    await expect(stuck.run({ signal: AbortSignal.timeout(5) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
  });

  it('starts nothing once aborted, and leaves the graph usable', async () => {
    const { calls, number } = testNodes();
    const graph = new Graph(QUIET);
    const { value } = graph.add('source', number());
    await expect(graph.run({ signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect(calls).toEqual([]);
    expect(await firstValueFrom(graph.stream(value))).toBe(1);
  });
});
