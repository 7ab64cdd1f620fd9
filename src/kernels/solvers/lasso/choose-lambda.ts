import { selectRows } from '../../operators/compose.js';
import { RandomStream } from '../../random.js';
import { portion, type Steps } from '../../steps.js';
import { dot, gather, indicesWhere, scaled, scaleOf, supportOf } from '../../vector.js';
import { stepsWithWorkspace } from '../../wasm/workspace.js';
import type { Model } from '../problem.js';
import type { Finisher } from '../solver.js';
import { eliminateUnpenalised } from './unpenalised.js';
import { WorkingSetSolver } from './working-set.js';

const FOLDS = 10;
/** Folds are used until this many measurements have been held out. */
const ENOUGH_HELD_OUT = 150;
/** lambda runs from lambdaMax down to a millionth of it, in four steps a decade. */
const SHARES = Array.from({ length: 25 }, (_, step) => 10 ** (-step / 4));
/** Once its support is crowded, a path ends after this many steps that did not improve it. */
const PATIENCE = 3;
/** An error below this share of the signal's power is rounding. */
const EXACT = 1e-22;
const PATH_SETTINGS = { tolerance: 1e-4, maxIterations: 2000 };

interface Search {
  readonly model: Model;
  readonly y: Float64Array;
  readonly lambdaMax: number;
  readonly weights: Float64Array | undefined;
  readonly finish: Finisher | undefined;
}

/**
 * Chooses lambda by cross-validation along a path. The folds' errors are averaged as logarithms:
 * a fold that is left with too few measurements fails at every lambda, and must not outvote the rest.
 */
export function* chooseLambda(search: Search): Steps<number> {
  const { rows } = search.model.operator;
  // With one measurement there is nothing to hold out.
  if (rows < 2) return search.lambdaMax * SHARES[SHARES.length - 1];
  const scale = scaleOf(search.y);
  const unit = { ...search, y: scaled(search.y, 1 / scale), lambdaMax: search.lambdaMax / scale };
  const folds = Math.min(FOLDS, rows);
  const used = Math.min(folds, Math.ceil((ENOUGH_HELD_OUT * folds) / rows));
  const places = new RandomStream('folds').sample(rows, rows);
  const scores = new Float64Array(SHARES.length);
  for (let fold = 0; fold < used; fold++) {
    const path = pathErrors(unit, (row) => places[row] % folds === fold);
    const errors = yield* portion(path, fold / used, (fold + 1) / used);
    errors.forEach((error, step) => (scores[step] += Math.log(error)));
  }
  const least = Math.min(...scores);
  // The margin keeps rounding, and so the data's unit, from deciding between equal scores.
  const isBest = (step: number): boolean => scores[step] <= least + 1e-6;
  const first = scores.findIndex((_, step) => isBest(step));
  // Where a stretch of the path scores alike, one step into it is safer than its edge.
  return search.lambdaMax * SHARES[isBest(first + 1) ? first + 1 : first];
}

/** The mean squared error on the held-out rows at each share, relative to the signal's power. */
function pathErrors(search: Search, isHeldOut: (row: number) => boolean): Steps<Float64Array> {
  const { operator, groupSize } = search.model;
  const heldRows = indicesWhere(operator.rows, isHeldOut);
  const trainingRows = indicesWhere(operator.rows, (row) => !isHeldOut(row));
  const training = { operator: selectRows(operator, trainingRows), groupSize };
  const [y, held] = [gather(search.y, trainingRows), gather(search.y, heldRows)];
  const expected = (dot(search.y, search.y) * held.length) / operator.rows;
  const reduction = eliminateUnpenalised(training, search.weights);
  const [reduced, weights] = [reduction.reduce(y), reduction.weights];

  return stepsWithWorkspace(function* (workspace) {
    const solver = new WorkingSetSolver(workspace, reduction.model);
    const { forward } = selectRows(operator, heldRows).prepare(workspace);
    const errors = new Float64Array(SHARES.length);
    const predicted = new Float64Array(held.length);
    let initial: Float64Array | undefined;
    let bestStep = 0;
    for (const [step, share] of SHARES.entries()) {
      const lambda = (share * search.lambdaMax * y.length) / operator.rows;
      const solving = solver.solve(reduced, { lambda, weights, initial, ...PATH_SETTINGS });
      initial = (yield* portion(solving, step / SHARES.length, (step + 1) / SHARES.length)).x;
      const x = reduction.complete(initial.slice(), y);
      forward(search.finish?.(training, y, x) ?? x, predicted);
      const error = held.reduce((sum, value, i) => sum + (value - predicted[i]) ** 2, 0) / expected;
      errors.fill(Math.max(error, EXACT), step);
      if (errors[step] < (1 - 1e-6) * errors[bestStep]) bestStep = step;
      const isCrowded = supportOf(initial).length > y.length / 2;
      if (error <= EXACT || (isCrowded && step - bestStep >= PATIENCE)) break;
    }
    return errors;
  });
}
