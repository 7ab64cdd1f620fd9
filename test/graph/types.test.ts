import fs from 'node:fs';
import ts from 'typescript';
import { expect, it } from 'vitest';

it('the built types reject wrong wires and options, and accept the examples', () => {
  const examples = fs.readdirSync('examples').filter((name) => name.endsWith('.ts'));
  const program = ts.createProgram(
    ['test/fixtures/wiring.ts', ...examples.map((name) => `examples/${name}`)],
    {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      types: ['node'],
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2023,
    },
  );
  const errors = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file ? file.getLineAndCharacterOfPosition(start).line + 1 : 0;
    return `${file?.fileName}:${line}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
  });
  expect(errors).toEqual([]);
});
