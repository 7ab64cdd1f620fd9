import { Chalk } from 'chalk';
import { defineNode, gapFiller, Graph, knownSamples, port, Signals } from 'sparseflow';
import { plotResult, recordRun, toHtml } from 'sparseflow/plot';
import stringWidth from 'string-width';
import { describe, expect, it, vi } from 'vitest';
import { reportToConsole } from '../../src/report/console/reporter.js';
import { VERSION } from '../../src/values/about.js';
import { recoveredTones, RUDE, series } from './support.js';

function graphOf(signals: Signals) {
  const source = defineNode({
    type: 'given',
    stage: 'source',
    outputs: { signals: port.signals() },
    run: () => ({ signals }),
  });
  const graph = new Graph({ verbose: false });
  graph.add('given', source());
  return graph;
}

describe('a recorded run', () => {
  it('has the figures of its recovery as its result', async () => {
    const { record } = await recoveredTones();
    expect(plotResult(record).map(({ title }) => title)).toEqual([
      'Original and recovery (1 of 20 signals)',
      'Coefficients (1 of 20 signals)',
      'Convergence',
    ]);
  });

  it('finds the original through nodes that pass observations on', async () => {
    const graph = graphOf(new Signals([1, 3, NaN, 2, 5]));
    const relay = defineNode({
      type: 'relay',
      inputs: { observations: port.observations() },
      outputs: { observations: port.observations() },
      run: (inputs) => inputs,
    });
    const known = graph.add('known', knownSamples(), { signals: graph.output('given.signals') });
    graph.add(
      'filler',
      gapFiller({ method: 'linear' }),
      graph.add('relay', relay(), { observations: known.observations }),
    );
    const record = recordRun(graph);
    await graph.run();
    expect(plotResult(record)[0].title).toBe('Original and recovery');
  });

  it('gives a page with the seed, the version, options, wires, results and what was cached', async () => {
    const { graph, record } = await recoveredTones();
    graph.configure('snr', (options) => (options.successDb = 15));
    await graph.run();
    const text = (await toHtml(record)).replace(/<[^>]+>/g, ' ');
    for (const fact of [
      `sparseflow ${VERSION} · seed 7`,
      /maxFrequency +40 kHz/,
      /estimate +l1.signals/,
      /meanDb +[\d.]+ dB/,
      'l1Reconstructor · recovery · cached',
      /snrAnalyzer · analysis · [\d.]+ .?s/,
      'Sampling pattern',
      'Spread of snrDb',
    ]) {
      expect(text).toMatch(fact);
    }
  });

  it('shows which node failed, and which never ran', async () => {
    const node = defineNode({
      type: 'broken',
      inputs: {},
      outputs: {},
      run: () => {
        throw new Error('out of luck');
      },
    });
    const graph = new Graph({ verbose: false });
    ['first', 'second'].forEach((id) => graph.add(id, node()));
    const record = recordRun(graph);
    await expect(toHtml(record)).rejects.toThrow(/no run has ended/);
    await expect(graph.run()).rejects.toThrow();
    expect(await toHtml(record)).toMatch(/class="failure">[^<]*first[^<]*out of luck[^]*not run/);
    expect(plotResult(record)[0].title).toMatch(/^The graph/);
  });
});

describe('terminal plots', () => {
  async function printed(signals: Signals, width = 100) {
    const graph = graphOf(signals);
    let text = '';
    const write = (more) => (text += more);
    reportToConsole(graph.events$, { width, isLive: false, chalk: new Chalk({ level: 0 }), write });
    await graph.run();
    return text;
  }

  it('show a spike and a gap where they are, between labelled ends', async () => {
    const samples = series(64_000, (i) => (i === 16_500 ? 2e-12 : i > 32e3 && i < 48e3 ? NaN : 0));
    const text = await printed(new Signals(samples, { sampleRate: 1e6, units: ['T'] }));
    expect(text).toMatch(
      /2 pT ┤⠀{16}[^⠀]⠀{47}\n.*\n +0 T ┤[^⠀]{32,33}⠀{14,16}[^⠀]{16,17}\n +0 s +signals +64 ms/,
    );
  });

  it.each([[[]], [[1, 1, 1]], [[NaN, NaN]]])('are left out for %o', async (samples) => {
    expect(await printed(new Signals(samples))).not.toContain('┤');
  });

  it.each([20, 40, 100])('fit %i columns, and show names and units as text', async (width) => {
    const rows = Array.from({ length: 30 }, () => [1, 3, 2]);
    const [names, units] = [rows.map((_, i) => (i ? `c${i}` : RUDE)), rows.map(() => '\x1b[1m')];
    const text = await printed(new Signals(rows, { names, units }), width);
    expect(text).not.toContain('\x1b');
    expect(text.replace(/\s/g, '')).toContain('c7,…(30inall)');
    expect(Math.max(...text.split('\n').map((line) => stringWidth(line)))).toBeLessThanOrEqual(
      width,
    );
  });

  it('cost a muted run nothing', async () => {
    const signals = new Signals([1, 3, 2]);
    const row = vi.spyOn(signals, 'row');
    await graphOf(signals).run();
    expect(row).not.toHaveBeenCalled();
  });
});
