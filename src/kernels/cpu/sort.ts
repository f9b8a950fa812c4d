import { INDEX_BITS, MOST_TIED, type Curve } from '../curve.js';
import type { Dim, Int } from '../../portable.js';
import type { Packed } from './cloud.js';
import { HeldPoints } from './held.js';
import { encode, INDEX_MASK } from './keys.js';
import { workspace } from './workspace.js';

export class SortedPoints {
  constructor(
    /** The distinct points, and their keys. */
    readonly points: HeldPoints,
    readonly keys: Uint32Array,
    /** The `valid` points' indices in the unsorted cloud, of `total` points. */
    readonly order: Int32Array,
    readonly valid: Int,
    readonly total: Int,
    /** Where each distinct point's copies start in `order`. */
    readonly copies: Int32Array,
  ) {}
}

/** Sorts the words by their keys, and then by their own top bits, which brings duplicates side by side. It is stable. */
const radixSort = workspace(() => {
  const [BITS, PLACE] = [11, INDEX_BITS];
  const DIGITS = 1 << BITS;
  /** For each of the four passes, where the next item with each digit goes. */
  const next = new Int32Array(4 * DIGITS);

  function countDigits(keys: Int32Array, words: Int32Array): void {
    next.fill(0);
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i];
      next[words[i] >>> PLACE]++;
      next[DIGITS + (key & (DIGITS - 1))]++;
      next[2 * DIGITS + ((key >>> BITS) & (DIGITS - 1))]++;
      next[3 * DIGITS + (key >>> (2 * BITS))]++;
    }
  }

  function move(
    pass: number,
    shift: number,
    [by, other]: Int32Array[],
    [toBy, toOther]: Int32Array[],
  ): void {
    const first = pass * DIGITS;
    for (let digit = first, start = 0; digit < first + DIGITS; digit++) {
      const count = next[digit];
      next[digit] = start;
      start += count;
    }
    for (let i = 0; i < by.length; i++) {
      const value = by[i];
      const to = next[first + ((value >>> shift) & (DIGITS - 1))]++;
      toBy[to] = value;
      toOther[to] = other[i];
    }
  }

  return ([keys, words]: Int32Array[], [spareKeys, spareWords]: Int32Array[]): void => {
    countDigits(keys, words);
    move(0, PLACE, [words, keys], [spareWords, spareKeys]);
    move(1, 0, [spareKeys, spareWords], [keys, words]);
    move(2, BITS, [keys, words], [spareKeys, spareWords]);
    move(3, 2 * BITS, [spareKeys, spareWords], [keys, words]);
  };
});

/** Below 0 where the point at `a` goes before that at `b`, by the first coordinate in which they differ, and 0 where they are equal. */
function compare(points: Float64Array, dim: Dim, a: number, b: number): number {
  for (let k = 0; k < dim; k++)
    if (points[a * dim + k] !== points[b * dim + k])
      return points[a * dim + k] - points[b * dim + k];
  return 0;
}

function gather({ positions, dim }: Packed, words: Int32Array, sorted: Float64Array): void {
  const third = dim > 2 ? 2 : 1;
  // Reads that wait on no comparison overlap, and most of them miss the cache.
  for (let i = 0, to = 0; i < words.length; i++, to += dim) {
    const index = words[i] & INDEX_MASK;
    sorted[to] = positions[index * dim];
    sorted[to + 1] = positions[index * dim + 1];
    sorted[to + third] = positions[index * dim + third];
  }
  for (let k = 3; k < dim; k++)
    for (let i = 0; i < words.length; i++)
      sorted[i * dim + k] = positions[(words[i] & INDEX_MASK) * dim + k];
}

function swap(values: Float64Array | Int32Array, a: number, b: number): void {
  const value = values[a];
  values[a] = values[b];
  values[b] = value;
}

function insertionSort(
  points: Float64Array,
  dim: Dim,
  words: Int32Array,
  first: number,
  end: number,
): void {
  for (let next = first + 1; next < end; next++) {
    for (let i = next; i > first && compare(points, dim, i, i - 1) < 0; i--) {
      swap(words, i, i - 1);
      for (let k = 0; k < dim; k++) swap(points, i * dim + k, (i - 1) * dim + k);
    }
  }
}

/** Also leaves only the indices in `words`. */
function breakTies(points: Float64Array, dim: Dim, keys: Int32Array, words: Int32Array): void {
  for (let first = 0, end = 1; first < keys.length; first = end++) {
    while (
      end < keys.length &&
      keys[end] === keys[first] &&
      (words[end] ^ words[first]) >>> INDEX_BITS === 0
    )
      words[end++] &= INDEX_MASK;
    words[first] &= INDEX_MASK;
    if (end - first > 1 && end - first <= MOST_TIED) insertionSort(points, dim, words, first, end);
  }
}

/** In f32, as the device has them. Copies that were computed differ in f64's last digits. */
function areEqual(points: Float64Array, dim: Dim, a: number, b: number): boolean {
  for (let k = 0; k < dim; k++)
    if (Math.fround(points[a * dim + k]) !== Math.fround(points[b * dim + k])) return false;
  return true;
}

/** Drops the points that equal the one before. Returns how many are left. */
function keepDistinct(
  sorted: Float64Array,
  dim: Dim,
  keys: Int32Array,
  copies: Int32Array,
): number {
  let size = 0;
  for (let i = 0; i < keys.length; i++) {
    if (size > 0 && keys[i] === keys[size - 1] && areEqual(sorted, dim, i, size - 1)) continue;
    if (size < i) {
      keys[size] = keys[i];
      for (let k = 0; k < dim; k++) sorted[size * dim + k] = sorted[i * dim + k];
    }
    copies[size++] = i;
  }
  copies[size] = keys.length;
  return size;
}

export function sortPoints(cloud: Packed, curve: Curve): SortedPoints {
  const { dim, count } = cloud;
  const [allKeys, allWords] = [new Int32Array(count), new Int32Array(count)];
  const valid = encode(cloud, curve, allKeys, allWords);
  const [keys, order] = [allKeys.subarray(0, valid), allWords.subarray(0, valid)];
  const copies = new Int32Array(valid + 1);
  radixSort([keys, order], [new Int32Array(valid), copies.subarray(0, valid)]);
  const sorted = new Float64Array(valid * dim);
  gather(cloud, order, sorted);
  breakTies(sorted, dim, keys, order);
  const size = keepDistinct(sorted, dim, keys, copies);
  const points = new HeldPoints(sorted.subarray(0, size * dim), dim);
  return new SortedPoints(
    points,
    new Uint32Array(keys.subarray(0, size)),
    order,
    valid,
    count,
    copies,
  );
}
