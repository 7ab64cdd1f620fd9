import { spawn, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, vi } from 'vitest';

export const projectPath = (path: string) =>
  fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const OWN_NODES = ['--import', projectPath('test/fixtures/sweep-nodes.js')];

export const until = (condition: () => unknown) =>
  vi.waitUntil(condition, { timeout: 100_000, interval: 20 });

/** Starts programs, and ends those that are left when the test file does. */
export function processes() {
  const started: { child: ChildProcess; ended: Promise<unknown> }[] = [];
  afterAll(async () => {
    started.forEach(({ child }) => child.kill('SIGKILL'));
    await Promise.all(started.map(({ ended }) => ended));
  });
  const start = (program: string, ...argv: string[]) => {
    const child = spawn(program, argv, { env: { ...process.env, COLUMNS: '1000', NO_COLOR: '1' } });
    const printed = { stdout: '', stderr: '' };
    child.stdout.on('data', (text) => (printed.stdout += text));
    child.stderr.on('data', (text) => (printed.stderr += text));
    const ended = new Promise<{ code: number | string | null } & typeof printed>((resolve) =>
      child.on('close', (code, signal) => resolve({ code: code ?? signal, ...printed })),
    );
    started.push({ child, ended });
    return { printed, ended, kill: (signal: NodeJS.Signals) => (child.kill(signal), ended) };
  };
  // Threads and workers run the built package.
  const sparseflow = (...argv: string[]) =>
    start(process.execPath, projectPath('dist/cli/main.js'), ...argv);
  return { start, sparseflow };
}

/** 2 points × 200 trials of the node in sweep-nodes.js. Only the second point waits at the gate. */
export const gatedExperiment = (gate?: string, changes: object = {}) =>
  JSON.stringify({
    format: 'sparseflow-sweep',
    version: 1,
    seed: 3,
    graph: {
      format: 'sparseflow-graph',
      version: 1,
      nodes: [{ id: 'draw', type: 'gatedDraw', options: { gate } }],
    },
    grid: { 'draw.gain': [1, 1e6] },
    trials: 200,
    collect: ['draw.value', 'draw.isLarge'],
    ...changes,
  });

/** Closes a gate. `held` waits until a trial is stuck at it and the first point is on disk. */
export function closeGate(gate: string, out: string) {
  fs.writeFileSync(gate, '');
  fs.rmSync(`${gate}.held`, { force: true });
  const isSaved = () =>
    fs.existsSync(`${out}.checkpoint`) && read(`${out}.checkpoint`).includes('values');
  return {
    held: () => until(() => fs.existsSync(`${gate}.held`) && isSaved()),
    open: () => fs.rmSync(gate),
  };
}

export const read = (file: string) => fs.readFileSync(file, 'utf8');
