import { InputError } from '../errors.js';
import type { AnyMatrixLike } from '../matrix/complex-matrix.js';

/** The options of all solvers. Each solver takes those that it lists. */
export interface SolverOptions {
  /** The strength of the penalty, at least 0. Without it, cross-validation chooses one. */
  readonly lambda?: number | undefined;
  /** The most non-zero coefficients. */
  readonly sparsity?: number | undefined;
  /** The largest ‖A·x − y‖ that is allowed. */
  readonly noise?: number | undefined;
  /** A relative bound; each solver says on what. */
  readonly tolerance?: number | undefined;
  readonly maxIterations?: number | undefined;
  /** One for each column, at least 0. A column with weight 0 is not penalised. */
  readonly weights?: ArrayLike<number> | undefined;
  /** A warm start: one x, or a row for each right-hand side. */
  readonly initial?: AnyMatrixLike | undefined;
  /** true uses only products with A; false stores its entries. By default, small operators are stored. */
  readonly matrixFree?: boolean | undefined;
  /** How many weighted problems to solve. The default is 4. */
  readonly rounds?: number | undefined;
  /** The ε of the weights ε/(|x| + ε), as a share of the largest coefficient. The default is 0.1. */
  readonly epsilon?: number | undefined;
  /** The last σ, in the coefficients' own unit. It replaces `tolerance`, which is relative. */
  readonly sigmaMin?: number | undefined;
  /** What σ is multiplied by after each round. The default is 0.5. */
  readonly sigmaFactor?: number | undefined;
  /** The length μ of each step. The default is 2. */
  readonly stepSize?: number | undefined;
  /** The steps at each σ. The default is 3. */
  readonly innerSteps?: number | undefined;
  /** Passed on to a solver of your own. */
  readonly parameters?: Readonly<Record<string, unknown>> | undefined;
}

export type OptionName = keyof SolverOptions;

type Rule = readonly [allowed: string, test: (value: number) => boolean];
const NOT_NEGATIVE: Rule = ['a finite number, at least 0', (value) => value >= 0];
const POSITIVE: Rule = ['a finite number above 0', (value) => value > 0];
const COUNT: Rule = [
  'a whole number, at least 1',
  (value) => Number.isInteger(value) && value >= 1,
];

const RULES: Partial<Record<OptionName, Rule>> = {
  lambda: NOT_NEGATIVE,
  sparsity: COUNT,
  noise: NOT_NEGATIVE,
  tolerance: NOT_NEGATIVE,
  maxIterations: COUNT,
  rounds: COUNT,
  epsilon: POSITIVE,
  sigmaMin: POSITIVE,
  sigmaFactor: ['a number between 0 and 1', (value) => value > 0 && value < 1],
  stepSize: POSITIVE,
  innerSteps: COUNT,
};

/** Refuses options that the solver lacks, which would otherwise be ignored, and impossible values. */
export function checkOptions(solver: string, options: unknown, known: readonly OptionName[]): void {
  if (typeof options !== 'object' || options === null) {
    throw new InputError(`${solver}: the options must be an object with ${known.join(', ')}`);
  }
  for (const [name, value] of Object.entries(options) as [OptionName, unknown][]) {
    if (value === undefined) continue;
    if (!known.includes(name)) {
      throw new InputError(
        `${solver} has no option "${name}"; its options are ${known.join(', ')}`,
      );
    }
    const [allowed, test] = RULES[name] ?? [];
    if (test && !(Number.isFinite(value) && test(value as number))) {
      const shown = typeof value === 'number' ? value : `of type ${typeof value}`;
      throw new InputError(`${solver}: ${name} is ${shown}; it must be ${allowed}`);
    }
  }
}
