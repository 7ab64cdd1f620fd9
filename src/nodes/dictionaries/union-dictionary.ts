import { z } from 'zod';
import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { firstColumns, sideBySide } from '../../kernels/operators/side-by-side.js';
import { Dictionary } from '../../values/dictionary.js';
import { refuse, requireSame } from '../checks.js';
import { port } from '../ports.js';

/**
 * D = [first, second]; chain unions for more. It is complex if either member is, and stored only if
 * both are. Atoms without a frequency get NaN beside those that have one.
 */
export const unionDictionary = defineNode({
  type: 'unionDictionary',
  stage: 'dictionary',
  description: 'The atoms of two dictionaries together.',
  options: {
    gains: option
      .list('a factor for each member; L1 favours the longer atoms', z.number().positive())
      .default([1, 1]),
  },
  inputs: { first: port.dictionary(), second: port.dictionary() },
  outputs: {
    dictionary: port.dictionary('samples × atoms'),
    secondStart: port.number('the first atom of the second member'),
  },
  check({ gains }) {
    if (gains.length !== 2) refuse('gains', `a list of ${gains.length}`, 'a list of 2');
  },
  plan({ first, second }) {
    requireSame(['samples', 'sampleRate'], { first, second });
    return {
      dictionary: {
        samples: first.samples ?? second.samples,
        atoms: first.atoms && second.atoms && first.atoms + second.atoms,
        sampleRate: first.sampleRate ?? second.sampleRate,
      },
    };
  },
  run: ({ first, second }, { gains }) => ({
    dictionary: unite([first, second], gains),
    secondStart: first.atoms,
  }),
});

function unite(members: readonly Dictionary[], gains: readonly number[]): Dictionary {
  const operators = members.map(({ operator }) => operator);
  const [atoms, starts] = [sideBySide(operators, gains), firstColumns(operators)];
  const frequencies = new Float64Array(atoms.columns).fill(NaN);
  const conjugates = new Int32Array(atoms.columns).map((_, atom) => atom);
  members.forEach((member, k) => {
    frequencies.set(member.frequencies ?? [], starts[k]);
    conjugates.set(member.conjugates?.map((atom) => starts[k] + atom) ?? [], starts[k]);
  });
  return new Dictionary(atoms, {
    frequencies: members.some((member) => member.frequencies) ? frequencies : undefined,
    conjugates: members.some((member) => member.conjugates) ? conjugates : undefined,
    sampleRate: members.find(({ sampleRate }) => sampleRate)?.sampleRate,
    startTime: members.find(({ startTime }) => startTime)?.startTime,
  });
}
