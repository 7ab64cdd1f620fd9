import { z } from 'zod';
import { defineNode } from '../../graph/node.js';
import { option } from '../../graph/option.js';
import { InputError } from '../../kernels/errors.js';
import type { Blend } from '../../kernels/gaps/choose.js';
import { fillGaps } from '../../kernels/gaps/fill-gaps.js';
import { MAX_MIXTURE_WINDOW } from '../../kernels/gaps/mixture-windows.js';
import { gapLengths } from '../../kernels/gaps/runs.js';
import { MAX_WINDOW } from '../../kernels/gaps/sparse-windows.js';
import { rowsOf } from '../../kernels/matrix/pick.js';
import { mapSteps } from '../../kernels/steps.js';
import { nameSignal } from '../../values/signal-checks.js';
import { refuse } from '../checks.js';
import { port } from '../ports.js';
import { optionsFor, requireSolver, solverId, solverOptions } from './solver-parts.js';

/** Below this, held-out samples were predicted hardly better than by their mean. */
const POOR_DB = 3;
const SOLVER_SETTINGS = [
  'solver',
  ...(Object.keys(solverOptions) as (keyof typeof solverOptions)[]),
] as const;

/** Fills the gaps of signals of any length, by the method that best predicts held-out samples. */
export const gapFiller = defineNode({
  type: 'gapFiller',
  stage: 'recovery',
  description: 'Fills the gaps between samples, choosing its method on held-out samples.',
  options: {
    method: z
      .enum(['auto', 'sparse', 'mixture', 'spline', 'linear'])
      .meta({
        description: 'auto tries the others on held-out samples',
        unset: 'auto, or sparse if a solver is set',
      })
      .optional(),
    window: option
      .count('samples in each window of sparse recovery or the mixture', {
        min: 16,
        max: MAX_WINDOW,
      })
      .optional(),
    solver: solverId.optional(),
    ...solverOptions,
  },
  inputs: { observations: port.observations('samples of the signals') },
  outputs: {
    signals: port.signals('the known samples as they were, and the gaps filled'),
    method: port.text('what was used'),
    heldOutDb: port.vector('SNR on the held-out samples, about their mean', 'dB'),
    filled: port.number('samples that were missing'),
    longestGap: port.number('in samples'),
  },
  check(options) {
    const { method, solver, window = 0 } = options;
    if (solver !== undefined) requireSolver(solver);
    if (method === undefined || method === 'auto' || method === 'sparse') return;
    if (method === 'mixture' && window > MAX_MIXTURE_WINDOW) {
      refuse('window', window, `at most ${MAX_MIXTURE_WINDOW} for the method "mixture"`);
    }
    const unused =
      method === 'mixture' ? SOLVER_SETTINGS : (['window', ...SOLVER_SETTINGS] as const);
    const stray = unused.find((name) => options[name] !== undefined);
    if (stray) refuse(stray, 'set', `left out, since the method "${method}" has no use for it`);
  },
  plan: ({ observations }) => ({ signals: observations }),
  *run({ observations }, options, { warn }) {
    const signals = observations.withGaps();
    const empty = observations.values.findIndex(({ length }) => length === 0);
    if (empty >= 0)
      throw new InputError(`${nameSignal(signals, empty)} has no known samples to start from`);
    const gaps = rowsOf(signals).flatMap(gapLengths);

    const isNamed = SOLVER_SETTINGS.some((name) => options[name] !== undefined);
    const solver = requireSolver(options.solver ?? 'reweighted-l1');
    const settings = {
      method: options.method ?? (isNamed ? 'sparse' : 'auto'),
      window: options.window,
      named: isNamed ? { solver, options: optionsFor(solver, options, warn) } : undefined,
    };
    const results = yield* mapSteps(rowsOf(signals), (row) => fillGaps(row, settings));
    results.forEach(({ signal, heldOutDb }, i) => {
      signals.row(i).set(signal);
      if (heldOutDb < POOR_DB) {
        warn(
          `${nameSignal(signals, i)}: no method predicted held-out samples well, so trust the filled ones little`,
        );
      }
    });
    const methods = results.map(({ blend }) => nameBlend(blend));
    const each = methods.map((name, i) => `${signals.names[i] || i}: ${name}`);
    return {
      signals,
      method: new Set(methods).size === 1 ? methods[0] : each.join('; '),
      heldOutDb: results.map(({ heldOutDb }) => heldOutDb),
      filled: gaps.reduce((sum, gap) => sum + gap, 0),
      longestGap: gaps.reduce((most, gap) => Math.max(most, gap), 0),
    };
  },
});

function nameBlend(all: Blend): string {
  const blend = all.filter(({ share }) => share >= 0.005);
  if (blend.length <= 1) return blend[0]?.method.name ?? 'nothing to fill';
  return blend.map(({ method, share }) => `${Math.round(100 * share)}% ${method.name}`).join(' + ');
}
