import type { LinearOperator, Mapping } from '../../operators/operator.js';

import {
  difference,
  dot,
  maxAbs,
  gather,
  groupMembers,
  scatter,
  shrinkGroup,
} from '../../vector.js';
import type { Workspace } from '../../wasm/workspace.js';
import { probeEnergies } from '../products.js';
import type { Iterate, Subproblem } from './subproblem.js';

/** The steps of the first round. Rounds that use all of theirs get twice as many, up to the most. */
const FIRST_ROUND_STEPS = 25;
const MOST_ROUND_STEPS = 1600;
const PROBES = 8;
/** Estimates from eight probes scatter by less than this factor, so only larger ratios are real. */
const PROBE_SCATTER = 8;

/** A point on the working set, with the correlations of its residual. */
interface Point {
  readonly x: Float64Array;
  readonly correlations: Float64Array;
}

/**
 * For a matrix-free A: accelerated proximal gradient with restarts (O'Donoghue and Candès, 2015).
 * A few columns have far less curvature than all of A, so a working set allows longer steps.
 */
export class GradientSubproblem implements Subproblem {
  groups: readonly number[] = [];
  readonly leastGrowth: number;
  readonly #workspace: Workspace;
  readonly #iterate: Iterate;
  readonly #size: number;
  readonly #accelerated: boolean;
  readonly #mapping: Mapping;
  readonly #wide: Float64Array;
  readonly #narrow: Float64Array;
  /** The squared column norm of each group, roughly. Steps are scaled by it. */
  readonly #energies: Float64Array;
  #unknowns: readonly number[] = [];
  /** Bounds ‖A·d‖² / Σ energyⱼ‖dⱼ‖² along the recent steps d. */
  #curvature = 1;
  #roundSteps = FIRST_ROUND_STEPS;

  constructor(
    workspace: Workspace,
    operator: LinearOperator,
    groupSize: number,
    iterate: Iterate,
    accelerated: boolean,
  ) {
    this.#workspace = workspace;
    this.#iterate = iterate;
    this.#size = groupSize;
    this.#mapping = operator.prepare(workspace);
    this.#wide = new Float64Array(operator.columns);
    this.#narrow = new Float64Array(operator.rows);
    this.#energies = GradientSubproblem.#level(
      probeEnergies(this.#mapping, operator, groupSize, PROBES),
    );
    this.#accelerated = accelerated;
    this.leastGrowth = Math.ceil(operator.rows / (8 * groupSize));
  }

  select(keptPositions: readonly number[], added: readonly number[]): void {
    this.groups = keptPositions.map((position) => this.groups[position]).concat(added);
    this.#unknowns = groupMembers(this.groups, this.#size);
    if (added.length === 0) return;
    this.#curvature = Math.max(1, this.#curvature / 2);
    this.#roundSteps = Math.max(FIRST_ROUND_STEPS, this.#roundSteps / 2);
  }

  correlate(y: Float64Array): number {
    const residual = this.#narrow;
    this.#wide.set(this.#iterate.x.values);
    this.#mapping.forward(this.#wide, residual);
    for (let i = 0; i < y.length; i++) residual[i] = y[i] - residual[i];
    const energy = dot(residual, residual);
    this.#mapping.adjoint(residual, this.#wide);
    this.#iterate.correlations.values.set(this.#wide);
    return energy;
  }

  residual(): Float64Array {
    return this.#narrow.slice();
  }

