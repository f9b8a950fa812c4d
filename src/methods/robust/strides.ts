// How an oversampled cloud is thinned: the sorted points are cut into even stretches, each with a stride of its own.
import type { Int } from '../../portable.js';
import { MOST_STRETCHES, POOLED_STRETCHES } from './constants.js';

/** For each stretch, how many of its points count as one. */
export type Strides = Float32Array;

export const stretchesFor = (count: Int): Int =>
  Math.max(POOLED_STRETCHES, Math.min(MOST_STRETCHES, count >> 9)) | 0;

/** Those with which all of `count` points count. */
export const unitStrides = (count: Int): Strides => new Float32Array(stretchesFor(count)).fill(1);

export const isThinned = (strides: Strides): boolean => strides.some((stride) => stride > 1);

/** The stretch of the points from `first` to `end`, among `all`. */
export const stretchOf = (strides: Strides, all: number, first: number, end: number): Int =>
  (((first + end) / (2 * all)) * strides.length) | 0;

/** How many of those count. */
export const countedOf = (strides: Strides, all: number, first: number, end: number): Int =>
  Math.ceil((end - first) / strides[stretchOf(strides, all, first, end)]) | 0;

/** The share of all points that count. */
export const countedUnder = (strides: Strides): number =>
  strides.reduce((sum, stride) => sum + 1 / stride, 0) / strides.length;

/** For each stretch, the sum of `values` over it and those around it. One alone has too little evidence. */
export function pooledAround(values: Float64Array): Float64Array {
  const before = new Float64Array(values.length + 1);
  for (let k = 0; k < values.length; k++) before[k + 1] = before[k] + values[k];
  return values.map((_, k) => {
    const first = Math.max(0, Math.min(values.length - POOLED_STRETCHES, k - POOLED_STRETCHES / 2));
    return before[first + POOLED_STRETCHES] - before[first];
  });
}
