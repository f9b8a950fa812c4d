import type { Dim } from '../portable.js';
import { blank, dimOf, dot, quadraticForm, type Vector } from '../manifold/vector.js';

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
  const dim = dimOf(a.mean);
  const mean = blank(dim);
  const covariance = blank(dim * dim);
  for (let row = 0, at = 0; row < dim; row++) {
    const gap = b.mean[row] - a.mean[row];
    mean[row] = a.mean[row] + share * gap;
    for (let k = 0; k < dim; k++, at++) {
      const between = share * (1 - share) * gap * (b.mean[k] - a.mean[k]);
      covariance[at] = (1 - share) * a.covariance[at] + share * b.covariance[at] + between;
    }
  }
  return { weight, mean, covariance };
}

/** The points' mean squared distance from the hyperplane through `origin`. */
export function meanSquare(moments: Moments, normal: Vector, origin: Vector): number {
  const gap = dot(normal, moments.mean) - dot(normal, origin);
  return Math.max(0, quadraticForm(moments.covariance, normal)) + gap * gap;
}

/** One pass, about the first point, with every sum in a register. */
function moments3(positions: Vector, weight: number, indices?: Vector): Moments {
  const first = indices ? 3 * indices[0] : 0;
  const [ox, oy, oz] = [positions[first], positions[first + 1], positions[first + 2]];
  let sx = 0,
    sy = 0,
    sz = 0,
    xx = 0,
    xy = 0,
    xz = 0,
    yy = 0,
    yz = 0,
    zz = 0;
  for (let i = 0; i < weight; i++) {
    const at = 3 * (indices ? indices[i] : i);
    const x = positions[at] - ox,
      y = positions[at + 1] - oy,
      z = positions[at + 2] - oz;
    sx += x;
    sy += y;
    sz += z;
    xx += x * x;
    xy += x * y;
    xz += x * z;
    yy += y * y;
    yz += y * z;
    zz += z * z;
  }
  const [x, y, z] = [sx / weight, sy / weight, sz / weight];
  const [a, b, c] = [xy / weight - x * y, xz / weight - x * z, yz / weight - y * z];
  return {
    weight,
    mean: [ox + x, oy + y, oz + z],
    covariance: [xx / weight - x * x, a, b, a, yy / weight - y * y, c, b, c, zz / weight - z * z],
  };
}

/** The moments of the packed points that `indices` names, or of all of them. */
export function momentsOf(positions: Vector, dim: Dim, indices?: Vector): Moments {
  const weight = indices ? indices.length : positions.length / dim;
  if (dim === 3 && weight > 0) return moments3(positions, weight, indices);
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
      for (let k = 0; k < dim; k++)
        covariance[row * dim + k] += along * (positions[at + k] - mean[k]);
    }
  }
  return { weight, mean, covariance };
}
