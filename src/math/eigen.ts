import type { Int } from '../portable.js';
import type { Vector } from '../manifold/vector.js';

export interface Eigensystem {
  /** Rising. */
  values: number[];
  /** Unit vectors, in the order of `values`. */
  vectors: number[][];
}

const MAX_SWEEPS = 30;

/** Eigenvalues and eigenvectors of a symmetric row-major matrix, by cyclic Jacobi rotations. */
export function symmetricEigen(matrix: Vector, dim: Int): Eigensystem {
  const a: number[] = [];
  for (let k = 0; k < dim * dim; k++) a.push(matrix[k]);
  const vectors: number[][] = [];
  for (let row = 0; row < dim; row++) {
    vectors.push([]);
    for (let k = 0; k < dim; k++) vectors[row].push(k === row ? 1 : 0);
  }
  for (let sweep = 0, turned = true; turned && sweep < MAX_SWEEPS; sweep++) {
    turned = false;
    for (let p = 0; p < dim; p++) {
      for (let q = p + 1; q < dim; q++) {
        const off = a[p * dim + q];
        if (!(Math.abs(off) > 1e-17 * (Math.abs(a[p * dim + p]) + Math.abs(a[q * dim + q]))))
          continue;
        turned = true;
        const cotangent = (a[q * dim + q] - a[p * dim + p]) / (2 * off);
        const tan =
          (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
        const cos = 1 / Math.sqrt(tan * tan + 1);
        const sin = tan * cos;
        a[p * dim + p] -= tan * off;
        a[q * dim + q] += tan * off;
        a[p * dim + q] = a[q * dim + p] = 0;
        for (let k = 0; k < dim; k++) {
          const vp = vectors[p][k];
          vectors[p][k] = cos * vp - sin * vectors[q][k];
          vectors[q][k] = sin * vp + cos * vectors[q][k];
          if (k === p || k === q) continue;
          const ap = a[k * dim + p];
          const aq = a[k * dim + q];
          a[k * dim + p] = a[p * dim + k] = cos * ap - sin * aq;
          a[k * dim + q] = a[q * dim + k] = sin * ap + cos * aq;
        }
      }
    }
  }
  const order = vectors.map((_, k) => k).sort((p, q) => a[p * dim + p] - a[q * dim + q]);
  return { values: order.map((k) => a[k * dim + k]), vectors: order.map((k) => vectors[k]) };
}
