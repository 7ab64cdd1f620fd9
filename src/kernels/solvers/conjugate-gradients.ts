import type { Mapping } from '../operators/operator.js';
import { addScaled, difference, dot } from '../vector.js';

const MAX_STEPS = 1000;
const TOLERANCE = 1e-14;

/**
 * CGLS: conjugate gradients on AᵀA·x = Aᵀy, without forming AᵀA. It changes x as little as the best
 * fit allows, so from zero it finds A⁺y. Returns x.
 */
export function conjugateGradients(
  { forward, adjoint }: Mapping,
  y: Float64Array,
  x: Float64Array,
): Float64Array {
  const image = new Float64Array(y.length);
  const gradient = new Float64Array(x.length);
  forward(x, image);
  const residual = difference(y, image);
  const floor = TOLERANCE ** 2 * Math.max(dot(y, y), dot(image, image));
  adjoint(residual, gradient);
  const direction = gradient.slice();
  let energy = dot(gradient, gradient);
  // A lower bound on ‖A‖², against which the gradient is judged.
  let gain = 0;
  for (let step = 0; step < MAX_STEPS; step++) {
    const misfit = dot(residual, residual);
    if (misfit <= floor || energy <= TOLERANCE ** 2 * gain * misfit) break;
    forward(direction, image);
    const length = dot(gradient, direction) / dot(image, image);
    if (!(length > 0 && length < Infinity)) break;
    gain = Math.max(gain, 1 / length);
    addScaled(x, length, direction);
    adjoint(addScaled(residual, -length, image), gradient);
    const ratio = dot(gradient, gradient) / energy;
    energy *= ratio;
    for (let i = 0; i < x.length; i++) direction[i] = gradient[i] + ratio * direction[i];
  }
  return x;
}
