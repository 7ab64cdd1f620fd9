import { addScaled, dot, groupNorm } from '../vector';
import { F64 } from '../views';

/** The lasso on a working set, seen through its Gram matrix G. */
@unmanaged
export class State {
  gram: F64;
  stride: i32;
  /** `groups` groups of `size` unknowns make `length` unknowns. */
  groups: i32;
  size: i32;
  length: i32;
  x: F64;
  /** Aᵀr for the present x. */
  correlations: F64;
  thresholds: F64;
  residualEnergy: f64;
  /** A proposed change to x, and G times it. */
  move: F64;
  gramMove: F64;

  @inline
  row(i: i32): F64 {
    return this.gram.from(i * this.stride);
  }

  /** x[i] ← value */
  @inline
  assign(i: i32, value: f64): void {
    const change = value - this.x[i];
    const row = this.row(i);
    this.residualEnergy += change * (change * row[i] - 2 * this.correlations[i]);
    this.x[i] = value;
    addScaled(this.correlations, -change, row, this.length);
  }

  /** x ← x + move, if that lowers the objective. */
  tryMove(): bool {
    const length = this.length;
    const move = this.move;
    this.gramMove.clear(length);
    for (let i = 0; i < length; i++) {
      if (move[i] != 0) addScaled(this.gramMove, move[i], this.row(i), length);
    }
    const energyChange =
      dot(move, this.gramMove, length) - 2 * dot(move, this.correlations, length);
    if (!(0.5 * energyChange + this.penaltyChange() < 0)) return false;
    addScaled(this.x, 1, move, length);
    addScaled(this.correlations, -1, this.gramMove, length);
    this.residualEnergy += energyChange;
    return true;
  }

  /** Uses ‖x + d‖ − ‖x‖ = dᵀ(2x + d)/(‖x + d‖ + ‖x‖), which stays accurate for tiny moves. */
  private penaltyChange(): f64 {
    const size = this.size;
    let change = 0.0;
    for (let j = 0; j < this.groups; j++) {
      const x = this.x.from(j * size);
      const move = this.move.from(j * size);
      let growth = 0.0;
      let movedEnergy = 0.0;
      for (let i = 0; i < size; i++) {
        growth += move[i] * (2 * x[i] + move[i]);
        movedEnergy += (x[i] + move[i]) * (x[i] + move[i]);
      }
      if (growth == 0) continue;
      change += (this.thresholds[j] * growth) / (sqrt(movedEnergy) + groupNorm(x, size));
    }
    return change;
  }
}
