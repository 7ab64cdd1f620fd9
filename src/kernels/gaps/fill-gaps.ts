import { InputError } from '../errors.js';
import type { Solver, StepOptions } from '../solvers/solver.js';
import { mapSteps, portion, runToEnd, type Steps } from '../steps.js';
import { addScaled, scaled, scaleOf } from '../vector.js';
import {
  blendMethods,
  heldOutDb,
  openingBlend,
  searchSparseMethods,
  tryMethod,
  tryMixture,
  type Blend,
} from './choose.js';
import { Holdout } from './holdout.js';
import { knownIndices } from './interpolate.js';
import {
  byMixture,
  LINEAR,
  REWEIGHTED_L1,
  SPLINE,
  variantsOf,
  type SparseVariants,
} from './methods.js';
import { learnFromGaps, mixtureWindow, whyNoMixture } from './mixture-windows.js';
import { MAX_WINDOW } from './sparse-windows.js';

/** Roughly how many samples could be filled in the time that choosing a method takes. */
const CHOICE_COST = 30_000;
/** Few held-out samples find the best window. More, drawn afresh, then judge it against its rivals. */
const SEARCH_SAMPLES = 120;
const VERDICT_SAMPLES = 500;
/** A method whose squared error in the search is this many times its rivals' is not judged. */
const HOPELESS = 3;
/** The mixture takes seconds to learn, in vain if sparse recovery errs this many times less than its rivals. */
const DECISIVE = 4;
/** The cost of a window grows with the cube of its known samples, so the search stops at this many. */
const MOST_KNOWN = 440;
/**
 * With fewer known samples, one missed peak decides which method wins, and held-out samples cannot
 * foresee it. The spline then gives way only to a gain of 3 dB, and otherwise to one of 0.2 dB.
 */
const AMPLE_KNOWN = 2800;
const LEAST_GAIN = { scarce: 0.5, ample: 0.05 };

export interface GapSettings {
  readonly method: 'auto' | 'sparse' | 'mixture' | 'spline' | 'linear';
  /** For sparse recovery, or for the method 'mixture'; chosen if it is left out. */
  readonly window?: number | undefined;
  /** For sparse recovery, in place of reweighted L1. */
  readonly named?: { readonly solver: Solver; readonly options: StepOptions } | undefined;
}

export interface FilledSignal {
  readonly signal: Float64Array;
  /** Empty if nothing was missing. */
  readonly blend: Blend;
  /** NaN if no samples were held out. */
  readonly heldOutDb: number;
}

/** Fills the NaNs of a signal that has at least one known sample. Known samples stay as they are. */
export function* fillGaps(signal: Float64Array, settings: GapSettings): Steps<FilledSignal> {
  if (!signal.some(Number.isNaN)) return { signal, blend: [], heldOutDb: NaN };
  const scale = scaleOf(signal.filter((value) => !Number.isNaN(value)));
  const unit = scaled(signal, 1 / scale);
  const choiceShare = CHOICE_COST / (CHOICE_COST + signal.length);
  const { named } = settings;
  const variants = named ? variantsOf(named.solver, named.options, scale) : REWEIGHTED_L1;
  const choice = yield* portion(choose(unit, settings, variants), 0, choiceShare);

  const sum = new Float64Array(signal.length);
  const filling = mapSteps(choice.blend, function* ({ method, share }) {
    addScaled(sum, share * scale, yield* (method.fillWhole ?? method.fill)(unit));
  });
  yield* portion(filling, choiceShare, 1);
  return { ...choice, signal: signal.map((value, i) => (Number.isNaN(value) ? sum[i] : value)) };
}

function* choose(
  signal: Float64Array,
  { method, window }: GapSettings,
  variants: SparseVariants,
): Steps<Omit<FilledSignal, 'signal'>> {
  if (method === 'spline' || method === 'linear') {
    return { blend: [{ method: method === 'spline' ? SPLINE : LINEAR, share: 1 }], heldOutDb: NaN };
  }
  if (method === 'mixture') {
    const size = window ?? mixtureWindow(signal);
    const obstacle = whyNoMixture(signal, size);
    if (obstacle) throw new InputError(`no mixture can be learned from a signal that ${obstacle}`);
    const model = yield* learnFromGaps(signal, size);
    return { blend: [{ method: byMixture(model), share: 1 }], heldOutDb: NaN };
  }
  const [search, verdict] = [
    new Holdout(signal, SEARCH_SAMPLES),
    new Holdout(signal, VERDICT_SAMPLES),
  ];
  if (search.truth.length === 0) return { blend: [{ method: LINEAR, share: 1 }], heldOutDb: NaN };

  const rivals = method === 'auto' ? [SPLINE, LINEAR] : [];
  const plainError = Math.min(...rivals.map((rival) => runToEnd(tryMethod(search, rival)).error));
  const known = knownIndices(signal).length;
  const affordable = Math.floor((MOST_KNOWN * signal.length) / known);
  const longest = Math.min(signal.length, window ?? Math.min(MAX_WINDOW, affordable));
  const { coarse, fine } = searchSparseMethods(search, variants, { longest, window });
  let sparse = yield* portion(coarse(), 0, 0.3);

  const tried = rivals.map((rival) => runToEnd(tryMethod(verdict, rival)));
  const isOpen = method === 'auto' && DECISIVE * sparse.error > plainError;
  const mixture = isOpen ? yield* portion(tryMixture(verdict, signal), 0.3, 0.6) : undefined;
  // What the mixture gains in the verdict, it would gain in the search too.
  const gain = mixture ? mixture.error / Math.min(...tried.map(({ error }) => error)) : 1;
  const rivalError = gain < 1 ? gain * plainError : plainError;
  if (sparse.error <= rivalError) sparse = yield* portion(fine(sparse), 0.6, 0.8);
  if (!(sparse.error > HOPELESS * rivalError)) {
    tried.push(yield* portion(tryMethod(verdict, sparse.method), 0.8, 1));
  }
  const isAmple = known >= AMPLE_KNOWN;
  const opening = openingBlend(tried[0], isAmple ? mixture : undefined);
  const { blend, predicted } = blendMethods(
    verdict,
    opening,
    mixture ? [...tried, mixture] : tried,
    isAmple ? LEAST_GAIN.ample : LEAST_GAIN.scarce,
  );
  return { blend, heldOutDb: heldOutDb(verdict, predicted) };
}
