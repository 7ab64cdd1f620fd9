import fs from 'node:fs';
import {
  Graph,
  randomMultitone,
  registerNodes,
  Signals,
  signalSource,
  snrAnalyzer,
} from 'sparseflow';
import { describe, expect, it } from 'vitest';
import { QUIET } from '../support/numbers.js';
import { testNodes } from './support.js';

const stored = () => JSON.parse(fs.readFileSync('test/fixtures/graph-version-1.json', 'utf8'));

describe('graphs as JSON', () => {
  it('come back with the same results, NaN, data and a chosen seed included', async () => {
    const graph = new Graph();
    const options = { duration: 3, sampleRate: 1, resolution: 1 / 3, frequencies: [NaN], snrDb: 3 };
    const tones = graph.add('my.tones', randomMultitone(options));
    const signals = new Signals([[1, NaN, -2]], { sampleRate: 1, names: ['lead'], units: ['mV'] });
    const data = graph.add('data', signalSource({ signals }));
    graph.add('score', snrAnalyzer({ skipMissing: true }), {
      reference: data.signals,
      estimate: tones.signals,
    });
    const copy = Graph.fromJSON(JSON.stringify(graph));
    const [before, after] = [await graph.run(QUIET), await copy.run(QUIET)];
    expect(after.outputs).toEqual(before.outputs);
    expect(after.get(copy.output('data.signals'))).toEqual(signals);
    expect(copy.toJSON()).toEqual(graph.toJSON());
  });

  it('opens a stored version 1 file, with its nodes in any order', async () => {
    const json = stored();
    json.nodes.reverse();
    const { tones, score } = (await Graph.fromJSON(json).run(QUIET)).outputs as any;
    expect(tones.cleanPower[0]).toBeCloseTo(4, 12);
    expect(score.meanDb).toBe(Infinity);
  });

  it('names the line of a syntax error', () => {
    expect(() => Graph.fromJSON('{\n"seed": 1,\n}')).toThrow(/not valid JSON: .* at line 3$/);
  });

  it('holds custom nodes once they are registered', async () => {
    const { number } = testNodes();
    const graph = new Graph();
    graph.add('mine', number({ value: 4 }));
    expect(() => graph.toJSON()).toThrow(/"mine".*not registered/);
    registerNodes(number);
    expect((await Graph.fromJSON(graph.toJSON()).run(QUIET)).outputs).toEqual({
      mine: { value: 4 },
    });
    expect(() => registerNodes(testNodes().number)).toThrow(/already registered/);
  });

  it.each([
    [(json) => (json.version = 2), /format version 2.*reads version 1; update/],
    [(json) => delete json.format, /not a graph/],
    [(json) => (json.nodes[0].type = 'randomMultiton'), /"tones".*did you mean "randomMultitone"/],
    [(json) => (json.nodes[0].options.power = -1), /"tones".*power is -1/],
    [(json) => (json.nodes[1].inputs.estimate = 'tones.signal'), /"score".*did you mean "signals"/],
    [(json) => (json.nodes[1].inputs.estimate = 'score.meanDb'), /cycle/],
    [(json) => (json.nodes[1].input = {}), /nodes\[1\].*"input"/],
  ])('refuses a damaged file (%#)', (damage, message) => {
    const json = stored();
    damage(json);
    expect(() => Graph.fromJSON(json)).toThrow(message);
  });
});
