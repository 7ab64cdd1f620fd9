import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';

/** A suite that needs something outside the project: skipped with a notice, but a failure in CI. */
export function describeIf(isPresent: boolean, need: string, name: string, suite: () => void) {
  if (isPresent) return void describe(name, suite);
  describe(name, () => {
    it(`needs ${need}`, (context) => {
      if (process.env.CI) throw new Error(`${need} is missing, and CI must not skip "${name}"`);
      process.stderr.write(`Skipping "${name}": ${need} is missing.\n`);
      context.skip();
    });
  });
}

/** A path inside the reference data, which lies beside the project. */
export const sharedPath = (path: string) =>
  fileURLToPath(new URL(`../../../shared/data/${path}`, import.meta.url));

export const describeShared = (name: string, suite: () => void) =>
  describeIf(fs.existsSync(sharedPath('')), '../shared/data', name, suite);
