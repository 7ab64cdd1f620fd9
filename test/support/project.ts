import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A folder, removed after the tests. With `linked`, its modules can import the built package. */
export function userFolder({ linked = true } = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sparseflow-'));
  afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
  fs.writeFileSync(path.join(folder, 'package.json'), '{ "type": "module" }');
  if (linked) {
    fs.mkdirSync(path.join(folder, 'node_modules'));
    fs.symlinkSync(ROOT, path.join(folder, 'node_modules/sparseflow'), 'junction');
    for (const name of ['rxjs', 'ml-matrix', 'zod']) {
      fs.symlinkSync(
        path.join(ROOT, 'node_modules', name),
        path.join(folder, 'node_modules', name),
        'junction',
      );
    }
  }
  return folder;
}

/** Runs a program to its end. `env` replaces the variables that it names, and undefined removes one. */
export function execute(program: string, args: string[], cwd: string, env = {}) {
  return new Promise<{ code: number; stdout: string; stderr: string }>((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 26 };
    execFile(program, args, options, (error, stdout, stderr) =>
      resolve({ code: error ? Number(error.code ?? 1) : 0, stdout, stderr }),
    );
  });
}
