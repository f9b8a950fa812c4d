import { hessian, secondOrderDirection } from './curvature.js';
import { exactStep } from './line-search.js';
import { projection, retraction } from './sphere.js';
import { multiply, norm, normalized, type Vector } from './vector.js';

const MAX_STEPS = 100;
/** The gradient or curvature, over the matrix's trace, below which rounding decides the direction. */
const TOLERANCE = 1e-15;

/** The best point on the great circle through `point` towards `direction`. */
function advance(matrix: Vector, point: number[], direction: Vector): number[] {
  // Twice, because what is left of a nearly radial direction is rounding, and not tangent.
  const along = projection(point, normalized(projection(point, direction)));
  if (!(norm(along) > 0.5)) return point;
  const tangent = normalized(along);
  return retraction(point, tangent, exactStep(matrix, point, tangent));
}

/**
 * Minimises `nᵀSn` over the sphere from `start`: the paper's Algorithm 2, with the gradient turned by the curvature,
 * because plain steepest descent crawls on long thin patches and never leaves a saddle.
 */
export function descend(matrix: Vector, start: Vector): number[] {
  const dim = start.length;
  let trace = 0;
  for (let k = 0; k < dim; k++) trace += matrix[k * dim + k];
  let point = normalized(start);
  for (let step = 0; step < MAX_STEPS && trace > 0; step++) {
    const gradient = projection(point, multiply(matrix, point));
    const { direction, convex } = secondOrderDirection(
      hessian(matrix, point, trace, dim * TOLERANCE * trace),
      gradient,
    );
    if (convex && !(norm(gradient) > TOLERANCE * trace)) break;
    point = advance(matrix, point, direction);
    // Where the cost is not convex, the curvature's direction knows nothing of the slope.
    if (!convex) point = advance(matrix, point, multiply(matrix, point));
  }
  return point;
}
