import fs from 'node:fs';
import { expect, it } from 'vitest';
import { runExample } from '../support/examples.js';

it('the comparison of decoders ranks the mixture first, and writes its table', async () => {
  const { rows } = await runExample('compare-decoders');
  for (const matrix of ['dbbd', 'gaussian']) {
    const ranked = rows.filter((row) => row.matrix === matrix).sort((a, b) => b.meanDb - a.meanDb);
    expect(ranked[0].decoder).toBe('mixture');
  }
  expect(fs.readFileSync('output/compare-decoders.csv', 'utf8').trim().split('\n')).toHaveLength(
    15,
  );
});

it('the stream rebuilds every sample from a quarter as many sums', async () => {
  const { sent, totals } = await runExample('stream-ecg');
  expect([totals.samples, sent]).toEqual([43_200, 10_800]);
  expect(totals.error / totals.energy).toBeLessThan(0.01);
});
