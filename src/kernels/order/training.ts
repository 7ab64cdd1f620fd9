import { InputError } from '../errors.js';
import { requireWithinLimit } from '../limits.js';
import type { AnyMatrix } from '../matrix/complex-matrix.js';
import { transpose } from '../matrix/transpose.js';
import type { RandomStream } from '../random.js';
import type { Steps } from '../steps.js';
import { addScaled } from '../vector.js';
import type { Folding } from './folding.js';
import type { RankTest } from './rank-test.js';

export const TRAININGS = ['calibrated', 'plain'] as const;

/** Far above the unit noise, which is yet far above the rounding of such components. */
const STRENGTH = 1e7;
/** The draws over all orders, unless the quantile needs more, or 100 of them would lie beyond it. */
const USUAL_DRAWS = 100_000;
/** Draws × rows × columns × rank: of the order of an hour. */
const MOST_WORK = 1e12;

export interface TrainingPlan {
  /** The orders 0 … orders − 1 are simulated. */
  readonly orders: number;
  /** The chance with which each statistic may pass its threshold in error. */
  readonly level: number;
  /** For each order. */
  readonly draws: number;
}

/** Plain training gives each test all of `falseAlarm`, on noise alone; calibrated training shares it. */
export function planTraining(
  { rows, columns, rank }: Folding,
  options: { training: (typeof TRAININGS)[number]; falseAlarm: number; draws: number | undefined },
): TrainingPlan {
  const orders = options.training === 'calibrated' ? rank - 1 : 1;
  const level = options.falseAlarm / orders;
  const { draws = Math.ceil(Math.max(2 / level, Math.min(100 / level, USUAL_DRAWS / orders))) } =
    options;
  if (level * draws < 1) {
    throw new InputError(
      `draws is ${draws}; this falseAlarm needs at least ${Math.ceil(1 / level)}`,
    );
  }
  if (orders * draws * rows * columns * rank > MOST_WORK) {
    throw new InputError(
      `training would decompose ${orders * draws} matrices of ${rows} × ${columns}, which takes hours; ` +
        'choose a larger falseAlarm or shift, or plain training',
    );
  }
  requireWithinLimit('the training', rank, draws);
  return { orders, level, draws };
}

/** ηⱼ is the largest, over the simulated orders s < j, of the 1 − level quantile of tⱼ. */
export function* trainThresholds(
  test: RankTest,
  matrix: AnyMatrix,
  { orders, level, draws }: TrainingPlan,
  random: RandomStream,
): Steps<Float64Array> {
  const atoms = transpose(matrix);
  const thresholds = new Float64Array(test.folding.rank - 1).fill(-Infinity);
  const samples = Array.from(thresholds, () => new Float64Array(draws));
  // A new value passes the k-th largest of n with the chance k/(n + 1), whatever their law.
  const place = draws - Math.floor(level * (draws + 1));
  for (let order = 0; order < Math.min(orders, atoms.rows + 1); order++) {
    for (let draw = 0; draw < draws; draw++) {
      const observed = random.normals(atoms.row(0).length);
      for (const atom of random.sample(atoms.rows, order)) {
        addScaled(observed, random.uniform() < 0.5 ? -STRENGTH : STRENGTH, atoms.row(atom));
      }
      test.statistics(observed).forEach((value, j) => (samples[j][draw] = value));
      if (draw % 100 === 0) yield (order + draw / draws) / orders;
    }
    for (let j = order; j < thresholds.length; j++) {
      thresholds[j] = Math.max(thresholds[j], samples[j].sort()[place]);
    }
  }
  return thresholds;
}
