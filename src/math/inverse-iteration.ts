// Inverse iteration in place, as shaders/search-climb.wgsl does it.
import type { Dim } from '../portable.js';

/** Cholesky in place, in the lower triangle, with `ridge` added to each pivot and the diagonal kept as reciprocals. */
export function factorise(matrix: Float64Array, dim: Dim, ridge: number): void {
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

/** Divides a vector by the matrix that was factorised, and gives the square of its new length. */
export function solve(factor: Float64Array, vector: Float64Array, dim: Dim): number {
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
  return square;
}

/** Moves a unit vector towards the eigenvector of least variance. */
export function inverseIteration(factor: Float64Array, vector: Float64Array, dim: Dim): void {
  const square = solve(factor, vector, dim);
  for (let k = 0; k < dim; k++) vector[k] /= Math.sqrt(square);
}
