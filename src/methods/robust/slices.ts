// Where points lie much closer together than their noise, small cells are inside a plane's slab. What they propose are slices of
// it, which would set the noise far too low and leave no tile wide enough to show the plane.
import {
  CLEAR_FLATNESS,
  LEAF_POINTS_PER_DIM,
  SLAB_NOISE,
  SLICED_LEAVES,
  SLICED_SCALES,
  SLICED_SHARE,
  SLICES_SPARED,
  THIN_SHARE,
  THIN_SURPLUS,
} from './constants.js';
import { densityWithin, type Proposal } from './propose.js';
import { isPure, isTerrace } from './sensor.js';
import { findResolved, sumOf, sumsByStretch } from './stretches.js';
import { countedUnder, pooledAround, type Strides } from './strides.js';
import { countedShare, type Tree } from './tree.js';

/** The log of how many leaves' worth of a plane's points lie in a cell that is just wide enough to show it. */
function logCrowding(plane: Proposal, dim: number): number {
  const side = (SLICED_SCALES * plane.noise) / Math.sqrt(12);
  return (
    Math.log(densityWithin(plane, dim) / (LEAF_POINTS_PER_DIM * dim)) + (dim - 1) * Math.log(side)
  );
}

/** A window through a volume is only just flat. */
const isLargeAndFlat = ({ count, breadth, noise }: Proposal, dim: number): boolean =>
  count >= SLICED_LEAVES * LEAF_POINTS_PER_DIM * dim && breadth >= CLEAR_FLATNESS * noise;

/** The large planes, but for those that are made of thin ones. */
function findSolid({ dim, after }: Tree, proposals: Proposal[]): Proposal[] {
  const order = proposals.map((_, k) => k).sort((a, b) => proposals[a].node - proposals[b].node);
  const solid: Proposal[] = [];
  for (let n = 0; n < order.length; n++) {
    const thick = proposals[order[n]];
    if (!isLargeAndFlat(thick, dim)) continue;
    let held = 0;
    for (let m = n + 1; m < order.length && proposals[order[m]].node < after[thick.node]; m++) {
      const { noise, surplus, count } = proposals[order[m]];
      if (SLAB_NOISE * noise < thick.noise && surplus > THIN_SURPLUS) held += count;
    }
    if (held <= THIN_SHARE * thick.count) solid.push(thick);
  }
  return solid;
}

/** For each stretch, the stride that would bring its leaves out of the `solid` planes. */
function stridesOutOf(tree: Tree, solid: Proposal[]): Float64Array {
  const { dim, parent, first, end, strides } = tree;
  // By node, over itself and those around it: the sum and the greatest of the planes' shares, and their logs.
  const [shares, greatest, logs] = [0, 1, 2].map(() => new Float32Array(parent.length));
  for (const plane of solid) {
    const share = plane.count / (end[plane.node] - first[plane.node]);
    shares[plane.node] += share;
    logs[plane.node] +=
      share * (logCrowding(plane, dim) - Math.log(countedShare(tree, plane.node)));
  }
  greatest[0] = shares[0];
  for (let node = 1; node < parent.length; node++) {
    greatest[node] = Math.max(shares[node], greatest[parent[node]]);
    shares[node] += shares[parent[node]];
    logs[node] += logs[parent[node]];
  }
  // Over all points. By those that count, a thinned stretch would lose its say, and its neighbours would thin it without end.
  const census = [new Float32Array(parent.length).fill(1), greatest, shares, logs].map((values) =>
    sumsByStretch(tree, values).map((sum, k) => sum * strides[k]),
  );
  const [allPoints, allHeld, allWeight, allLog] = census.map((sums) => sumOf(sums));
  const [points, held, weight, log] = census.map((sums) => pooledAround(sums));
  // A cell that holds only a corner of a volume looks like a thick plane too, and one deep within a slab shows none.
  const usualLog = allHeld > SLICED_SHARE * allPoints ? allLog / allWeight : 0;
  return points.map((count, k) =>
    Math.exp(held[k] > SLICED_SHARE * count ? log[k] / weight[k] : usualLog),
  );
}

/** Wider strides for the stretches whose leaves lie within thick planes, or none where that would spare few points. */
export function stridesOverSlices(tree: Tree, proposals: Proposal[], probed: Uint8Array): Strides {
  const { dim, strides } = tree;
  if (!proposals.some((plane) => isLargeAndFlat(plane, dim) && logCrowding(plane, dim) > 0))
    return new Float32Array(0);
  const wanted = stridesOutOf(tree, findSolid(tree, proposals));
  const resolved = findResolved(
    tree,
    proposals.filter((plane) => isPure(plane) || isTerrace(plane)),
    probed,
  );
  const wider = strides.map((stride, k) =>
    resolved[k] ? stride : stride * Math.max(1, Math.round(wanted[k] / stride)),
  );
  return countedUnder(wider) < (1 - SLICES_SPARED) * countedUnder(strides)
    ? wider
    : new Float32Array(0);
}
