/** Short calls are optimised sooner and better than one long loop. */
const BLOCK = 4096;

function relabelBlock(labels: Int32Array, names: Int32Array, first: number, end: number): void {
  for (let i = first; i < end; i = (i + 1) | 0) labels[i] = names[(labels[i] + 1) | 0];
}

/** Rewrites each label as `names[label + 1]`: shifted by one, so that -1 needs no branch. */
export function relabel(labels: Int32Array, names: Int32Array): Int32Array {
  if (names.every((name, k) => name === k - 1)) return labels;
  for (let first = 0; first < labels.length; first += BLOCK)
    relabelBlock(labels, names, first, Math.min(labels.length, first + BLOCK));
  return labels;
}
