import fs from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { defineNode, Graph, option, port, Signals } from 'sparseflow';
import * as plot from 'sparseflow/plot';
import { expect, it } from 'vitest';
import { scratchFolder } from '../formats/support.js';
import { describeInChromium, recoveredTones, RUDE, RUDE_SHOWN, series } from '../report/support.js';
import { useChromium } from './support.js';

const { file } = scratchFolder();
const LONG = 'A Much Longer Name Than Any WWW Figure Has Room For, '.repeat(5);

/** Runs in the page: the texts that leave their figure or lie on another text. */
function faultyTexts() {
  return [...document.querySelectorAll('svg')].flatMap((svg) => {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll('text:not([opacity="0"])')]
      .map((text) => ({ text: text.textContent, box: text.getBoundingClientRect() }))
      .filter(({ box }) => box.width > 0);
    const overlap = (a, b) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
    const isCut = ({ left, right, top, bottom }) =>
      left < frame.left || right > frame.right || top < frame.top || bottom > frame.bottom;
    return texts.flatMap(({ text, box }, i) => [
      ...(isCut(box) ? [`"${text}" is cut`] : []),
      ...texts
        .slice(0, i)
        .filter((other) => overlap(box, other.box))
        .map((other) => `"${text}" is on "${other.text}"`),
    ]);
  });
}

function awkwardFigures() {
  const rows = (count, at) => Array.from({ length: count }, (_, k) => series(50, (i) => at(i + k)));
  const field = new Signals(
    rows(3, (i) => -1e-12 * Math.sin(i)),
    { sampleRate: 5e6, names: [LONG, '', 'c'], units: ['T', LONG, ''] },
  );
  const curves = Array.from({ length: 14 }, (_, k) => ({
    name: k ? `solver ${k}` : LONG,
    x: [1, 1e4],
    y: [1, 10 ** -k],
  }));
  const axis = { label: LONG, unit: 'Hz' };
  return [
    plot.plotOverlay(field, field, { title: LONG, label: LONG, showSnr: true }),
    plot.plotSpectrum(field, { log: true }),
    plot.plotSignals(
      new Signals(
        rows(2, (i) => -0.0101 - 2e-7 * i),
        { sampleRate: 1e3, startTime: 1.7e9 },
      ),
    ),
    plot.plotSignals(rows(40, (i) => -99_000 * Math.sin(i))),
    plot.plotCurves(curves, { x: { ...axis, log: true }, y: { ...axis, log: true } }),
    plot.plotBars(
      [LONG, LONG, 'b'].map((name, i) => ({ name, value: -1234.5e-9 * i })),
      axis,
    ),
    plot.plotHeatMap(
      rows(9, (i) => -0.0101 - 2e-7 * i),
      { x: axis, y: axis, value: { label: LONG } },
    ),
    plot.plotHistogram([1e6, 1e6]),
  ];
}

describeInChromium('the HTML report', () => {
  const open = useChromium();

  it.each([1000, 360])(
    'has readable figures, no errors and no requests at %i pixels',
    async (width) => {
      const { record } = await recoveredTones();
      const figures = awkwardFigures();
      const url = pathToFileURL(file('report.html')).href;
      await plot.writeReport(file('report.html'), record, { title: LONG, figures });
      const { page, requests, errors } = await open(width);
      await page.goto(url);
      expect([requests, errors]).toEqual([[url], []]);

      // The widest font that a figure may get, whether or not this machine has it.
      for (const [name, weight] of [
        ['DejaVuSans', 'normal'],
        ['DejaVuSans-Bold', 'bold'],
      ]) {
        const font = fs.readFileSync(
          createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`),
          'base64',
        );
        await page.evaluate(
          async ([data, weight]) => {
            const bytes = Uint8Array.from(atob(data), (character) => character.charCodeAt(0));
            document.fonts.add(await new FontFace('DejaVu Sans', bytes, { weight }).load());
          },
          [font, weight],
        );
      }
      const count = await page.locator('figure').count();
      expect(count).toBeGreaterThanOrEqual(figures.length + 8);
      expect(await page.locator('figure svg:visible').count()).toBe(count);
      expect(await page.evaluate(faultyTexts)).toEqual([]);
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(
        width,
      );
    },
  );

  it('shows markup and escape codes as text, in the page and in SVG', async () => {
    const signals = new Signals([1, 3, 2], { names: [RUDE], units: [RUDE] });
    const node = defineNode({
      type: RUDE,
      stage: RUDE,
      description: RUDE,
      options: { note: option.text(RUDE) },
      outputs: { signals: port.signals(RUDE) },
      run: (_, { note }, { warn }) => (warn(note), { signals }),
    });
    const graph = new Graph({ verbose: false });
    graph.add(RUDE, node({ note: RUDE }));
    const record = plot.recordRun(graph);
    await graph.run();
    const { page, requests, errors } = await open();
    await page.setContent(await plot.toHtml(record, { title: RUDE, summary: [RUDE] }));
    expect(await page.title()).toBe(RUDE_SHOWN);
    for (const place of ['h1', 'h2', 'td', 'nav a', '.summary', '.warning', 'svg text']) {
      expect((await page.locator(place).allTextContents()).join()).toContain(RUDE_SHOWN);
    }
    expect([await page.locator('img').count(), requests, errors]).toEqual([0, [], []]);

    const curve = plot.plotCurves([{ name: RUDE, x: [1], y: [1] }], {
      title: RUDE,
      x: { label: RUDE },
    });
    const bars = plot.plotBars([{ name: RUDE, value: 1 }]);
    const shown = await page.evaluate(
      (svg) => {
        const parsed = new DOMParser().parseFromString(svg, 'image/svg+xml');
        return [...parsed.querySelectorAll('text, parsererror')].map((text) => text.textContent);
      },
      await plot.toSvg([curve, bars], { width: 2000 }),
    );
    expect(shown.filter((text) => text === RUDE_SHOWN)).toHaveLength(4);
  });
});
