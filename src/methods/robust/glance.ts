// What a small sample on the host says of a cloud, before the kernels start.
import { dot } from '../../manifold/vector.js';
import { identityAxes } from '../../math/pose.js';
import { stratifiedIndices } from '../../math/random.js';
import type { Problem } from '../problem.js';
import type { Dim, Int } from '../../portable.js';
import { GLANCE_POINTS, HINTS, STRAY_REACH } from './constants.js';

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

const withoutBlanks = (positions: Float64Array): Float64Array =>
  positions.filter((value) => !Number.isNaN(value));

/** Points beyond this radius are strays. It is well past all that the glance saw, so that it seldom matters which those were. */
export function reachOf({ positions, dim }: Glance): number {
  let most = dim;
  for (let at = 0; at < positions.length; at += dim) {
    let square = 0;
    for (let k = 0; k < dim; k++) square += positions[at + k] ** 2;
    if (square > most && square < STRAY_REACH ** 2) most = square;
  }
  return 2 * Math.sqrt(most);
}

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
  const valid = positions.includes(NaN) ? withoutBlanks(positions) : positions;
  return {
    dim,
    count: valid.length / dim,
    positions: valid,
    hints: new Float32Array(hints),
    inputAxes: posed?.inputAxes ?? identityAxes(dim),
  };
}
