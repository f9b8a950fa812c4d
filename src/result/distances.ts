import type { Block } from '../input/source.js';
import type { Hyperplane } from '../types.js';
import { allocate } from './allocate.js';

/** Each point's `normal · x - offset` for its own plane, or NaN. It is taken in f64, as map coordinates need. */
export async function signedDistances(
  planes: Hyperplane[],
  labels: Int32Array,
  blocks: AsyncIterable<Block>,
): Promise<Float32Array> {
  const distances = allocate(Float32Array, labels.length, 'the distances').fill(NaN);
  if (planes.length === 0) return distances;
  for await (const { first, count, positions } of blocks) {
    for (let i = 0; i < count; i++) {
      if (labels[first + i] < 0) continue;
      const { normal, offset } = planes[labels[first + i]];
      let sum = -offset;
      for (let k = 0; k < normal.length; k++) sum += normal[k] * positions[i * normal.length + k];
      distances[first + i] = sum;
    }
  }
  return distances;
}
