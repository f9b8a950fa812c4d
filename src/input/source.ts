import type { Sample } from '../methods/problem.js';
import type { Cloud } from '../kernels/kernels.js';
import type { Mapping } from '../points/chunk.js';

export interface Probe {
  positions: Float64Array;
  /** Each point's f32 rounding step, or 0 where it is finer than f32. */
  steps: Float32Array;
}

export interface Loaded {
  cloud: Cloud;
  /** How many points had a NaN or infinite coordinate. */
  invalid: number;
}

/** Points that can be reached in any order and loaded whole. Invalid and excluded ones read as NaN. */
export interface Source {
  readonly dim: number;
  readonly count: number;
  /** Some points, in the caller's coordinates, for finding a frame. */
  probe(indices: Uint32Array): Promise<Probe>;
  /** As in `Problem`. */
  take(indices: Uint32Array, mapping: Mapping): Promise<Sample>;
  load(mapping: Mapping): Promise<Loaded>;
}

/** A run of the input's points, packed, in the caller's coordinates. Its arrays are reused for the next block. */
export interface Block extends Sample {
  first: number;
  count: number;
  /** How many of them had a NaN or infinite coordinate. */
  invalid: number;
}

/** Few enough points to copy freely, and enough to make a round trip to the device worth while. */
export function blockSize(dim: number): number {
  return Math.floor((3 * 2 ** 20) / dim);
}
