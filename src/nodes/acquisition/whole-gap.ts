import type { NodeContext } from '../../graph/definition.js';
import { option, type OptionsOf } from '../../graph/option.js';
import type { SamplingPlan } from '../../kernels/sampling/grid.js';
import type { jitteredPattern } from '../../kernels/sampling/patterns.js';
import { randomOptions, type PatternRule } from './sampling.js';

/** A gap that rounding moves by more than this share draws a warning. */
const NOTABLE = 0.05;

/** Warns when a whole `gap` changes the rate, or leaves the end of the signals unsampled. */
export function warnOfRounding(
  { points, samples }: SamplingPlan,
  gap: number,
  { warn }: NodeContext,
): void {
  const covered = (gap * samples) / points;
  if (Math.abs(covered - 1) <= NOTABLE) return;
  const effect =
    covered > 1
      ? `only about ${Math.round(points / gap)} of the ${samples} samples fit`
      : `the last ${Math.round(100 * (1 - covered))}% of each signal is not sampled`;
  const exact = Number((points / samples).toPrecision(3));
  warn(`the mean gap of ${exact} grid steps is rounded to ${gap}, so ${effect}`);
}

export const scatterOptions = {
  ...randomOptions,
  variance: option.positive('of the random shifts, in squared mean gaps').default(1),
};

/** The rule of a sampler that shifts points at random around a mean gap of ceil(G/K) steps. */
export function scatterRule(
  pattern: typeof jitteredPattern,
): PatternRule<OptionsOf<typeof scatterOptions>> {
  return (plan, { variance }) => {
    const gap = Math.ceil(plan.points / plan.samples);
    return (context) => {
      warnOfRounding(plan, gap, context);
      return pattern(plan, gap, Math.sqrt(variance), context.random);
    };
  };
}
