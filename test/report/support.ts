import * as sparseflow from 'sparseflow';
import { recordRun } from 'sparseflow/plot';
import { describeIf } from '../support/requirements.js';
import { chromiumPath } from '../../scripts/chromium.js';

/** Markup, an entity, a terminal escape, a Vega expression and a character that XML forbids. */
export const RUDE = `</text><img src=x onerror="alert(1)">&lt;\x1b[2J'+datum.a[0]+'\uffff`;
export const RUDE_SHOWN = `</text><img src=x onerror="alert(1)">&lt;\\x1b[2J'+datum.a[0]+'\ufffd`;

export const series = (length: number, at: (i: number) => number) =>
  new Float64Array(length).map((_, i) => at(i));

export const describeInChromium = (name: string, suite: () => void) =>
  describeIf(chromiumPath !== undefined, 'chromium', name, suite);

/** The content of each text element. */
export const textsOf = (svg: string) =>
  [...svg.matchAll(/<text[^>]*>([^<]+)</g)].map(([, text]) =>
    text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
  );

/** The pieces of each line, as [x, y] in pixels. */
export const linesOf = (svg: string) =>
  [...svg.matchAll(/<g class="mark-line[^>]*><path[^>]* d="([^"]*)"/g)].map(([, path]) =>
    path
      .split('M')
      .slice(1)
      .map((piece) => piece.split('L').map((point) => point.split(',').map(parseFloat))),
  );

/** Tones that are sampled, recovered and scored, with a record of the run. */
export async function recoveredTones() {
  const graph = new sparseflow.Graph({ seed: 7, verbose: false });
  const axis = { duration: 1e-3, sampleRate: 1e6 };
  const tones = graph.add(
    'tones',
    sparseflow.randomMultitone({
      ...axis,
      maxFrequency: 40e3,
      resolution: 1e3,
      tones: 2,
      count: 20,
    }),
  );
  const { observations } = graph.add('sampler', sparseflow.angieSampler({ meanRate: 40e3 }), {
    signals: tones.signals,
  });
  const { dictionary } = graph.add(
    'idft',
    sparseflow.idftDictionary({ ...axis, spacing: 1e3, tones: 40 }),
  );
  const l1 = graph.add('l1', sparseflow.l1Reconstructor({ lambda: 0.25, debias: false }), {
    observations,
    dictionary,
  });
  graph.add('snr', sparseflow.snrAnalyzer(), { reference: tones.clean, estimate: l1.signals });
  const record = recordRun(graph);
  await graph.run();
  return { graph, record };
}
