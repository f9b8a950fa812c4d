// The thinnest direction of a flat set of points, for callers that need it many thousand times.
import { blank, dimOf, dot, MOST_DIM, scaled, type Vector } from '../manifold/vector.js';
import type { Dim } from '../portable.js';
import { symmetricEigen } from './eigen.js';
import { factorise, inverseIteration } from './inverse-iteration.js';

/** Of inverse iteration, and its ridge as a share of the trace. */
const [STEPS, RIDGE] = [3, 1e-14];

const minors3 = (c: Vector): number =>
  c[0] * c[4] + c[0] * c[8] + c[4] * c[8] - c[1] * c[1] - c[2] * c[2] - c[5] * c[5];

/** The least eigenvalue of a covariance. */
export function leastVariance(c: Vector, dim: Dim): number {
  if (dim === 2) {
    const greatest = (c[0] + c[3] + Math.sqrt((c[0] - c[3]) ** 2 + 4 * c[1] * c[1])) / 2;
    return Math.max(0, (c[0] * c[3] - c[1] * c[1]) / greatest) || 0;
  }
  if (dim > 3) return Math.max(0, symmetricEigen(c, dim).values[0]);
  const trace = c[0] + c[4] + c[8];
  const minors = minors3(c);
  const determinant =
    c[0] * (c[4] * c[8] - c[5] * c[5]) -
    c[1] * (c[1] * c[8] - c[5] * c[2]) +
    c[2] * (c[1] * c[5] - c[4] * c[2]);
  if (!(determinant > 0 && minors > 0)) return 0;
  // Newton's method on the characteristic polynomial rises to the least root from below.
  let value = determinant / minors;
  for (let step = 0; step < 3; step++) {
    const slope = minors - value * (2 * trace - 3 * value);
    if (slope > 0) value += (determinant - value * (minors - value * (trace - value))) / slope;
  }
  return value;
}

/** The standard deviations along a flat set's narrowest and longest directions within its plane. */
export function extents(c: Vector, dim: Dim, least: number): { breadth: number; length: number } {
  if (dim > 3) {
    const { values } = symmetricEigen(c, dim);
    return { breadth: Math.sqrt(Math.max(0, values[1])), length: Math.sqrt(values[dim - 1]) };
  }
  const sum = Math.max(0, (dim === 2 ? c[0] + c[3] : c[0] + c[4] + c[8]) - least);
  if (dim === 2) return { breadth: Math.sqrt(sum), length: Math.sqrt(sum) };
  const product = Math.max(0, minors3(c) - least * sum);
  const greatest = (sum + Math.sqrt(Math.max(0, sum * sum - 4 * product))) / 2;
  return { breadth: Math.sqrt(product / greatest) || 0, length: Math.sqrt(greatest) };
}

/** Making a typed array costs more than the iteration does. */
const [factor, vector] = [new Float64Array(MOST_DIM * MOST_DIM), new Float64Array(MOST_DIM)];

/** In 3D the adjugate stands for the inverse, and takes no division. Its digits are lost where the points are nearly a line. */
function flattest3(c: Vector, start: Vector, ridge: number): number[] | undefined {
  const p = c[0] + ridge,
    q = c[4] + ridge,
    r = c[8] + ridge;
  const minors = p * q + p * r + q * r - c[1] * c[1] - c[2] * c[2] - c[5] * c[5];
  if (!(minors > 1e-4 * (p + q + r) ** 2)) return undefined;
  const xx = q * r - c[5] * c[5],
    yy = p * r - c[2] * c[2],
    zz = p * q - c[1] * c[1],
    xy = c[2] * c[5] - c[1] * r,
    xz = c[1] * c[5] - c[2] * q,
    yz = c[1] * c[2] - c[5] * p;
  const scale = 1 / minors;
  let [x, y, z] = [start[0], start[1], start[2]];
  for (let step = 0; step < STEPS; step++) {
    const u = xx * x + xy * y + xz * z,
      v = xy * x + yy * y + yz * z;
    z = (xz * x + yz * y + zz * z) * scale;
    x = u * scale;
    y = v * scale;
  }
  const length = Math.sqrt(x * x + y * y + z * z);
  if (!(length > 1e-3)) return undefined;
  const direction = blank(3);
  direction[0] = x / length;
  direction[1] = y / length;
  direction[2] = z / length;
  return direction;
}

/** The eigenvector of least variance. A `start` near it is much quicker, but is only for flat sets: each step cuts its error by the ratio of the two least variances. */
export function flattestDirection(covariance: Vector, start?: Vector): number[] {
  if (!start) return symmetricEigen(covariance, Math.sqrt(covariance.length)).vectors[0];
  const dim = dimOf(start);
  let trace = 0;
  for (let k = 0; k < dim; k++) trace += covariance[k * dim + k];
  const quick = dim === 3 ? flattest3(covariance, start, RIDGE * trace) : undefined;
  if (quick) return quick;
  for (let k = 0; k < dim * dim; k++) factor[k] = covariance[k];
  for (let k = 0; k < dim; k++) vector[k] = start[k];
  if (trace > 0) {
    factorise(factor, dim, RIDGE * trace);
    for (let step = 0; step < STEPS; step++) inverseIteration(factor, vector, dim);
  }
  const direction = blank(dim);
  for (let k = 0; k < dim; k++) direction[k] = vector[k];
  if (dot(direction, direction) > 0.5) return direction;
  // Sums in f32 can leave several variances below zero, and the factor then overflows.
  const [flattest] = symmetricEigen(covariance, dim).vectors;
  return scaled(flattest, dot(flattest, start) < 0 ? -1 : 1);
}
