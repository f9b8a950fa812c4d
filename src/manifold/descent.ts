import { exactStep } from './line-search.js';
import { projection, retraction } from './sphere.js';
import { addScaled, dot, multiply, norm, normalized, scaled, type Vector } from './vector.js';

const MAX_STEPS = 400;
/** The gradient, over the matrix's trace, below which rounding decides the direction. */
const TOLERANCE = 1e-15;

/**
 * Minimises `nᵀSn` over the sphere from `start`: the paper's Algorithm 2, with Polak-Ribière
 * conjugate directions because plain steepest descent crawls on long thin patches.
 */
export function descend(matrix: Vector, start: Vector): number[] {
  const dim = start.length;
  let trace = 0;
  for (let k = 0; k < dim; k++) trace += matrix[k * dim + k];
  let point = normalized(start);
  let previous: { gradient: number[]; direction: number[] } | undefined;
  for (let step = 0; step < MAX_STEPS; step++) {
    const gradient = projection(point, multiply(matrix, point));
    if (!(norm(gradient) > TOLERANCE * trace)) break;
    let direction = scaled(gradient, -1);
    if (previous) {
      const beta = (dot(gradient, gradient) - dot(gradient, previous.gradient)) / dot(previous.gradient, previous.gradient);
      direction = addScaled(direction, previous.direction, Math.max(0, beta));
    }
    direction = projection(point, direction);
    if (!(norm(direction) > 0)) break;
    const tangent = normalized(direction);
    point = retraction(point, tangent, exactStep(matrix, point, tangent));
    previous = { gradient, direction };
  }
  return point;
}
