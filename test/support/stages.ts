import { expect } from 'vitest';
import { constant, Graph, Signals, type Node, type Observations } from 'sparseflow';

/** Settings for a node that runs alone: no report, and the same numbers every time. */
export const QUIET = { verbose: false, seed: 1 };

export function expectNear(found: ArrayLike<number>, wanted: ArrayLike<number>, within = 1e-12) {
  expect(found.length).toBe(wanted.length);
  const errors = Array.from(found, (value, i) => Math.abs(value - wanted[i]));
  expect(errors.reduce((a, b) => Math.max(a, b), 0)).toBeLessThanOrEqual(within);
}

/** Signals whose samples are their own indices. */
export const ramps = (count: number, samples: number, sampleRate?: number) =>
  new Signals(
    Array.from({ length: count }, () => Array.from({ length: samples }, (_, i) => i)),
    { sampleRate },
  );

export const patternsOf = (observations: Observations) =>
  observations.values.map((_, i) => Array.from(observations.indices(i)));

export const gapsOf = (places: readonly number[]) => places.slice(1).map((p, i) => p - places[i]);

export function moments(values: ArrayLike<number>) {
  const list = Array.from(values);
  const mean = list.reduce((sum, value) => sum + value, 0) / list.length;
  const variance = list.reduce((sum, value) => sum + (value - mean) ** 2, 0) / list.length;
  return { mean, deviation: Math.sqrt(variance) };
}

/** Runs one node on the given inputs, and returns what it warned of. */
export async function warningsOf(node: Node<any, any, any, any>, inputs: object = {}) {
  const graph = new Graph({ seed: 1 });
  const wires = Object.entries(inputs).map(([name, value]) => [
    name,
    graph.add(name, constant(node.definition.inputs[name], value)).value,
  ]);
  graph.add('node', node, Object.fromEntries(wires));
  return (await graph.run({ verbose: false })).warnings.map(({ message }) => message);
}
