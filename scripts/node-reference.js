// Writes docs/nodes.md from the nodes' declarations. `npm run docs` runs it.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { fallbackOf, portInfo } from '../src/cli/node-help.ts';
import { registeredNodes } from '../src/graph/registry.ts';
import '../src/host/index.ts';
import * as core from '../src/index.ts';

export const PAGE = fileURLToPath(new URL('../docs/nodes.md', import.meta.url));

/** The order of an experiment. Other stages follow these. */
const STAGES = ['source', 'conditioning', 'acquisition', 'dictionary', 'recovery', 'analysis'];

const INTRODUCTION = `# Nodes

<!-- Made by \`npm run docs\` from the nodes' declarations. Edit those, not this page. -->

Every node also takes \`verbose: false\`, which mutes it in the report. An output fits any input of
the same type. \`sparseflow nodes TYPE\` prints one entry of this page.`;

const escape = (text) => text.replace(/[|*_<]/g, '\\$&');
const code = (text) => `\`${text}\``;
const withUnit = (text, unit) => escape([text, unit && `in ${unit}`].filter(Boolean).join(', '));

function table(heading, rows) {
  if (rows.length === 0) return [];
  const lines = [heading, heading.map(() => '---'), ...rows];
  return [lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')];
}

function describeNode({ type, description, options, inputs, outputs }) {
  const optionRows = options.info.map((info) => [
    code(info.name),
    withUnit(info.description, info.unit),
    escape(info.allowed),
    escape(fallbackOf(info).replace(/^default: /, '')),
  ]);
  const portRows = (role, ports) =>
    portInfo(ports).map((port) => [
      code(port.name),
      port.optional ? `optional ${role}` : role,
      port.type,
      withUnit(port.description, port.unit),
    ]);
  return [
    `### ${type}`,
    escape(description) + (type in core ? '' : ' Import it from `sparseflow/host`.'),
    ...table(['Option', 'Meaning', 'Allowed', 'Default'], optionRows),
    ...table(
      ['Port', 'Role', 'Type', 'Meaning'],
      [...portRows('input', inputs), ...portRows('output', outputs)],
    ),
  ];
}

export async function nodeReference() {
  const nodes = registeredNodes().sort((a, b) => (a.type < b.type ? -1 : 1));
  const stages = [...new Set([...STAGES, ...nodes.map(({ stage }) => stage)])].map((name) => ({
    title: name[0].toUpperCase() + name.slice(1),
    members: nodes.filter(({ stage }) => stage === name),
  }));
  const link = ({ type }) => `[${type}](#${type.toLowerCase()})`;
  const blocks = [
    INTRODUCTION,
    stages
      .map(({ title, members }) => `- **${title}:** ${members.map(link).join(', ')}`)
      .join('\n'),
    ...stages.flatMap(({ title, members }) => [`## ${title}`, ...members.flatMap(describeNode)]),
  ];
  return format(blocks.join('\n\n'), { ...(await resolveConfig(PAGE)), filepath: PAGE });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  fs.writeFileSync(PAGE, await nodeReference());
}
