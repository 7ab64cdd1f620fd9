import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { describeInChromium } from '../report/support.js';
import { runExample } from '../support/examples.js';
import { useChromium } from './support.js';

/** The tutorial as it is, except that a page cannot write its figure to a file. */
const withoutFigures = {
  name: 'without-figures',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^sparseflow\/plot$/ }, ({ path }) => ({ path, namespace: 'blank' }));
    onLoad({ filter: /./, namespace: 'blank' }, () => ({
      contents:
        'const skip = () => {}; export { skip as plotHistogram, skip as plotOverlay, skip as writeFigure };',
    }));
  },
};

const scoresOf = ({ shrunk, refitted, snr }) =>
  [shrunk, refitted].map((result) => [...result.get(snr.snrDb)]);

describeInChromium('the sparseflow entry in a browser', () => {
  const open = useChromium();

  it('runs tutorial 5.1 on WebAssembly, with the numbers of Node', async () => {
    const { outputFiles, metafile } = await build({
      stdin: {
        contents:
          "import * as tutorial from './examples/tutorial-5-1.ts'; globalThis.tutorial = tutorial;",
        resolveDir: process.cwd(),
      },
      bundle: true,
      format: 'esm',
      platform: 'browser',
      write: false,
      metafile: true,
      plugins: [withoutFigures],
    });
    expect(Object.keys(metafile.inputs).join()).not.toMatch(/vega|resvg|dist\/host/);

    const { page, errors, requests } = await open();
    await page.evaluate(`globalThis.instances = [];
      WebAssembly.Instance = class extends WebAssembly.Instance {
        constructor(...given) { super(...given); instances.push(this); }
      }; 0`);
    await page.addScriptTag({ type: 'module', content: outputFiles[0].text });
    await expect
      .poll(async () => errors.length > 0 || page.evaluate("'tutorial' in globalThis"), {
        timeout: 60_000,
      })
      .toBe(true);
    expect([errors, requests]).toEqual([[], []]);
    expect(await page.evaluate('instances.length')).toBeGreaterThan(0);

    const there = await page.evaluate(`(${scoresOf})(tutorial)`);
    const here = scoresOf(await runExample('tutorial-5-1'));
    // After the refit the error is all rounding, and engines do not round alike.
    const capped = (scores) => scores.flat().map((score) => Math.min(score, 150));
    const expected = capped(here);
    expect(expected).toHaveLength(400);
    capped(there).forEach((score, i) => expect(score).toBeCloseTo(expected[i], 9));
  });
});
