import { relabelBlock } from './compiled.js';

/** Few enough to stay in the processor's cache. Each block also takes a copy of the names. */
const BLOCK = 2 ** 14;

/** Rewrites each label as `names[label + 1]`: shifted by one, so that -1 needs no branch. */
export function relabel(labels: Int32Array, names: Int32Array): Int32Array {
  if (names.every((name, k) => name === k - 1)) return labels;
  const size = Math.max(BLOCK, 4 * names.length);
  for (let first = 0; first < labels.length; first += size)
    labels.set(relabelBlock(labels.subarray(first, first + size), names), first);
  return labels;
}
