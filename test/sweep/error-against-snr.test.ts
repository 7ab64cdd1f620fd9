import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { execute, ROOT, userFolder } from '../support/project.js';

const folder = userFolder();

it('the example of error against SNR ends near the noise for every solver, best with the true order', async () => {
  fs.copyFileSync('examples/error-against-snr.ts', path.join(folder, 'example.ts'));
  const tsx = path.join(ROOT, 'node_modules/tsx/dist/cli.mjs');
  const { code, stdout, stderr } = await execute(process.execPath, [tsx, 'example.ts'], folder);
  expect(code, stderr).toBe(0);
  const errors = [...stdout.matchAll(/: (\S+) at 40 dB/g)].map(([, error]) => Number(error));
  expect(errors).toHaveLength(4);
  expect(Math.max(...errors)).toBeLessThan(0.05);
  expect(errors[3]).toBe(Math.min(...errors));
  expect(fs.existsSync(path.join(folder, 'output/error-against-snr.png'))).toBe(true);
});
