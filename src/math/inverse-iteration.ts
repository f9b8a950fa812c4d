// The direction of least variance of a flat set of points, for callers that need it many thousand times.
import type { Vector } from '../manifold/vector.js';

/** Cholesky in place, in the lower triangle, with `ridge` added to each pivot and the diagonal kept as reciprocals. */
export function factorise(matrix: Float64Array, dim: number, ridge: number): void {
  for (let row = 0; row < dim; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = matrix[row * dim + column];
      for (let k = 0; k < column; k++) rest -= matrix[row * dim + k] * matrix[column * dim + k];
      matrix[row * dim + column] =
        column < row
          ? rest * matrix[column * dim + column]
          : 1 / Math.sqrt(Math.max(rest, 0) + ridge);
    }
  }
}

/** Moves a unit vector towards the eigenvector of least variance. */
export function inverseIteration(factor: Float64Array, vector: Float64Array): void {
  const dim = vector.length;
  for (let row = 0; row < dim; row++) {
    for (let k = 0; k < row; k++) vector[row] -= factor[row * dim + k] * vector[k];
    vector[row] *= factor[row * dim + row];
  }
  let square = 0;
  for (let row = dim - 1; row >= 0; row--) {
    for (let k = row + 1; k < dim; k++) vector[row] -= factor[k * dim + row] * vector[k];
    vector[row] *= factor[row * dim + row];
    square += vector[row] * vector[row];
  }
  for (let k = 0; k < dim; k++) vector[k] /= Math.sqrt(square);
}

/** Making a typed array costs more than the iteration does. */
const scratch: { factor: Float64Array; vector: Float64Array }[] = [];

/** Each step cuts the error of `start` by the ratio of the two least variances, so this is only for flat sets. */
export function flattestDirection(covariance: Vector, start: Vector): number[] {
  const dim = start.length;
  const { factor, vector } = (scratch[dim] ??= {
    factor: new Float64Array(dim * dim),
    vector: new Float64Array(dim),
  });
  let trace = 0;
  for (let k = 0; k < dim * dim; k++) factor[k] = covariance[k];
  for (let k = 0; k < dim; k++) {
    vector[k] = start[k];
    trace += covariance[k * dim + k];
  }
  if (trace > 0) {
    factorise(factor, dim, 1e-14 * trace);
    for (let step = 0; step < 3; step++) inverseIteration(factor, vector);
  }
  const direction: number[] = [];
  for (let k = 0; k < dim; k++) direction.push(vector[k]);
  return direction;
}
