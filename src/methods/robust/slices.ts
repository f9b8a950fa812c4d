// Where points lie much closer together than their noise, small cells are inside a plane's slab. What they propose are slices of
// it, which would set the noise far too low and leave no tile wide enough to show the plane.
import {
  LEAF_POINTS_PER_DIM,
  SLAB_NOISE,
  SLICED_LEAVES,
  SLICED_SCALES,
  SLICE_SHARE,
  SLICE_SURPLUS,
} from './constants.js';
import type { Proposal } from './propose.js';
import type { Tree } from './tree.js';

/** Drops the thinner proposals of cells that are small beside a thick plane around them, unless those are what it is made of. */
export function withoutSlices({ dim, after, size }: Tree, proposals: Proposal[]): Proposal[] {
  const order = proposals.map((_, k) => k).sort((a, b) => proposals[a].node - proposals[b].node);
  const isSlice = new Uint8Array(proposals.length);
  for (let n = 0; n < order.length; n++) {
    const thick = proposals[order[n]];
    if (thick.count < SLICED_LEAVES * LEAF_POINTS_PER_DIM * dim) continue;
    let [end, held] = [n + 1, 0];
    for (; end < order.length && proposals[order[end]].node < after[thick.node]; end++) {
      const { noise, surplus, count } = proposals[order[end]];
      if (SLAB_NOISE * noise < thick.noise && surplus > SLICE_SURPLUS) held += count;
    }
    if (held > SLICE_SHARE * thick.count) continue;
    for (let m = n + 1; m < end; m++) {
      const { node, noise } = proposals[order[m]];
      if (noise < thick.noise && size[node] < SLICED_SCALES * thick.noise) isSlice[order[m]] = 1;
    }
  }
  return proposals.filter((_, k) => !isSlice[k]);
}
