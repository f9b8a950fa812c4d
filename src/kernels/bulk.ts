// Sums over all of a cloud but its strays. They do not depend on the points' order, and turn as the cloud does.
import type { Moments } from '../math/moments.js';
import { symmetricEigen } from '../math/eigen.js';
import { dot, multiply, scaled } from '../manifold/vector.js';
import { quadsFor } from './cloud.js';

export interface Bulk extends Moments {
  /** The mean of |y|² y, for y about the mean. It points to where the cloud trails off. */
  skew: number[];
}

/** The sums are Σ1, then Σp, Σ|p|²p and each row of Σppᵀ. Each starts a 4-vector. */
export const bulkWords = (dim: number): number => 4 + 4 * (dim + 2) * quadsFor(dim);

/** Adds those of some 3D points whose squared length is at most `most`. */
export function addBulk3(
  positions: Float64Array,
  first: number,
  end: number,
  most: number,
  sums: Float64Array,
): void {
  let n = 0,
    sx = 0,
    sy = 0,
    sz = 0,
    tx = 0,
    ty = 0,
    tz = 0,
    xx = 0,
    xy = 0,
    xz = 0,
    yy = 0,
    yz = 0,
    zz = 0;
  for (let at = 3 * first; at < 3 * end; at += 3) {
    const x = positions[at],
      y = positions[at + 1],
      z = positions[at + 2];
    const square = x * x + y * y + z * z;
    if (!(square <= most)) continue;
    n++;
    sx += x;
    sy += y;
    sz += z;
    tx += square * x;
    ty += square * y;
    tz += square * z;
    xx += x * x;
    xy += x * y;
    xz += x * z;
    yy += y * y;
    yz += y * z;
    zz += z * z;
  }
  // prettier-ignore
  [n, 0, 0, 0, sx, sy, sz, 0, tx, ty, tz, 0, xx, xy, xz, 0, xy, yy, yz, 0, xz, yz, zz].forEach((sum, k) => (sums[k] += sum));
}

/** `sums` has any number of such records. */
export function decodeBulk(sums: ArrayLike<number>, dim: number): Bulk {
  const words = bulkWords(dim);
  const total = new Float64Array(words);
  for (let at = 0; at < sums.length; at += words)
    for (let k = 0; k < words; k++) total[k] += sums[at + k];
  const [mean, third, ...rows] = Array.from({ length: dim + 2 }, (_, row) =>
    Array.from(
      { length: dim },
      (__, k) => total[4 + 4 * row * quadsFor(dim) + k] / (total[0] || 1),
    ),
  );
  const covariance = rows.flatMap((row, i) => row.map((value, k) => value - mean[i] * mean[k]));
  const meanSquare = rows.reduce((sum, row, k) => sum + row[k], 0);
  const shifted = multiply(covariance, mean);
  const skew = third.map((value, k) => value - 2 * shifted[k] - meanSquare * mean[k]);
  return { weight: total[0], mean, covariance, skew };
}

/** The principal axes, longest first, each pointing to where the cloud trails off. */
export function principalAxes({ covariance, skew }: Bulk): number[][] {
  const { vectors } = symmetricEigen(covariance, skew.length);
  return vectors.reverse().map((axis) => scaled(axis, dot(axis, skew) < 0 ? -1 : 1));
}

export interface Box {
  low: number[];
  high: number[];
}

/** Where runs of `size` points start, and last `count`. */
export const evenRuns = (count: number, size: number): Uint32Array =>
  Uint32Array.from({ length: Math.ceil(count / size) + 1 }, (_, k) => Math.min(count, k * size));

/** The box around some boxes, each its least and then its greatest coordinates. */
export function boxAround(boxes: Float32Array, dim: number): Box {
  const [low, high] = [Infinity, -Infinity].map((far) => new Array<number>(dim).fill(far));
  for (let at = 0; at < boxes.length; at += 2 * dim) {
    for (let k = 0; k < dim; k++) {
      low[k] = Math.min(low[k], boxes[at + k]);
      high[k] = Math.max(high[k], boxes[at + dim + k]);
    }
  }
  return { low, high };
}
