// Where points lie much closer together than their noise, small cells are inside a plane's slab. What they propose are slices of
// it, which would set the noise far too low and leave no tile wide enough to show the plane.
import {
  CLEAR_FLATNESS,
  LEAF_POINTS_PER_DIM,
  SLAB_NOISE,
  SLICED_LEAVES,
  SLICED_SCALES,
  SLICED_SHARE,
  THIN_SHARE,
  THIN_SURPLUS,
} from './constants.js';
import type { Proposal } from './propose.js';
import type { Tree } from './tree.js';

/** The points that planes hold in the whole tree, where those of a node hold `own`. Of a node and its parts, the greater counts. */
function heldInAll({ parent }: Tree, own: Float64Array): number {
  const within = new Float64Array(own.length);
  for (let node = own.length - 1; node > 0; node--)
    within[parent[node]] += Math.max(own[node], within[node]);
  return Math.max(own[0], within[0]);
}

/** Drops the thinner proposals of cells that are small beside a thick plane around them, unless those are what it is made of. */
export function withoutSlices(tree: Tree, proposals: Proposal[]): Proposal[] {
  const { dim, after, size } = tree;
  const sliced = new Float64Array(size.length);
  const order = proposals.map((_, k) => k).sort((a, b) => proposals[a].node - proposals[b].node);
  const isSlice = new Uint8Array(proposals.length);
  for (let n = 0; n < order.length; n++) {
    const thick = proposals[order[n]];
    if (thick.count < SLICED_LEAVES * LEAF_POINTS_PER_DIM * dim) continue;
    // A window through a volume is only just flat.
    if (thick.breadth < CLEAR_FLATNESS * thick.noise) continue;
    let [end, held] = [n + 1, 0];
    for (; end < order.length && proposals[order[end]].node < after[thick.node]; end++) {
      const { noise, surplus, count } = proposals[order[end]];
      if (SLAB_NOISE * noise < thick.noise && surplus > THIN_SURPLUS) held += count;
    }
    if (held > THIN_SHARE * thick.count) continue;
    sliced[thick.node] += thick.count;
    for (let m = n + 1; m < end; m++) {
      const { node, noise } = proposals[order[m]];
      if (noise < thick.noise && size[node] < SLICED_SCALES * thick.noise) isSlice[order[m]] = 1;
    }
  }
  // A cell that holds only a corner of a volume looks like a thick plane too.
  if (heldInAll(tree, sliced) < SLICED_SHARE * tree.end[0]) return proposals;
  return proposals.filter((_, k) => !isSlice[k]);
}
