import { defineNode } from '../../graph/node.js';
import { Observations } from '../../values/observations.js';
import { requireUsable } from '../../values/signal-checks.js';
import { port } from '../ports.js';

/** Treats signals with missing samples as observations of the samples that they have. */
export const knownSamples = defineNode({
  type: 'knownSamples',
  stage: 'acquisition',
  description: 'Takes the samples that are not missing as the observations.',
  inputs: { signals: port.signals('NaN marks a missing sample') },
  outputs: {
    observations: port.observations('the samples that are present'),
    missing: port.number('samples that are absent, over all signals'),
  },
  plan: ({ signals }) => ({ observations: signals }),
  run({ signals }) {
    requireUsable('input "signals"', signals, true);
    const observations = Observations.ofKnownSamples(signals);
    const known = observations.values.reduce((sum, { length }) => sum + length, 0);
    return { observations, missing: signals.data.length - known };
  },
});
