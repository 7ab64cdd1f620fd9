import { RandomStream } from '../random.js';
import { dot, norm } from '../vector.js';
import { withWorkspace } from '../wasm/workspace.js';
import { toOperator, type OperatorLike } from './dense.js';

const DRAWS = 4;

export interface AdjointTestResult {
  /** The largest |⟨A·x, y⟩ − ⟨x, Aᴴ·y⟩| over the draws, relative to its size for a wrong adjoint. */
  readonly error: number;
  readonly passed: boolean;
}

/** Checks on random vectors that an operator's adjoint belongs to its forward product. */
export function adjointTest(
  source: OperatorLike,
  { tolerance = 1e-10, seed = 0 }: { readonly tolerance?: number; readonly seed?: number } = {},
): AdjointTestResult {
  const operator = toOperator(source);
  const parts = operator.complex ? 2 : 1;
  const [rows, columns] = [operator.rows * parts, operator.columns * parts];
  const random = new RandomStream('adjoint test', seed);
  let error = 0;
  withWorkspace((workspace) => {
    const { forward, adjoint } = operator.prepare(workspace);
    const [image, preimage] = [new Float64Array(rows), new Float64Array(columns)];
    for (let draw = 0; draw < DRAWS; draw++) {
      const [x, y] = [random.normals(columns), random.normals(rows)];
      forward(x, image);
      adjoint(y, preimage);
      // For unit normal y, ⟨A·x, y⟩ has deviation ‖A·x‖. Real parts suffice, as the phases are random.
      const mismatch = Math.abs(dot(image, y) - dot(x, preimage));
      if (mismatch !== 0) error = Math.max(error, mismatch / Math.max(norm(image), norm(preimage)));
    }
  });
  return { error, passed: error <= tolerance };
}
