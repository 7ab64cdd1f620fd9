import fs from 'node:fs';
import path from 'node:path';
import { Graph } from 'sparseflow';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { execute, ROOT, userFolder } from './support/project.js';

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...fs
    .readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

describe.each(pages)('%s', (page) => {
  const text = fs.readFileSync(page, 'utf8');
  const blocks = [...text.matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(([, language, code]) => ({
    language,
    code,
  }));
  const folder = userFolder();
  fs.symlinkSync(path.join(ROOT, 'examples'), path.join(folder, 'examples'), 'junction');

  it('links only to files that exist', () => {
    const links = [...text.matchAll(/\]\((?!https?:|#)([^)#]+)[^)]*\)/g)].map(
      ([, target]) => target,
    );
    expect(links.filter((target) => !fs.existsSync(path.join(path.dirname(page), target)))).toEqual(
      [],
    );
  });

  blocks.forEach(({ language, code }, i) => {
    if (language === 'json' && JSON.parse(code).format === 'sparseflow-graph') {
      it(`runs the graph in block ${i + 1}`, async () => {
        const { outputs } = await Graph.fromJSON(code).run({ verbose: false });
        expect(Object.keys(outputs)).toHaveLength(JSON.parse(code).nodes.length);
      });
    } else if (language === 'ts' || language === 'js') {
      it(`runs the code in block ${i + 1}`, async () => {
        const compilerOptions = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2023 };
        fs.writeFileSync(
          path.join(folder, `block${i}.js`),
          ts.transpileModule(code, { compilerOptions }).outputText,
        );
        const { code: exit, stderr } = await execute(process.execPath, [`block${i}.js`], folder);
        expect(exit, stderr).toBe(0);
      });
    }
  });
});
