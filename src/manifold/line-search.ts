import { dot, multiply, quadraticForm, type Vector } from './vector.js';

/**
 * The step along the unit `tangent` whose retraction minimises `nᵀSn`.
 * On a great circle the cost is a sinusoid of twice the angle, so the search is exact.
 */
export function exactStep(matrix: Vector, point: Vector, tangent: Vector): number {
  const image = multiply(matrix, point);
  const angle =
    Math.atan2(-2 * dot(tangent, image), quadraticForm(matrix, tangent) - dot(point, image)) / 2;
  return Math.tan(angle);
}
