// Where points lie much closer together than their noise, small cells are inside a plane's slab. What they propose are slices of
// it, which would set the noise far too low and leave no tile wide enough to show the plane.
import type { Int } from '../../portable.js';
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

/** The log of how many leaves' worth of a plane's points lie in a cell that is just wide enough to show it. */
function logCrowding({ count, noise, breadth, length }: Proposal, dim: number): number {
  const side = (SLICED_SCALES * noise) / Math.sqrt(12);
  const area = Math.log(side / length) + (dim - 2) * Math.log(side / breadth);
  return Math.log(count / (LEAF_POINTS_PER_DIM * dim)) + area;
}

/** By what factor to thin a cloud, so that its leaves reach out of its thick planes. Thin planes may be what one is made of. */
export function sliceExcess(tree: Tree, proposals: Proposal[]): Int {
  const { dim, after, parent } = tree;
  const sliced = new Float64Array(parent.length);
  const order = proposals.map((_, k) => k).sort((a, b) => proposals[a].node - proposals[b].node);
  let [points, logs] = [0, 0];
  for (let n = 0; n < order.length; n++) {
    const thick = proposals[order[n]];
    if (thick.count < SLICED_LEAVES * LEAF_POINTS_PER_DIM * dim) continue;
    // A window through a volume is only just flat.
    if (thick.breadth < CLEAR_FLATNESS * thick.noise) continue;
    let held = 0;
    for (let m = n + 1; m < order.length && proposals[order[m]].node < after[thick.node]; m++) {
      const { noise, surplus, count } = proposals[order[m]];
      if (SLAB_NOISE * noise < thick.noise && surplus > THIN_SURPLUS) held += count;
    }
    if (held > THIN_SHARE * thick.count) continue;
    sliced[thick.node] += thick.count;
    points += thick.count;
    logs += thick.count * logCrowding(thick, dim);
  }
  // A cell that holds only a corner of a volume looks like a thick plane too.
  if (heldInAll(tree, sliced) < SLICED_SHARE * tree.end[0]) return 1;
  return Math.max(1, Math.round(Math.exp(logs / points))) | 0;
}
