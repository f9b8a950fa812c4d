// Evidence for thinning, gathered from the leaves for each stretch of the curve.
import { RESOLVED_SHARE } from './constants.js';
import type { Proposal } from './propose.js';
import { pooledAround, stretchOf } from './strides.js';
import { isLeaf, type Tree } from './tree.js';

export function sumOf(values: Float64Array | Uint32Array): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

/** For each stretch, the sum over the points that count in its leaves. `values` are by node. */
export function sumsByStretch(tree: Tree, values: Float32Array): Float64Array {
  const { strides, first, end, whole } = tree;
  const sums = new Float64Array(strides.length);
  for (let node = 0; node < values.length; node++)
    if (values[node] !== 0 && isLeaf(tree, node))
      sums[stretchOf(strides, whole.end[0], whole.first[node], whole.end[node])] +=
        values[node] * (end[node] - first[node]);
  return sums;
}

/** 1 for the stretches whose `probed` leaves show the noise: a fair share is filled by one of `planes`. */
export function findResolved(tree: Tree, planes: Proposal[], probed: Uint8Array): Uint8Array {
  const filled = new Float32Array(probed.length);
  for (const { node } of planes) filled[node] = probed[node];
  const held = pooledAround(sumsByStretch(tree, filled));
  const all = pooledAround(sumsByStretch(tree, new Float32Array(probed)));
  return new Uint8Array(all.length).map((_, k) => Number(held[k] > RESOLVED_SHARE * all[k]));
}
