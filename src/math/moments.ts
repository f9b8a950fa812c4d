import { addScaled, dot, quadraticForm, type Vector } from '../manifold/vector.js';

/** The weighted mean and covariance of some points. With no weight, both are finite and mean nothing. */
export interface Moments {
  weight: number;
  mean: number[];
  /** Row-major, about `mean`, divided by `weight`. */
  covariance: number[];
}

/** The moments of two sets of points together. */
export function pooled(a: Moments, b: Moments): Moments {
  const weight = a.weight + b.weight;
  const share = weight > 0 ? b.weight / weight : 0;
  const gap = addScaled(b.mean, a.mean, -1);
  const dim = gap.length;
  return {
    weight,
    mean: addScaled(a.mean, gap, share),
    covariance: a.covariance.map((value, k) =>
      (1 - share) * value + share * b.covariance[k] + share * (1 - share) * gap[Math.floor(k / dim)] * gap[k % dim]),
  };
}

/** The points' mean squared distance from the hyperplane through `origin`. */
export function meanSquare(moments: Moments, normal: Vector, origin: Vector): number {
  const gap = dot(normal, moments.mean) - dot(normal, origin);
  return Math.max(0, quadraticForm(moments.covariance, normal)) + gap * gap;
}

/** The moments of the packed points that `indices` names, or of all of them. */
export function momentsOf(positions: Vector, dim: number, indices?: Vector): Moments {
  const weight = indices ? indices.length : positions.length / dim;
  const mean = new Array<number>(dim).fill(0);
  const covariance = new Array<number>(dim * dim).fill(0);
  for (let i = 0; i < weight; i++) {
    const at = (indices ? indices[i] : i) * dim;
    for (let k = 0; k < dim; k++) mean[k] += positions[at + k] / weight;
  }
  for (let i = 0; i < weight; i++) {
    const at = (indices ? indices[i] : i) * dim;
    for (let row = 0; row < dim; row++) {
      const along = (positions[at + row] - mean[row]) / weight;
      for (let k = 0; k < dim; k++) covariance[row * dim + k] += along * (positions[at + k] - mean[k]);
    }
  }
  return { weight, mean, covariance };
}
