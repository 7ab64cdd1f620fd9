import { mapSteps, portion, type Steps } from '../steps.js';
import { addScaled, scaled, scaleOf } from '../vector.js';
import { bestSparseMethod, blendMethods, heldOutDb, tryMethod, type Blend } from './choose.js';
import { Holdout } from './holdout.js';
import { LINEAR, REWEIGHTED_L1, SPLINE } from './methods.js';

/** Roughly how many samples could be filled in the time that choosing a method takes. */
const CHOICE_COST = 50_000;

export interface GapSettings {
  readonly method: 'auto' | 'sparse' | 'spline' | 'linear';
  /** For sparse recovery; chosen if it is left out. */
  readonly window?: number | undefined;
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
  const choice = yield* portion(choose(unit, settings), 0, choiceShare);

  const sum = new Float64Array(signal.length);
  const filling = mapSteps(choice.blend, function* ({ method, share }) {
    addScaled(sum, share * scale, yield* method.fill(unit));
  });
  yield* portion(filling, choiceShare, 1);
  return { ...choice, signal: signal.map((value, i) => (Number.isNaN(value) ? sum[i] : value)) };
}

function* choose(
  signal: Float64Array,
  { method, window }: GapSettings,
): Steps<Omit<FilledSignal, 'signal'>> {
  if (method === 'spline' || method === 'linear') {
    return { blend: [{ method: method === 'spline' ? SPLINE : LINEAR, share: 1 }], heldOutDb: NaN };
  }
  const holdout = new Holdout(signal);
  if (holdout.truth.length === 0) return { blend: [{ method: LINEAR, share: 1 }], heldOutDb: NaN };

  const rivals = method === 'auto' ? [SPLINE, LINEAR] : [];
  const tried = yield* portion(
    mapSteps(rivals, (rival) => tryMethod(holdout, rival)),
    0,
    0,
  );
  const rivalError = Math.min(...tried.map(({ error }) => error));
  tried.push(
    yield* bestSparseMethod(holdout, REWEIGHTED_L1, { length: signal.length, window, rivalError }),
  );
  const { blend, predicted } = blendMethods(holdout, tried);
  return { blend, heldOutDb: heldOutDb(holdout, predicted) };
}
