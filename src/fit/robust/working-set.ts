// The bounded sample that the search and the EM work on.
import type { Sample } from '../problem.js';

export interface WorkingSet extends Sample {
  dim: number;
  count: number;
}

/** Drops invalid points and repeats. A point written a thousand times is no more evidence than a point written once. */
export function distinctPoints(
  { positions, normals }: Sample,
  dim: number,
): WorkingSet & { copies: Uint32Array } {
  const total = positions.length / dim;
  const kept = new Float64Array(positions.length);
  const keptNormals = normals && new Float32Array(normals.length);
  const words = new Int32Array(kept.buffer);
  const mask = 2 ** Math.ceil(Math.log2(2 * total + 2)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const copies = new Uint32Array(total);
  let count = 0;
  for (let i = 0; i < total; i++) {
    const at = count * dim;
    let hash = 0;
    let sum = 0;
    for (let k = 0; k < dim; k++) {
      sum += kept[at + k] = positions[i * dim + k];
      hash = Math.imul(
        hash ^ words[2 * (at + k)] ^ Math.imul(words[2 * (at + k) + 1], 0x2c1b3c6d),
        0x297a2d39,
      );
      hash ^= hash >>> 15;
    }
    if (!Number.isFinite(sum)) continue;
    let slot = hash & mask;
    while (table[slot] >= 0 && !samePoint(kept, table[slot], at, dim)) slot = (slot + 1) & mask;
    if (table[slot] >= 0) {
      copies[table[slot] / dim]++;
      continue;
    }
    copies[count] = 1;
    table[slot] = at;
    if (normals && keptNormals)
      for (let k = 0; k < dim; k++) keptNormals[at + k] = normals[i * dim + k];
    count++;
  }
  const size = count * dim;
  return {
    dim,
    count,
    positions: kept.subarray(0, size),
    normals: keptNormals?.subarray(0, size),
    copies: copies.subarray(0, count),
  };
}

/** At most `most` of the indices, evenly spaced. */
export function thinned(indices: ArrayLike<number>, most: number): number[] {
  const kept: number[] = [];
  const step = Math.max(1, indices.length / most);
  for (let i = 0; i < Math.min(most, indices.length); i++) kept.push(indices[Math.floor(i * step)]);
  return kept;
}

function samePoint(positions: Float64Array, a: number, b: number, dim: number): boolean {
  for (let k = 0; k < dim; k++) if (positions[a + k] !== positions[b + k]) return false;
  return true;
}

export function gather({ positions, normals, dim }: WorkingSet, order: Uint32Array): WorkingSet {
  const pick = <Values extends Float32Array | Float64Array>(from: Values, to: Values): Values => {
    for (let i = 0; i < order.length; i++)
      for (let k = 0; k < dim; k++) to[i * dim + k] = from[order[i] * dim + k];
    return to;
  };
  const size = order.length * dim;
  return {
    dim,
    count: order.length,
    positions: pick(positions, new Float64Array(size)),
    normals: normals && pick(normals, new Float32Array(size)),
  };
}