  improve(residualEnergy: number, targetGap: number, maxIterations: number): number {
    const whole = this.#iterate;
    const thresholds = gather(whole.thresholds.values, this.groups);
    const budget = Math.min(maxIterations, this.#roundSteps);
    let current: Point = {
      x: gather(whole.x.values, this.#unknowns),
      correlations: gather(whole.correlations.values, this.#unknowns),
    };
    let ahead = current;
    let momentum = 1;
    let steps = 0;
    while (steps < budget) {
      steps++;
      const next = this.#step(ahead, thresholds);
      if (!next) continue;
      let agreement = 0;
      for (let i = 0; i < next.x.length; i++) {
        const moved = next.x[i] - current.x[i];
        residualEnergy -= moved * (current.correlations[i] + next.correlations[i]);
        agreement += moved * (next.x[i] - ahead.x[i]) * this.#energyOf(i);
      }
      const previous = this.#accelerated && agreement > 0 ? momentum : 1;
      momentum = (1 + Math.sqrt(1 + 4 * previous ** 2)) / 2;
      ahead = extrapolate(next, current, (previous - 1) / momentum);
      // Once moves are as small as rounding, further ones only let the correlations drift.
      const isStill = maxAbs(difference(next.x, current.x)) <= Number.EPSILON * maxAbs(next.x);
      current = next;
      if (isStill || !(this.#gap(current, thresholds, residualEnergy) > targetGap)) break;
    }
    if (steps === budget) this.#roundSteps = Math.min(MOST_ROUND_STEPS, 2 * this.#roundSteps);
    scatter(current.x, this.#unknowns, whole.x.values);
    return steps;
  }

  /** One proximal gradient step, or undefined if it was too long and must be tried again. */
  #step(from: Point, thresholds: Float64Array): Point | undefined {
    const size = this.#size;
    const x = from.x.slice();
    this.groups.forEach((group, j) => {
      const length = 1 / (this.#curvature * this.#energies[group]);
      for (let i = j * size; i < (j + 1) * size; i++) x[i] += length * from.correlations[i];
      shrinkGroup(x, j, size, length * thresholds[j]);
    });
    // Applying A to the move, not to x, keeps rounding errors as small as the move.
    const move = difference(x, from.x);
    this.#mapping.forward(scatter(move, this.#unknowns, this.#wide.fill(0)), this.#narrow);
    const curvature =
      dot(this.#narrow, this.#narrow) /
      move.reduce((sum, d, i) => sum + d * d * this.#energyOf(i), 0);
    if (curvature > this.#curvature) {
      this.#curvature = 1.2 * curvature;
      return undefined;
    }
    this.#mapping.adjoint(this.#narrow, this.#wide);
    const correlations = difference(from.correlations, gather(this.#wide, this.#unknowns));
    return { x, correlations };
  }

  #energyOf(unknown: number): number {
    return this.#energies[this.groups[Math.floor(unknown / this.#size)]];
  }

  #gap(point: Point, thresholds: Float64Array, residualEnergy: number): number {
    const workspace = this.#workspace;
    const blocks = [point.x, point.correlations, thresholds, thresholds].map((v) =>
      workspace.upload(v),
    );
    const [x, c, t, scores] = blocks.map(({ pointer }) => pointer);
    const [count, size] = [this.groups.length, this.#size];
    const largest = workspace.kernels.scoreGroups(c, t, count, size, scores);
    const gap = workspace.kernels.dualityGap(
      x,
      c,
      t,
      count,
      size,
      Math.max(0, residualEnergy),
      largest,
    );
    blocks.forEach((block) => workspace.free(block));
    return gap;
  }

  /** Column norms that differ by no more than their estimates scatter are taken as equal. */
  static #level(energies: Float64Array): Float64Array {
    const positive = energies.filter((energy) => energy > 0).sort();
    const usual = positive.length > 0 ? positive[positive.length >> 1] : 1;
    const isUnusual = (energy: number): boolean =>
      energy > usual * PROBE_SCATTER || (energy > 0 && energy < usual / PROBE_SCATTER ** 2);
    return energies.map((energy) => (isUnusual(energy) ? energy : usual));
  }
}

/** next + weight·(next − previous). Correlations are affine in x, so they extrapolate alike. */
function extrapolate(next: Point, previous: Point, weight: number): Point {
  const beyond = (to: Float64Array, from: Float64Array): Float64Array =>
    to.map((value, i) => value + weight * (value - from[i]));
  return {
    x: beyond(next.x, previous.x),
    correlations: beyond(next.correlations, previous.correlations),
  };
}
