import type { NodeDefinition } from '../../graph/definition.js';
import { findNode, registeredNodes } from '../../graph/registry.js';
import '../../host/index.js';
import '../../index.js';
import type { Command, Outcome } from '../command.js';
import { columns, optionHelp, portHelp, portInfo } from '../node-help.js';

const STAGE_ORDER = ['source', 'conditioning', 'acquisition', 'dictionary', 'recovery', 'analysis'];

export const command: Command<object> = {
  arguments: { '[type]': 'the node to describe' },
  example: 'nodes l1Reconstructor',
  run: ([type]) => (type === undefined ? listNodes() : describeNode(findNode(type))),
};

function listNodes(): Outcome {
  const nodes = registeredNodes().map(({ type, stage, description }) => ({
    type,
    stage,
    description,
  }));
  const stages = new Set([...STAGE_ORDER, ...nodes.map(({ stage }) => stage)]);
  const rows = [...stages].flatMap((stage) => {
    const members = nodes.filter((node) => node.stage === stage);
    const entries = columns(members.map(({ type, description }) => [type.padEnd(22), description]));
    return members.length > 0 ? [stage.toUpperCase(), ...entries, ''] : [];
  });
  return {
    json: { nodes },
    lines: [...rows, 'For the options and ports of one: sparseflow nodes TYPE'],
  };
}

function describeNode(definition: NodeDefinition): Outcome {
  const { type, stage, description, options, inputs, outputs } = definition;
  const sections = {
    Options: optionHelp(definition),
    Inputs: portHelp(inputs),
    Outputs: portHelp(outputs),
  };
  return {
    json: {
      type,
      stage,
      description,
      options: options.info,
      inputs: portInfo(inputs),
      outputs: portInfo(outputs),
    },
    lines: [
      `${type} (${stage})`,
      description,
      ...Object.entries(sections).flatMap(([title, lines]) =>
        lines.length > 0 ? ['', `${title}:`, ...lines] : [],
      ),
    ],
  };
}
