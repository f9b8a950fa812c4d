import { INDEX_BITS, lastStep, movesOf, type Curve, type SortedCloud } from '../curve.js';
import { CpuCloud } from './cloud.js';

export const INDEX_MASK = 2 ** INDEX_BITS - 1;

export class CpuSortedCloud extends CpuCloud implements SortedCloud {
  constructor(
    positions: Float64Array,
    dim: number,
    readonly keys: Uint32Array,
    /** The valid points' indices in the unsorted cloud, of `total` points. */
    readonly order: Int32Array,
    /** Where each distinct point's copies start in `order`. */
    readonly copies: Int32Array,
    readonly total: number,
  ) {
    super(positions, dim);
  }

  get valid(): number {
    return this.order.length;
  }
}

/** Fills in each valid point's key, and its index under its place within the key's cell. Returns how many there are. */
export function encode(
  { positions, dim, count }: CpuCloud,
  curve: Curve,
  keys: Int32Array,
  words: Int32Array,
): number {
  const table = new Int32Array(curve.masks.flatMap((mask) => [...movesOf(mask), mask]));
  const [low, scale, last, axes] = [
    curve.low,
    curve.scale,
    curve.masks.map(lastStep),
    curve.axes.flat(),
  ].map((list) => Float64Array.from(list));
  let size = 0;
  for (let i = 0, at = 0; i < count; i++, at += dim) {
    if (Number.isNaN(positions[at])) continue;
    let key = 0;
    let within = 0;
    const x = positions[at],
      y = positions[at + 1],
      z = dim > 2 ? positions[at + 2] : 0;
    for (let k = 0, row = 0; k < dim; k++, row += 6) {
      let along = axes[k * dim] * x + axes[k * dim + 1] * y;
      if (dim === 3) along += axes[3 * k + 2] * z;
      else for (let j = 2; j < dim; j++) along += axes[k * dim + j] * positions[at + j];
      const place = (along - low[k]) * scale[k];
      let step = (place > last[k] ? last[k] : place > 0 ? place : 0) | 0;
      step ^= (step ^ (step << 16)) & table[row];
      step ^= (step ^ (step << 8)) & table[row + 1];
      step ^= (step ^ (step << 4)) & table[row + 2];
      step ^= (step ^ (step << 2)) & table[row + 3];
      step ^= (step ^ (step << 1)) & table[row + 4];
      key |= step & table[row + 5];
      within = (7 * within + ((place * 8) & 7)) | 0;
    }
    keys[size] = key;
    words[size++] = (within << INDEX_BITS) | i;
  }
  return size;
}

/** One stable pass of a radix sort, by `bits` bits of `by`, which carries `other` along. */
function radixPass(
  by: Int32Array,
  other: Int32Array,
  toBy: Int32Array,
  toOther: Int32Array,
  shift: number,
  bits: number,
): void {
  const mask = (1 << bits) - 1;
  const next = new Int32Array(mask + 2);
  for (let i = 0; i < by.length; i++) next[((by[i] >>> shift) & mask) + 1]++;
  for (let digit = 0; digit < mask; digit++) next[digit + 1] += next[digit];
  for (let i = 0; i < by.length; i++) {
    const to = next[(by[i] >>> shift) & mask]++;
    toBy[to] = by[i];
    toOther[to] = other[i];
  }
}

/** Gathers the points in order, without those that equal the one before. Returns how many are left. */
function gatherDistinct(
  { positions, dim }: CpuCloud,
  order: Int32Array,
  keys: Int32Array,
  sorted: Float64Array,
  copies: Int32Array,
): number {
  let size = 0;
  for (let i = 0; i < order.length; i++) {
    order[i] &= INDEX_MASK;
    const from = order[i] * dim;
    let same = size > 0 && keys[i] === keys[size - 1];
    for (let k = 0; same && k < dim; k++)
      same = positions[from + k] === sorted[(size - 1) * dim + k];
    if (same) continue;
    const to = size * dim;
    sorted[to] = positions[from];
    sorted[to + 1] = positions[from + 1];
    if (dim === 3) sorted[to + 2] = positions[from + 2];
    else for (let k = 2; k < dim; k++) sorted[to + k] = positions[from + k];
    keys[size] = keys[i];
    copies[size++] = i;
  }
  copies[size] = order.length;
  return size;
}

export function sort(cloud: CpuCloud, curve: Curve): CpuSortedCloud {
  const { dim, count } = cloud;
  const [allKeys, allWords] = [new Int32Array(count), new Int32Array(count)];
  const valid = encode(cloud, curve, allKeys, allWords);
  const [keys, order] = [allKeys.subarray(0, valid), allWords.subarray(0, valid)];
  const [spareKeys, copies] = [new Int32Array(valid), new Int32Array(valid + 1)];
  const spareWords = copies.subarray(0, valid);
  // The place within a cell is the lowest digit, which brings duplicates side by side.
  radixPass(order, keys, spareWords, spareKeys, INDEX_BITS, 32 - INDEX_BITS);
  radixPass(spareKeys, spareWords, keys, order, 0, 11);
  radixPass(keys, order, spareKeys, spareWords, 11, 11);
  radixPass(spareKeys, spareWords, keys, order, 22, 10);
  const sorted = new Float64Array(valid * dim);
  const size = gatherDistinct(cloud, order, keys, sorted, copies);
  return new CpuSortedCloud(
    sorted.subarray(0, size * dim),
    dim,
    new Uint32Array(keys.buffer, 0, size),
    order,
    copies,
    count,
  );
}
