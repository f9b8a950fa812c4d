// What a small sample on the host says of a cloud, before the kernels start.
import { dot } from '../../manifold/vector.js';
import { identityAxes } from '../../math/pose.js';
import { stratifiedIndices } from '../../math/random.js';
import type { Problem } from '../problem.js';
import type { Dim, Int } from '../../portable.js';
import { GLANCE_POINTS, HINTS } from './constants.js';

export interface Glance {
  dim: Dim;
  count: Int;
  /** Packed, with no invalid point. */
  positions: Float64Array;
  /** Planes from the input's normals, as the search takes them. */
  hints: Float32Array;
  /** The input's own axes, along which its coordinates were rounded. */
  inputAxes: number[][];
}

export const liesAlongAxis = ({ inputAxes }: Glance, normal: number[]): boolean =>
  inputAxes.some((axis) => Math.abs(dot(axis, normal)) > 1 - 1e-6);

export async function glanceAt({ cloud, take, random, posed }: Problem): Promise<Glance> {
  const { dim } = cloud;
  const { positions, normals } = await take(
    posed?.witnesses ?? stratifiedIndices(cloud.count, GLANCE_POINTS, random),
  );
  const hints: number[] = [];
  const stride = dim * Math.ceil(positions.length / dim / HINTS);
  for (let at = 0; normals && at < positions.length; at += stride) {
    const normal = [...normals.subarray(at, at + dim)];
    const length = Math.hypot(...normal);
    const hint = [...normal.map((value) => value / length), ...positions.subarray(at, at + dim)];
    if (hint.every(Number.isFinite)) hints.push(...hint);
  }
  let size = 0;
  for (let at = 0; at < positions.length; at++)
    if (!Number.isNaN(positions[at])) positions[size++] = positions[at];
  return {
    dim,
    count: size / dim,
    positions: positions.subarray(0, size),
    hints: new Float32Array(hints),
    inputAxes: posed?.inputAxes ?? identityAxes(dim),
  };
}
