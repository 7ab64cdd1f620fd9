import { RandomStream } from '../random.js';
import { mapSteps, portion, type Steps } from '../steps.js';
import { gather } from '../vector.js';
import { knownIndices } from './interpolate.js';
import { gapLengths } from './runs.js';

/** The length of each stretch of a long signal on which methods are tried. */
const PIECE = 2048;
const HIDDEN_SHARE = 0.08;
const MOST_TRIALS = 12;
/** Runs that start within one stretch count as one: in a short signal, trials hide the same peak again. */
const STRETCH = 32;
/** The share of the known samples that a method may have to learn without. */
const MOST_CONCEALED = 0.13;

export type Fill = (signal: Float64Array) => Steps<Float64Array>;

interface Trial {
  /** A stretch of the signal with some known samples turned into NaN. */
  readonly piece: Float64Array;
  /** Where it begins in the signal. */
  readonly start: number;
  readonly hidden: readonly number[];
}

/**
 * Known samples hidden from the methods under test. They are hidden in runs like the signal's own
 * gaps, since the best method for single samples is not the best for long gaps. The cost does not
 * grow with the signal's length, and the choice is the same on every run.
 */
export class Holdout {
  readonly truth: Float64Array;
  /** For each hidden sample, the run that it belongs to. Errors within a run are not independent. */
  readonly runs: readonly number[];
  readonly #trials: Trial[] = [];

  /** Hides about `wanted` samples, if the signal has enough. */
  constructor(signal: Float64Array, wanted: number) {
    const random = new RandomStream('holdout', wanted);
    const known = knownIndices(signal);
    const length = Math.min(PIECE, signal.length);
    const density = known.length / signal.length;
    const count = Math.min(MOST_TRIALS, Math.ceil(wanted / (HIDDEN_SHARE * density * length)));
    const gaps = gapLengths(signal);
    const longest = gaps.reduce((most, gap) => Math.max(most, gap), 0);
    // A run joins the gaps beside it, so in a sparse signal it starts shorter.
    const spanOf = (gap: number): number =>
      Math.max(1, Math.round(Math.min(gap * density, length / 4)));
    const truth: number[] = [];
    const runs: number[] = [];
    const firstInStretch = new Map<number, number>();

    for (let trial = 0; trial < count; trial++) {
      const centre = known[Math.floor(((trial + 0.5) * known.length) / count)];
      const start = Math.max(0, Math.min(signal.length - length, centre - (length >> 1)));
      const piece = signal.slice(start, start + length);
      const inner = knownIndices(piece).slice(1, -1);
      const hidden: number[] = [];
      for (const [draw, place] of random.sample(inner.length, inner.length).entries()) {
        if (hidden.length >= HIDDEN_SHARE * inner.length) break;
        // One long gap can outweigh all short ones, so every other trial is sure to have its like.
        const isLongest = draw === 0 && trial % 2 === 0 && longest * density > length / 100;
        const end = inner[place] + spanOf(isLongest ? longest : gaps[random.integer(gaps.length)]);
        const stretch = Math.floor((start + inner[place]) / STRETCH);
        const run = firstInStretch.get(stretch) ?? truth.length;
        for (let k = place; k < inner.length && inner[k] < end; k++) {
          if (Number.isNaN(piece[inner[k]])) continue;
          hidden.push(inner[k]);
          truth.push(piece[inner[k]]);
          runs.push(run);
          firstInStretch.set(stretch, run);
          piece[inner[k]] = NaN;
        }
      }
      if (hidden.length > 0) this.#trials.push({ piece, start, hidden });
    }
    this.truth = Float64Array.from(truth);
    this.runs = runs;
  }

  /** What a method puts in place of the hidden samples. */
  predict(fill: Fill): Steps<Float64Array> {
    return predictIn(this.#trials, fill);
  }

  /**
   * The same for a method that learns from the signal, which must not see what it is to predict. In
   * a short signal the trials together hide too much, so it learns anew for each few of them.
   */
  *predictAfresh(
    signal: Float64Array,
    learn: (visible: Float64Array) => Steps<Fill>,
  ): Steps<Float64Array> {
    const trials = this.#trials;
    const hiddenShare = this.truth.length / knownIndices(signal).length;
    const count = Math.min(trials.length, Math.ceil(hiddenShare / MOST_CONCEALED));
    const folds = Array.from({ length: count }, (_, fold) =>
      trials.filter((_trial, i) => Math.floor((i * count) / trials.length) === fold),
    );
    const parts = yield* mapSteps(folds, function* (fold) {
      const visible = signal.slice();
      for (const { start, hidden } of fold) for (const i of hidden) visible[start + i] = NaN;
      const fill = yield* portion(learn(visible), 0, 0.9);
      return [...(yield* portion(predictIn(fold, fill), 0.9, 1))];
    });
    return Float64Array.from(parts.flat());
  }
}

function* predictIn(trials: readonly Trial[], fill: Fill): Steps<Float64Array> {
  const parts = yield* mapSteps(trials, function* ({ piece, hidden }) {
    return [...gather(yield* fill(piece), hidden)];
  });
  return Float64Array.from(parts.flat());
}
