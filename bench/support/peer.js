import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** OpenBLAS falls back to old kernels on processors newer than itself, so name the best ones. */
function bestKernels() {
  const flags = fs.existsSync('/proc/cpuinfo') ? fs.readFileSync('/proc/cpuinfo', 'utf8') : '';
  if (/\bavx512vl\b/.test(flags)) return { OPENBLAS_CORETYPE: 'SkylakeX' };
  return /\bavx2\b/.test(flags) ? { OPENBLAS_CORETYPE: 'Haswell' } : {};
}

/**
 * Runs a Python script of this folder on one thread and returns the JSON that it prints.
 * Its first argument is a folder that holds `arrays` as raw float64 files.
 */
export function runPeer(script, arrays, ...args) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sparseflow-bench-'));
  try {
    for (const [name, data] of Object.entries(arrays))
      fs.writeFileSync(path.join(folder, name), data);
    const file = fileURLToPath(new URL(`../${script}`, import.meta.url));
    const env = {
      ...bestKernels(),
      ...process.env,
      OPENBLAS_NUM_THREADS: '1',
      OMP_NUM_THREADS: '1',
    };
    const argv = ['-B', file, folder, ...args.map(String)];
    return JSON.parse(execFileSync('/usr/bin/python3', argv, { env, encoding: 'utf8' }));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
