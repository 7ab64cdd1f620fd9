import { solverIds } from 'sparseflow';
import { expect, it } from 'vitest';
import { runExample } from './support/examples.js';

it('the comparison runs every solver, and each comes within a few times the noise', async () => {
  const { rows } = await runExample('compare-solvers');
  expect(rows.map(({ solver }) => solver)).toEqual(solverIds());
  for (const { solver, error, stopped } of rows) {
    expect(error, solver).toBeLessThan(0.05);
    expect(stopped, solver).not.toMatch(/max-iterations|stalled/);
  }
});
