import type { Borrowed } from '../portable.js';

/** As `relabel`. Compiled code changes a copy, so it gives that back. */
export function relabelBlock(labels: Int32Array, names: Int32Array): Borrowed<Int32Array> {
  for (let i = 0, end = labels.length; i < end; i++) labels[i] = names[labels[i] + 1];
  return labels;
}
