import type { AbstractMatrix } from 'ml-matrix';
import { InputError, requireCount, requireNonNegative } from '../../errors.js';
import { readVector } from '../../matrix/checks.js';
import type {
  AnyMatrix,
  AnyMatrixLike,
  ComplexMatrix,
  ComplexParts,
} from '../../matrix/complex-matrix.js';
import type { AnyVector, ComplexVector, ComplexVectorLike } from '../../matrix/complex-vector.js';
import type { DenseMatrix, MatrixLike } from '../../matrix/dense-matrix.js';
import type { OperatorLike } from '../../operators/dense.js';
import type { LinearOperator } from '../../operators/operator.js';
import { mapSteps, portion, runToEnd, type Steps } from '../../steps.js';
import { stepsWithWorkspace } from '../../wasm/workspace.js';
import { readProblem, requireKnownOptions, type Model } from '../problem.js';
import type { BatchSolution, Solution } from '../solution.js';
import { chooseLambda, type Finisher } from './choose-lambda.js';
import { eliminateUnpenalised } from './unpenalised.js';
import { WorkingSetSolver } from './working-set.js';

export const LASSO_DEFAULTS = { tolerance: 1e-8, maxIterations: 100_000 };
/** The share of a solve that the progress bar gives to choosing lambda. */
const SEARCH_SHARE = 0.85;

export interface LassoOptions {
  /** The strength of the penalty, at least 0. Without it, cross-validation chooses one. */
  readonly lambda?: number | undefined;
  /** The bound on the duality gap divided by the objective. The default is 1e-8. */
  readonly tolerance?: number | undefined;
  /** One for each column, at least 0. A column with weight 0 is not penalised. */
  readonly weights?: ArrayLike<number> | undefined;
  /** A warm start: one x, or a row for each right-hand side. */
  readonly initial?: AnyMatrixLike | undefined;
  /** The most coordinate sweeps or gradient steps. The default is 100,000. */
  readonly maxIterations?: number | undefined;
  /** true uses only products with A; false stores its entries. By default, small operators are stored. */
  readonly matrixFree?: boolean | undefined;
}

type Rows = AbstractMatrix | ArrayLike<ArrayLike<number>>;
type RealOperator = LinearOperator | MatrixLike;

/**
 * Minimises ½‖A·x − y‖² + lambda·Σ wᵢ|xᵢ|, where |xᵢ| is the modulus if A or y is complex.
 * A matrix y holds one right-hand side a row.
 */
export function lasso(a: RealOperator, y: ArrayLike<number>, options?: LassoOptions): Solution;
export function lasso(
  a: RealOperator,
  y: Rows,
  options?: LassoOptions,
): BatchSolution<DenseMatrix, Float64Array>;
export function lasso(
  a: OperatorLike,
  y: ComplexVectorLike | ArrayLike<number>,
  options?: LassoOptions,
): Solution<ComplexVector>;
export function lasso(
  a: OperatorLike,
  y: ComplexParts<Rows> | Rows,
  options?: LassoOptions,
): BatchSolution<ComplexMatrix, ComplexVector>;
export function lasso(
  a: OperatorLike,
  y: AnyMatrixLike,
  options: LassoOptions = {},
): Solution<AnyVector> | BatchSolution<AnyMatrix, AnyVector> {
  const known = ['lambda', 'tolerance', 'weights', 'initial', 'maxIterations', 'matrixFree'];
  requireKnownOptions('lasso', options, known);
  const problem = readProblem(a, y);
  const initial = options.initial && problem.readCoefficients('initial', options.initial);
  return problem.present(
    runToEnd(lassoSteps(problem.model, problem.observed, { ...options, initial })),
  );
}

export interface LassoStepsOptions extends Omit<LassoOptions, 'initial'> {
  readonly initial?: readonly Float64Array[] | undefined;
  /** What the caller will do with the solution; an automatic lambda is chosen to suit it. */
  readonly finish?: Finisher | undefined;
}

/** `lasso` in real form and in steps. The right-hand sides share A's copy and its working set. */
export function lassoSteps(
  model: Model,
  observed: readonly Float64Array[],
  options: LassoStepsOptions,
): Steps<Solution[]> {
  const { tolerance = LASSO_DEFAULTS.tolerance, maxIterations = LASSO_DEFAULTS.maxIterations } =
    options;
  if (options.lambda !== undefined) requireNonNegative('lambda', options.lambda);
  requireNonNegative('tolerance', tolerance);
  requireCount('maxIterations', maxIterations);
  const groups = model.operator.columns / model.groupSize;
  const given = options.weights && readWeights(options.weights, groups);
  const reduction = eliminateUnpenalised(
    model,
    options.lambda === 0 ? new Float64Array(groups) : given,
  );
  const { weights } = reduction;

  return stepsWithWorkspace((workspace) => {
    const solver = new WorkingSetSolver(workspace, reduction.model, options.matrixFree);
    return mapSteps(observed, function* (y, i) {
      const reduced = reduction.reduce(y);
      let { lambda } = options;
      const searchShare = lambda === undefined ? SEARCH_SHARE : 0;
      if (lambda === undefined) {
        const lambdaMax = solver.lambdaMax(reduced, weights);
        const search = chooseLambda({
          model,
          y,
          lambdaMax,
          weights: given,
          finish: options.finish,
        });
        lambda = lambdaMax > 0 ? yield* portion(search, 0, searchShare) : 0;
      }
      const initial = options.initial?.[i].map((value, k) =>
        weights?.[Math.floor(k / model.groupSize)] === Infinity ? 0 : value,
      );
      // At lambda 0 no penalised column can help here, so any lambda gives the same answer.
      const settings = { lambda: lambda || 1, weights, initial, tolerance, maxIterations };
      const found = {
        ...(yield* portion(solver.solve(reduced, settings), searchShare, 1)),
        lambda,
      };
      const warning = explain(found, options.lambda === undefined);
      return { ...found, x: reduction.complete(found.x, y), warning };
    });
  });
}

function readWeights(source: ArrayLike<number>, groups: number): Float64Array {
  const weights = readVector('weights', source, groups, false);
  const negative = weights.findIndex((weight) => weight < 0);
  if (negative >= 0) {
    throw new InputError(`weights[${negative}] is ${weights[negative]}; it must be at least 0`);
  }
  return weights;
}

function explain(solution: Omit<Solution, 'warning'>, wasChosen: boolean): string | undefined {
  const { reason, lambda, lambdaMax, gap, tolerance, iterations } = solution;
  const short = (value: number): number => Number(value.toPrecision(3));
  const reached = `a gap of ${gap.toExponential(1)}, above the tolerance ${tolerance}`;
  if (reason === 'max-iterations') {
    return `stopped after ${iterations} iterations at ${reached}; raise maxIterations, tolerance or lambda`;
  }
  if (reason === 'stalled')
    return `rounding errors stopped progress at ${reached}; raise tolerance or lambda`;
  if (!(lambdaMax > 0 && lambda >= lambdaMax * (1 - 1e-12))) return undefined;
  return wasChosen
    ? 'the solution is empty: no sparse fit predicted held-out measurements better than zero; ' +
        `take more measurements, or set lambda below ${short(lambdaMax)}`
    : `the solution is empty, because lambda ${short(lambda)} is at least max|Aᴴy| = ` +
        `${short(lambdaMax)}; try ${short(lambdaMax / 10)}, or leave lambda out to have it chosen`;
}
