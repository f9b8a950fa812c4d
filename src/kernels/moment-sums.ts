// The layout of a plane's running sums, shared by both backends and by shaders/lib/moments.wgsl.
// With y a point's coordinates in the plane's frame, the sums are Σw, then Σwy, then the lower triangle of Σwyyᵀ by rows.
import { tangentBasis } from '../manifold/sphere.js';
import type { Vector } from '../manifold/vector.js';
import type { Moments } from '../math/moments.js';
import type { Plane } from './kernels.js';

export function momentSumCount(dim: number): number {
  return ((dim + 1) * (dim + 2)) / 2;
}

/** The plane's orthonormal axes, the normal first. */
export function axesOf(plane: Plane): number[][] {
  return [plane.normal, ...(plane.tangents ?? tangentBasis(plane.normal))];
}

/** Turns the sums that start at `at`, taken about `origin` along `axes` (by default the cloud's own), into moments. */
export function decodeMoments(
  sums: Vector,
  at: number,
  origin: readonly number[],
  axes?: readonly number[][],
): Moments {
  const dim = origin.length;
  const weight = sums[at];
  const share = weight > 0 ? 1 / weight : 0;
  const centre = origin.map((_, k) => sums[at + 1 + k] * share);
  const spread = new Array<number>(dim * dim).fill(0);
  for (let row = 0, next = at + 1 + dim; row < dim; row++) {
    for (let k = 0; k <= row; k++)
      spread[row * dim + k] = spread[k * dim + row] =
        sums[next++] * share - centre[row] * centre[k];
  }
  if (!axes)
    return { weight, mean: origin.map((value, k) => value + centre[k]), covariance: spread };
  return {
    weight,
    mean: origin.map((value, k) => axes.reduce((sum, axis, i) => sum + centre[i] * axis[k], value)),
    covariance: turnedAndTransposed(turnedAndTransposed(spread, axes), axes),
  };
}

/** (M A)ᵀ. Applied twice to a symmetric M it gives Aᵀ M A. */
function turnedAndTransposed(matrix: number[], axes: readonly number[][]): number[] {
  const dim = axes.length;
  const result = new Array<number>(dim * dim).fill(0);
  for (let row = 0; row < dim; row++) {
    for (let i = 0; i < dim; i++) {
      for (let k = 0; k < dim; k++) result[k * dim + row] += matrix[row * dim + i] * axes[i][k];
    }
  }
  return result;
}
