// What a small sample on the host says of a cloud, before the kernels start.
import { curveThrough, mirrorOf, type Curve } from '../../kernels/curve.js';
import { stratifiedIndices, type Random } from '../../math/random.js';
import type { Problem } from '../problem.js';
import { GLANCE_POINTS, HINTS, STRAY_REACH } from './constants.js';

export interface Glance {
  dim: number;
  count: number;
  /** Packed, with no invalid point. */
  positions: Float64Array;
  /** Planes from the input's normals, as the search takes them. */
  hints: Float32Array;
}

export async function glanceAt({ cloud, take, random }: Problem): Promise<Glance> {
  const { dim } = cloud;
  const { positions, normals } = await take(stratifiedIndices(cloud.count, GLANCE_POINTS, random));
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
  };
}

/** The box of the points that are not strays, after a reflection if one is given. */
export function boxOf(
  { dim, positions }: Glance,
  mirror?: number[],
): { low: number[]; high: number[] } {
  const [low, high] = [Infinity, -Infinity].map((far) => new Array<number>(dim).fill(far));
  for (let at = 0; at < positions.length; at += dim) {
    let along = 0;
    for (let k = 0; mirror && k < dim; k++) along += mirror[k] * positions[at + k];
    for (let k = 0; k < dim; k++) {
      const value = mirror ? positions[at + k] - along * mirror[k] : positions[at + k];
      if (Math.abs(value) > STRAY_REACH) continue;
      low[k] = Math.min(low[k], value);
      high[k] = Math.max(high[k], value);
    }
  }
  return { low, high };
}

/** A curve through the cloud, with a margin for the points that the glance missed. The seed moves its cells. */
export function curveFor(glance: Glance, random: Random): Curve {
  const { low, high } = boxOf(glance, mirrorOf(glance.dim));
  const sides = low.map((value, k) => high[k] - value);
  return curveThrough(
    low.map((value, k) => value - sides[k] * random.between(0.05, 0.15)),
    high.map((value, k) => value + sides[k] * 0.05),
  );
}
