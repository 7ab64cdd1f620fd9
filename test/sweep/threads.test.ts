import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { scratchFolder } from '../formats/support.js';
import { closeGate, gatedExperiment, OWN_NODES, processes, projectPath, read } from './support.js';

const { file } = scratchFolder();
const { sparseflow, start } = processes();
const gate = file('gate');
const experiment = file('experiment.json', gatedExperiment(gate));
const sweep = (out: string, ...flags: string[]) =>
  sparseflow('sweep', experiment, ...OWN_NODES, '--out', file(out), '--json', ...flags);
const entry = (path: string) => JSON.stringify(pathToFileURL(projectPath(`dist/${path}`)).href);

let expected: { trials: number; failed: number; failures: unknown[] };
beforeAll(async () => {
  expected = JSON.parse((await sweep('here.csv', '--workers', '0').ended).stdout);
});

it('gives the same table on threads, with its figure and report', async () => {
  const pictures = ['--plot', file('plot.svg'), '--report', file('report.html')];
  const { code, stdout, stderr } = await sweep('threads.csv', '--workers', '3', ...pictures).ended;
  expect(code).toBe(0);
  expect(stderr).toMatch(
    /2 points × 200 trials = 400 on 3 threads.*seed 3, trial \d+ at draw.gain = 1: .*unlucky/s,
  );
  expect(expected.failed).toBeGreaterThan(0);
  expect(JSON.parse(stdout)).toMatchObject({
    trials: 400,
    failed: expected.failed,
    failures: expected.failures,
  });
  expect(read(file('threads.csv'))).toBe(read(file('here.csv')));
  expect(read(file('plot.svg'))).toContain('draw.isLarge');
  expect(read(file('report.html'))).toMatch(/unlucky.*<svg.*95% interval/s);
});

it.each(['SIGINT', 'SIGKILL'] as const)('resumes after %s', async (signal) => {
  const out = `${signal}.csv`;
  const { held, open } = closeGate(gate, file(out));
  const first = sweep(out, '--workers', '1');
  await held();
  expect((await first.kill(signal)).code).toBe(signal);
  expect(fs.existsSync(file(out))).toBe(false);
  open();
  const { resumed } = JSON.parse((await sweep(out, '--workers', '0').ended).stdout);
  expect(resumed).toBeGreaterThan(0);
  expect(resumed).toBeLessThan(400);
  expect(read(file(out))).toBe(read(file('here.csv')));
});

it('sweeps a module with unregistered nodes on threads, and notices an edit', async () => {
  const source = (value: string) => `
    import { defineNode, Graph, port } from ${entry('index.js')};
    const value = () => ${value};
    const graph = new Graph();
    graph.add('own', defineNode({ type: 'own', outputs: { value: port.number() }, run: () => ({ value: value() }) })());
    export default { graph, trials: 5, collect: ['own.value'] };`;
  const run = (value: string, ...flags: string[]) =>
    sparseflow(
      'sweep',
      file('own.mjs', source(value)),
      '--out',
      file('own.csv'),
      '--workers',
      '1',
      ...flags,
    ).ended;
  expect((await run('7')).stdout).toMatch(/own.value +7 +7 to 7/);
  expect(await run('8')).toMatchObject({ code: 2, stderr: expect.stringContaining('has changed') });
  expect(await run('process.exit(3)', '--restart')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('a thread died'),
  });
});

it('sends a graph of built-in nodes from code to threads', async () => {
  const script = `
    import { Graph, randomMultitone, snrAnalyzer } from ${entry('index.js')};
    import { sweep } from ${entry('host/index.js')};
    const graph = new Graph({ seed: 2 });
    const tones = graph.add('tones', randomMultitone({ duration: 1, sampleRate: 64, resolution: 1, tones: 2, snrDb: 3 }));
    const snr = graph.add('snr', snrAnalyzer(), { reference: tones.signals, estimate: tones.clean });
    const experiment = { graph, grid: { 'tones.snrDb': Float64Array.of(-0, 9) }, trials: 30, collect: [snr.meanDb] };
    for (const workers of [0, undefined]) console.log(JSON.stringify((await sweep(experiment, { workers })).rows));`;
  const { stdout, stderr } = await start(process.execPath, '--input-type=module', '-e', script)
    .ended;
  const [here, threads] = stdout.split('\n');
  expect(stderr).toMatch(/in this thread.*on \d+ thread/s);
  expect(threads).toBe(here);
});
