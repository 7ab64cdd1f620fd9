import type { NodeContext } from '../../graph/definition.js';
import { requireUsable } from '../../values/signal-checks.js';
import type { Signals } from '../../values/signals.js';

/** Checks signals, which may have missing samples, and returns their rate. */
export function rateOf(signals: Signals, { warn }: NodeContext): number {
  requireUsable('input "signals"', signals, true);
  if (signals.sampleRate === undefined) {
    warn('the sample rate is unknown, so times count samples: 1 Hz is assumed');
  }
  return signals.sampleRate ?? 1;
}
