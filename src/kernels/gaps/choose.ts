import { mapSteps, portion, type Steps } from '../steps.js';
import { addScaled, difference, dot, mean, scaled } from '../vector.js';
import type { Holdout } from './holdout.js';
import { byMixture, LINEAR, type Method, type SparseVariants } from './methods.js';
import { canTeach, learnFromGaps, mixtureWindow, whyNoMixture } from './mixture-windows.js';

const FIRST_WINDOWS = [64, 256, 1024];
/** A method joins the blend only if its share lies this many standard errors above zero. */
const CONFIDENCE = 2.5;
/** A signal that is predicted no better than this is noise, on which weak penalties only take long. */
const NOISE_DB = 1;
/** A favourite whose squared error is below this many times its rival's still gets half. */
const NEAR = 1.5;

/** A method and what it predicted for the held-out samples. */
export interface Tried {
  readonly method: Method;
  readonly predicted: Float64Array;
  readonly error: number;
}

/** Methods with shares that add up to 1. */
export type Blend = readonly { readonly method: Method; readonly share: number }[];

export function* tryMethod(holdout: Holdout, method: Method): Steps<Tried> {
  const predicted = yield* holdout.predict(method.fill);
  return { method, predicted, error: squaredError(holdout, predicted) };
}

/** Nothing if no mixture can be learned from this signal. */
export function* tryMixture(holdout: Holdout, signal: Float64Array): Steps<Tried | undefined> {
  const size = mixtureWindow(signal);
  if (whyNoMixture(signal, size)) return undefined;
  let method: Method | undefined;
  const predicted = yield* holdout.predictAfresh(signal, function* (visible) {
    if (!canTeach(visible, size)) return LINEAR.fill;
    method = byMixture(yield* learnFromGaps(visible, size));
    return method.fill;
  });
  return method && { method, predicted, error: squaredError(holdout, predicted) };
}

/** The search for the best sparse method: a coarse one over windows, and a finer one to follow. */
export function searchSparseMethods(
  holdout: Holdout,
  variants: SparseVariants,
  { longest, window }: { longest: number; window?: number | undefined },
): { coarse: () => Steps<Tried>; fine: (coarse: Tried) => Steps<Tried> } {
  const seen = new Set<number>();
  const windowed = (sizes: readonly number[]): Method[] =>
    sizes
      .map((size) => Math.min(size, longest))
      .filter((size) => !seen.has(size) && seen.add(size))
      .map(variants[0]);
  const tried: Tried[] = [];
  function* race(methods: readonly Method[]): Steps<Tried> {
    tried.push(...(yield* mapSteps(methods, (method) => tryMethod(holdout, method))));
    return tried.reduce((best, next) => (next.error < best.error ? next : best));
  }

  return {
    coarse: () => race(windowed(window === undefined ? FIRST_WINDOWS : [window])),
    *fine(coarse) {
      const found = coarse.method.window as number;
      const nearby = windowed(window === undefined ? [Math.ceil(found / 2), 2 * found] : []);
      const best = yield* portion(race(nearby), 0, 0.6);
      if (heldOutDb(holdout, best.predicted) < NOISE_DB) return best;
      const others = variants.slice(1).map((variant) => variant(best.method.window as number));
      return yield* portion(race(others), 0.6, 1);
    },
  };
}

/** A blend and what it predicted for the held-out samples. */
export interface Blended {
  readonly blend: Blend;
  readonly predicted: Float64Array;
}

/**
 * Where to start. A `favourite` is known to beat the `usual` method as a rule, by less than a few
 * held-out samples can prove, so it leads if it does better on them and shares if it comes near.
 */
export function openingBlend(usual: Tried, favourite?: Tried): Blended {
  if (!favourite || !(favourite.error < NEAR * usual.error)) {
    return { blend: [{ method: usual.method, share: 1 }], predicted: usual.predicted };
  }
  const share = favourite.error < usual.error ? 1 : 0.5;
  return {
    blend: [
      { method: favourite.method, share },
      { method: usual.method, share: 1 - share },
    ],
    predicted: addScaled(scaled(usual.predicted, 1 - share), share, favourite.predicted),
  };
}

/**
 * Starts from the opening blend and moves towards the others, but only as far as the held-out
 * samples justify beyond doubt. A few large errors dominate real signals, so simply taking the
 * method with the least error would often pick a worse one. A move must also remove the share
 * `leastGain` of the squared error.
 */
export function blendMethods(
  holdout: Holdout,
  { blend, predicted }: Blended,
  others: readonly Tried[],
  leastGain: number,
): Blended {
  for (const other of others.toSorted((a, b) => a.error - b.error)) {
    const share = justifiedShare(holdout, predicted, other.predicted);
    const moved = addScaled(scaled(predicted, 1 - share), share, other.predicted);
    if (!(squaredError(holdout, moved) < (1 - leastGain) * squaredError(holdout, predicted)))
      continue;
    const kept = blend.map((part) => ({ ...part, share: part.share * (1 - share) }));
    const earlier = kept.find(({ method }) => method === other.method);
    blend = [
      ...kept.filter((part) => part !== earlier),
      { method: other.method, share: share + (earlier?.share ?? 0) },
    ];
    predicted = moved;
  }
  return {
    blend: blend.filter(({ share }) => share > 0).toSorted((a, b) => b.share - a.share),
    predicted,
  };
}

/** The least-squares step from one prediction towards another, less its standard error. */
function justifiedShare({ truth, runs }: Holdout, from: Float64Array, to: Float64Array): number {
  const [step, miss] = [difference(to, from), difference(truth, from)];
  const energy = dot(step, step);
  const best = dot(step, miss) / energy;
  // The jackknife over runs: the spread of the estimates that each leave one run out.
  const [products, energies] = [new Float64Array(truth.length), new Float64Array(truth.length)];
  runs.forEach((run, i) => {
    products[run] += step[i] * miss[i];
    energies[run] += step[i] ** 2;
  });
  const shifts = products.map(
    (product, run) => (best * energies[run] - product) / (energy - energies[run]),
  );
  const deviation = Math.sqrt(dot(shifts, shifts));
  if (!(best > CONFIDENCE * deviation)) return 0;
  return best + deviation > 0.95 ? 1 : best - deviation;
}

function squaredError({ truth }: Holdout, predicted: Float64Array): number {
  const miss = difference(predicted, truth);
  return dot(miss, miss);
}

/** How far the predictions' error lies below the held-out samples' own variation, in dB. */
export function heldOutDb(holdout: Holdout, predicted: Float64Array): number {
  const error = squaredError(holdout, predicted);
  const flat = new Float64Array(predicted.length).fill(mean(holdout.truth));
  return error === 0 ? Infinity : 10 * Math.log10(squaredError(holdout, flat) / error);
}
