import { createMatrix, type AnyMatrix } from '../matrix/complex-matrix.js';
import { transpose } from '../matrix/transpose.js';
import type { RandomStream } from '../random.js';
import { norm, scaled } from '../vector.js';
import { planFolding } from './folding.js';

/** The radius is e^(t/length), so that t is the log of the growth along a column; t is at most this. */
const MOST_GROWTH = 16;
const SEARCH = { rounds: 8, steps: 32 };

interface Design {
  readonly length: number;
  readonly measurements: number;
  readonly shift: number;
  readonly complex: boolean;
}

/**
 * A matrix whose column i is ψᵢ ⊗ φᵢ at unit norm, so that each column folds to rank one. φᵢ is
 * normal. ψᵢ is normal too for disjoint blocks, and (zᵢ, zᵢ², …) for overlapping ones.
 */
export function kroneckerMatrix(
  { length, measurements, shift, complex }: Design,
  random: RandomStream,
): AnyMatrix {
  const parts = complex ? 2 : 1;
  const inner = shift || planFolding(measurements, 0).columns;
  const outer = Math.ceil(measurements / inner);
  const even = length + (length % 2);
  const radius = shift === 0 ? 1 : vandermondeRadius(outer, even);
  const columns = createMatrix(length, measurements, complex);
  for (let i = 0; i < length; i++) {
    const psi =
      shift === 0
        ? random.normals(outer * parts)
        : powersOf(i % 2 === 0 ? radius : 1 / radius, (2 * Math.PI * i) / even, outer);
    const phi = random.normals(inner * parts);
    const column = columns.row(i);
    for (let at = 0; at < measurements; at++) {
      const [a, b] = [Math.floor(at / inner) * parts, (at % inner) * parts];
      column[at * parts] = psi[a] * phi[b] - (complex ? psi[a + 1] * phi[b + 1] : 0);
      if (complex) column[2 * at + 1] = psi[a] * phi[b + 1] + psi[a + 1] * phi[b];
    }
    column.set(scaled(column, 1 / norm(column)));
  }
  return transpose(columns);
}

function powersOf(radius: number, angle: number, count: number): Float64Array {
  return new Float64Array(2 * count).map((_, at) => {
    const power = (at >> 1) + 1;
    return radius ** power * (at % 2 === 0 ? Math.cos : Math.sin)(power * angle);
  });
}

/** The c for which nodes that alternate between the circles c and 1/c give the least coherence. */
export function vandermondeRadius(rows: number, nodes: number): number {
  let [low, high, best] = [0, MOST_GROWTH, 0];
  for (let round = 0; round < SEARCH.rounds; round++) {
    const step = (high - low) / SEARCH.steps;
    let least = Infinity;
    for (let i = 0; i <= SEARCH.steps; i++) {
      const found = coherence(Math.exp((low + i * step) / rows), rows, nodes);
      if (found < least) [least, best] = [found, low + i * step];
    }
    [low, high] = [Math.max(0, best - step), Math.min(MOST_GROWTH, best + step)];
  }
  return Math.exp(best / rows);
}

/** Inner products of such columns are geometric sums, and depend only on how far apart they are. */
function coherence(radius: number, rows: number, nodes: number): number {
  // |Σ wᵏ| over k < rows for w = r·e^(jθ); |1 − w|² is written without cancellation.
  const gap = (r: number, angle: number): number =>
    Math.hypot(1 - r, 2 * Math.sqrt(r) * Math.sin(angle / 2));
  const sum = (r: number, angle: number): number =>
    r === 1 && angle === 0 ? rows : gap(r ** rows, rows * angle) / gap(r, angle);
  const [outer, inner] = [sum(radius ** 2, 0), sum(radius ** -2, 0)];
  let largest = 0;
  for (let apart = 1; apart <= nodes / 2; apart++) {
    const angle = (2 * Math.PI * apart) / nodes;
    const overlap =
      apart % 2 === 0 ? sum(radius ** 2, angle) / outer : sum(1, angle) / Math.sqrt(outer * inner);
    largest = Math.max(largest, overlap);
  }
  return largest;
}
