// Tiles are the nodes of the tree at which the mixture is local: small, but wide beside the noise.
import { INDEX_BITS, KEY_BITS } from '../../kernels/curve.js';
import { MOST_TILE_POINTS } from '../../kernels/mixture.js';
import type { Dim } from '../../portable.js';
import {
  CROWDED_POINTS,
  LEAST_SAMPLE,
  ONE_TILE_LEAVES,
  LEAF_POINTS_PER_DIM,
  NEIGHBOUR_GAP,
  SPARSE_SCALES,
  TILE_SAMPLE_LEAVES,
  TILE_LEAVES,
  TILE_SCALES,
} from './constants.js';
import { grown } from './grown.js';
import type { Searcher } from './searcher.js';
import { areApart, rightOf, type Tree } from './tree.js';

export interface Tiles {
  dim: Dim;
  count: number;
  nodes: Int32Array;
  /** For each node of the tree, and one more, how many tiles start before it. */
  before: Int32Array;
  /** Where each tile starts among all the points, and in the sample that EM runs on. */
  starts: Uint32Array;
  sampleStarts: Uint32Array;
  /** The width over which clutter is spread. */
  width: Float32Array;
  /** The noise that the survey found there. */
  noise: Float32Array;
  /** The middle of each tile's box, and half its sides along the curve's axes. */
  pivots: Float32Array;
  halves: Float32Array;
  axes: Float64Array;
  /** Tile t's neighbours are those from `neighbourStarts[t]` to `neighbourStarts[t + 1]`. */
  neighbourStarts: Int32Array;
  neighbours: Int32Array;
}

/** Pairs of tiles that touch, by a dual-tree traversal. */
function touchingTiles(tree: Tree, before: Int32Array, reach: Float32Array): Int32Array {
  const { after, dim } = tree;
  let links = new Int32Array(12 * before[after[0]]);
  let size = 0;
  // Each step down leaves one pair waiting, and a tree is no deeper than a key's and an index's bits.
  const pending = new Int32Array(4 * (KEY_BITS + INDEX_BITS));
  for (let node = 0; node < after.length;) {
    const tiles = before[after[node]] - before[node];
    if (tiles < 2) {
      node = after[node];
      continue;
    }
    // In many dimensions every box touches every other.
    const most = dim > 3 ? size + 8 * tiles : 2 ** 30 - 1;
    pending[0] = node + 1;
    pending[1] = rightOf(tree, node++);
    for (let top = 0; top >= 0 && size < most;) {
      const a = pending[top],
        b = pending[top + 1];
      if (areApart(tree, a, b, NEIGHBOUR_GAP * Math.min(reach[a], reach[b]))) {
        top -= 2;
        continue;
      }
      const inA = before[after[a]] - before[a],
        inB = before[after[b]] - before[b];
      if (inA + inB === 2) {
        if (size === links.length) links = grown(links, 2 * size);
        links[size++] = before[a];
        links[size++] = before[b];
        top -= 2;
        continue;
      }
      const opensA = Number(inB === 1) | (Number(inA > 1) & Number(reach[a] > reach[b]));
      pending[top + 1 - opensA] = rightOf(tree, opensA ? a : b);
      top += 2;
      pending[top] = a + opensA;
      pending[top + 1] = b + 1 - opensA;
    }
  }
  return links.subarray(0, size);
}

function neighbourLists(
  count: number,
  links: Int32Array,
): Pick<Tiles, 'neighbourStarts' | 'neighbours'> {
  const neighbourStarts = new Int32Array(count + 1);
  for (let k = 0; k < links.length; k++) neighbourStarts[links[k]]++;
  for (let tile = 0; tile < count; tile++) neighbourStarts[tile + 1] += neighbourStarts[tile];
  const neighbours = new Int32Array(links.length);
  for (let k = 0; k < links.length; k++) neighbours[--neighbourStarts[links[k]]] = links[k ^ 1];
  return { neighbourStarts, neighbours };
}

/** A node that the survey found `plain` is one tile. Where it found planes `mixed`, a tile is the only sign of where each lies. */
export function cutTiles(searcher: Searcher, plain: Uint8Array, mixed: Uint8Array): Tiles {
  const { tree, noise, sensor } = searcher;
  const { dim, first, end, after, parent, boxes, size } = tree;
  const leafPoints = LEAF_POINTS_PER_DIM * dim;
  const tilePoints = leafPoints * TILE_LEAVES + (CROWDED_POINTS * sensor.crowding) / (dim - 1);
  const nodes: number[] = [];
  const before = new Int32Array(size.length + 1);
  const reach = size.slice();
  for (let node = 0; node < size.length;) {
    before[node] = nodes.length;
    if (
      !plain[node] &&
      end[node] - first[node] >
        (mixed[node] && searcher.isSparse(node) ? leafPoints : tilePoints) &&
      end[0] > ONE_TILE_LEAVES * leafPoints &&
      searcher.scalesAcross(node) > TILE_SCALES
    ) {
      node++;
      continue;
    }
    // A sliver's own box says little of how far apart its points could have been.
    if (node > 0 && end[node] - first[node] < leafPoints / 4) reach[node] = size[parent[node]];
    reach[node] = Math.max(reach[node], 1e-9);
    nodes.push(node);
    for (const next = after[node]; node < next;) before[++node] = nodes.length;
  }
  const count = nodes.length;
  const [starts, sampleStarts] = [new Uint32Array(count + 1), new Uint32Array(count + 1)];
  const [pivots, halves] = [new Float32Array(count * dim), new Float32Array(count * dim)];
  const width = new Float32Array(count);
  const least = Math.min(MOST_TILE_POINTS, LEAST_SAMPLE / count);
  const noises = new Float32Array(count);
  for (let tile = 0; tile < count; tile++) {
    const node = nodes[tile];
    noises[tile] = noise[node];
    // Where points lie many deviations apart, a few of them may be a whole face.
    const sparsity = plain[node] ? 0 : searcher.scalesAcross(node) / SPARSE_SCALES;
    const factor = sparsity > 1 ? Math.min(sparsity, TILE_LEAVES / TILE_SAMPLE_LEAVES) : 1;
    const most = Math.floor(Math.max(least, factor * TILE_SAMPLE_LEAVES * leafPoints));
    starts[tile + 1] = tree.whole.end[node];
    sampleStarts[tile + 1] = sampleStarts[tile] + Math.min(end[node] - first[node], most);
    width[tile] = reach[node];
    for (let k = 0, at = 2 * dim * node; k < dim; k++, at++) {
      pivots[tile * dim + k] = tree.centres[node * dim + k];
      halves[tile * dim + k] = (boxes[at + dim] - boxes[at]) / 2;
    }
  }
  return {
    dim,
    count,
    nodes: new Int32Array(nodes),
    before,
    starts,
    sampleStarts,
    width,
    noise: noises,
    pivots,
    halves,
    axes: new Float64Array(tree.axes.flat()),
    ...neighbourLists(count, touchingTiles(tree, before, reach)),
  };
}
