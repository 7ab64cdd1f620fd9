import { expect, it } from 'vitest';
import { Graph } from 'sparseflow';
import { runExample } from './support/examples.js';

it('clipped-samples restores the peaks from the samples that were not clipped', async () => {
  const { lost, clippedDb, recoveredDb } = await runExample('clipped-samples');
  expect(lost).toBeGreaterThan(0.3);
  expect(clippedDb).toBeLessThan(10);
  expect(recoveredDb).toBeGreaterThan(100);
});

it('own-node works as a built-in node does: checked, seeded and saved', async () => {
  const { lossyLink, graph, lost, snrDb } = await runExample('own-node');
  expect(lost).toBeGreaterThan(15);
  expect(snrDb).toBeGreaterThan(100);
  expect(() => lossyLink({ loss: 2 })).toThrow('option loss is 2');
  const copy = await Graph.fromJSON(JSON.parse(JSON.stringify(graph))).run({ verbose: false });
  expect(copy.outputs.link.lost).toBe(lost);
});
