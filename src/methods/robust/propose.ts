// Candidate planes: every level of the tree searches its nodes, and the finest level that finds a plane has the say.
import { Cell, CELL_WORDS, Found, foundWords } from '../../kernels/search.js';
import { blank, dimOf, dot, type Vector } from '../../manifold/vector.js';
import { extents } from '../../math/least-variance.js';
import type { Dim, Int } from '../../portable.js';
import { LEAST_ASPECT, LEAST_FLATNESS, SLAB_NOISE, SLAB_SPACINGS } from './constants.js';
import type { NoiseFloor } from './noise-floor.js';
import type { NoiseMap } from './noise-map.js';
import type { SearchPlan } from './search-plan.js';
import type { Tree } from './tree.js';

export interface Proposal {
  node: Int;
  normal: number[];
  mean: number[];
  covariance: number[];
  /** How many of the node's searched points it holds, and their share. */
  count: number;
  share: number;
  /** The nats by which its window's contrast is beyond chance in its node. */
  surplus: number;
  /** The share with its noise's tails. */
  nearShare: number;
  /** The deviation of their distances, as measured. `spread` is at least what rounding explains, and `noise` at least the floor. */
  measured: number;
  spread: number;
  noise: number;
  breadth: number;
  length: number;
}

/** How far `point` lies from a proposal's middle, along `direction`. */
export const heightOver = ({ mean }: Proposal, direction: Vector, point: Vector): number =>
  dot(direction, point) - dot(direction, mean);

/** A proposal's points, over the product of their deviations within its plane. */
export const densityWithin = ({ count, length, breadth }: Proposal, dim: number): number =>
  count / (length * breadth ** (dim - 2));

/** The log of the number of planes through `dim` of `sample` points: the contrast that chance reaches (Desolneux et al., 2000). */
function chanceLevel(sample: number, dim: Dim): number {
  let ways = 1;
  for (let k = 0; k < dim; k++) ways *= Math.max(1, (sample - k) / (k + 1));
  return Math.log(ways);
}

export function applyFloor(proposal: Proposal, floor: NoiseFloor): void {
  proposal.spread = Math.max(proposal.measured, floor.rounded(proposal.node, proposal.normal));
  proposal.noise = Math.max(proposal.spread, floor.even[proposal.node]);
}

function decode(
  found: Float32Array,
  at: Int,
  dim: Dim,
  node: number,
  count: number,
  share: number,
  chance: number,
): Proposal {
  const [normal, mean, covariance] = [blank(dim), blank(dim), blank(dim * dim)];
  for (let row = 0, triangle = at + Found.Normal + 2 * dim; row < dim; row++) {
    normal[row] = found[at + Found.Normal + row];
    mean[row] = found[at + Found.Normal + dim + row];
    for (let k = 0; k <= row; k++)
      covariance[row * dim + k] = covariance[k * dim + row] = found[triangle++];
  }
  const inliers = found[at + Found.Inliers];
  const variance = found[at + Found.Variance];
  const measured = Math.sqrt((variance * inliers) / Math.max(1, inliers - dim));
  const { breadth, length } = extents(covariance, dim, variance);
  return {
    node,
    normal,
    mean,
    covariance,
    count,
    share,
    surplus: found[at + Found.Score] - chance,
    nearShare: (share * found[at + Found.Near]) / inliers,
    measured,
    spread: measured,
    noise: measured,
    breadth,
    length,
  };
}

function isSame(a: Proposal, b: Proposal): boolean {
  let along = 0;
  let apart = 0;
  for (let k = 0; k < dimOf(a.normal); k++) {
    along += a.normal[k] * b.normal[k];
    apart += a.normal[k] * (b.mean[k] - a.mean[k]);
  }
  return apart ** 2 + (1 - along ** 2) * b.length ** 2 < 9 * Math.max(a.noise, b.noise) ** 2;
}

/**
 * Each searched node's distinct planes that are flat and beat chance. Those that are only one scan line go to `lines`.
 * A plane needs `bar` times the contrast that chance reaches. At 0, any plane will do.
 */
