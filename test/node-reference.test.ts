import fs from 'node:fs';
import { expect, it } from 'vitest';
import { nodeReference, PAGE } from '../scripts/node-reference.js';

it('docs/nodes.md is what `npm run docs` writes, host nodes included', async () => {
  const page = await nodeReference();
  expect(page).toMatch(/### signalReader\n\n.* Import it from `sparseflow\/host`/);
  expect(fs.readFileSync(PAGE, 'utf8')).toBe(page);
});