export function readProposals(
  found: Float32Array,
  { cells, homes, nodes, counts }: SearchPlan,
  dim: Dim,
  floor: NoiseFloor,
  bar: number,
  lines: Proposal[],
): Proposal[] {
  const words = foundWords(dim);
  const forced = bar === 0;
  const proposals: Proposal[] = [];
  for (let cell = 0, next = 0; cell < nodes.length; cell++) {
    const sample = cells[cell * CELL_WORDS + Cell.Sample];
    const chance = bar * chanceLevel(sample, dim);
    const records: number[] = [];
    for (; next < homes.length && homes[next] === cell; next++)
      if (found[next * words + Found.Score] > chance) records.push(next * words);
    if (records.length > 1) records.sort((a, b) => found[b + Found.Score] - found[a + Found.Score]);
    const first = proposals.length;
    // Planes that cross share a few points.
    let unclaimed = 1.25;
    for (const record of records) {
      const at = record | 0;
      const share = found[at + Found.Inliers] / sample;
      if (share > unclaimed) continue;
      const proposal = decode(found, at, dim, nodes[cell], share * counts[cell], share, chance);
      const { breadth, measured, length } = proposal;
      if (!forced && !(breadth > LEAST_FLATNESS * measured)) continue;
      applyFloor(proposal, floor);
      if (!forced && !(breadth > LEAST_ASPECT * length)) {
        lines.push(proposal);
        continue;
      }
      // A level of a rounded coordinate that holds so little is a slice of a volume.
      if (!forced && share < 0.5 && floor.isLevel(proposal.node, proposal.normal, measured))
        continue;
      let other = first;
      while (other < proposals.length && !isSame(proposals[other], proposal)) other++;
      if (other < proposals.length) continue;
      proposals.push(proposal);
      unclaimed -= share;
    }
  }
  return proposals;
}

/** Drops the proposals that finer ones have forestalled, and thick slabs around thinner planes. It adds the others to `known`. */
export function admit(tree: Tree, proposals: Proposal[], known: NoiseMap): Proposal[] {
  const admitted: Proposal[] = [];
  const claimed = new Float64Array(tree.size.length);
  const head = new Int32Array(claimed.length).fill(-1);
  const next = new Int32Array(proposals.length);
  for (let k = proposals.length - 1; k >= 0; k--) {
    next[k] = head[proposals[k].node];
    head[proposals[k].node] = k;
  }
  for (let node = claimed.length - 1; node >= 0; node--) {
    const first = admitted.length;
    for (let k = head[node]; k >= 0; k = next[k]) {
      const { count, share, noise } = proposals[k];
      if (claimed[node] > count / 4 && (share > 0.25 || claimed[node] > (0.5 * count) / share))
        continue;
      const isThick = noise > (SLAB_SPACINGS * tree.size[node]) / Math.sqrt(count);
      if (!(isThick && noise > SLAB_NOISE * (known.within(node) || Infinity)))
        admitted.push(proposals[k]);
    }
    for (let k = first; k < admitted.length; k++) {
      claimed[node] += admitted[k].count;
      known.add(node, admitted[k].count, admitted[k].noise);
    }
    known.passUp(node);
    if (node > 0) claimed[tree.parent[node]] += claimed[node];
  }
  return admitted;
}

/** 1 for each node within which some of these planes differ. */
export function findMixed({ parent }: Tree, proposals: Proposal[]): Uint8Array {
  const mixed = new Uint8Array(parent.length);
  const first = new Int32Array(parent.length).fill(-1);
  const meet = (node: number, k: Int): void => {
    if (first[node] < 0) first[node] = k;
    else if (!mixed[node] && !isSame(proposals[first[node]], proposals[k])) mixed[node] = 1;
  };
  proposals.forEach(({ node }, k) => meet(node, k));
  for (let node = parent.length - 1; node > 0; node--) {
    mixed[parent[node]] |= mixed[node];
    if (first[node] >= 0) meet(parent[node], first[node]);
  }
  return mixed;
}
