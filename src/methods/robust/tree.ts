// The spatial hierarchy: a binary radix tree over the sorted points' keys (Karras, 2012), so each node is a run of points.
import { hash } from '../../kernels/search.js';
import { dot, type Vector } from '../../manifold/vector.js';
import type { Dim, Int } from '../../portable.js';
import { grown } from './grown.js';
import { countedOf, isThinned, type Strides } from './strides.js';

/** Nodes are in pre-order: a node's left child follows it, and its subtree ends before `after`. */
export class Tree {
  /** Each node's run among the points that count: an even sample of each leaf's. */
  readonly first: Int32Array;
  readonly end: Int32Array;
  readonly after: Int32Array;
  /** A hash of each node's path from the root. Random choices go by it, so that a change in one place moves none elsewhere. */
  readonly names: Int32Array;
  /** Where each leaf starts, and last the number of points. */
  readonly leaves: Uint32Array;
  /** The least and then the greatest coordinates of each node's points, in the curve's `axes`. */
  readonly boxes: Float32Array;
  /** The middle of each box, in the cloud's axes. */
  readonly centres: Float32Array;
  /** The longest side of each box. */
  readonly size: Float32Array;

  /** `whole` has each node's run among all the points. The root's `parent` is -1. The boxes are empty until `fillBoxes`. */
  constructor(
    readonly dim: Dim,
    readonly axes: number[][],
    readonly whole: { first: Int32Array; end: Int32Array },
    readonly parent: Int32Array,
    readonly strides: Strides,
  ) {
    const { first, end } = whole;
    const nodes = first.length;
    const after = (this.after = new Int32Array(nodes));
    const names = (this.names = new Int32Array(nodes));
    const leaves = (this.leaves = new Uint32Array((nodes + 3) >> 1).fill(end[0]));
    for (let node = 1; node < nodes; node++)
      names[node] = hash(names[parent[node]] + (node === parent[node] + 1 ? 1 : 2));
    for (let node = nodes - 1, leaf = leaves.length - 1; node >= 0; node--) {
      const isLast = node === nodes - 1 || parent[node + 1] !== node;
      after[node] = isLast ? node + 1 : after[after[node + 1]];
      if (isLast) leaves[--leaf] = first[node];
    }
    const thinned = isThinned(strides);
    this.first = thinned ? new Int32Array(nodes) : first;
    this.end = thinned ? new Int32Array(nodes) : end;
    for (let node = 0, count = 0; node < nodes && thinned; node++) {
      this.first[node] = count;
      if (after[node] > node + 1) continue;
      count += countedOf(strides, end[0], first[node], end[node]);
      for (let up = node; up >= 0 && after[up] === node + 1; up = parent[up]) this.end[up] = count;
    }
    this.boxes = new Float32Array(2 * dim * nodes);
    this.centres = new Float32Array(dim * nodes);
    this.size = new Float32Array(nodes);
  }
}

export const isLeaf = ({ after }: Tree, node: number): boolean => after[node] === node + 1;
export const rightOf = ({ after }: Tree, node: number): number => after[node + 1];

/** The share of a node's points that count. */
export const countedShare = ({ first, end, whole }: Tree, node: number): number =>
  (end[node] - first[node]) / (whole.end[node] - whole.first[node]);

/** Where the highest bit that differs within a run of keys changes. */
function splitOf(keys: Uint32Array, first: number, end: number): number {
  const differ = keys[first] ^ keys[end - 1];
  if (differ === 0) return (first + end) >> 1;
  const bit = 1 << (31 - Math.clz32(differ));
  // The last key without it, by halving with no branch.
  let last = first;
  for (let span = end - 1 - first; span > 1; span -= span >> 1)
    last += (span >> 1) * Number((keys[last + (span >> 1)] & bit) === 0);
  return last + 1;
}

/** The least key of the cell that the tree would give to the points from `start` on. */
export function firstKeyAt(keys: Uint32Array, start: number): number {
  if (start === 0) return 0;
  const below = 31 - Math.clz32((keys[start - 1] ^ keys[start]) | 1);
  return ((keys[start] >>> below) << below) >>> 0;
}

export function fillBoxes(tree: Tree, leafBoxes: Float32Array): void {
  const { dim, axes, boxes, centres, size } = tree;
  const words = 2 * dim;
  const turn = new Float64Array(axes.flat());
  for (let node = size.length - 1, leaf = leafBoxes.length; node >= 0; node--) {
    const at = node * words;
    if (isLeaf(tree, node)) {
      leaf -= words;
      for (let k = 0; k < words; k++) boxes[at + k] = leafBoxes[leaf + k];
    } else {
      const right = rightOf(tree, node) * words;
      for (let k = 0; k < dim; k++)
        boxes[at + k] = Math.min(boxes[at + words + k], boxes[right + k]);
      for (let k = dim; k < words; k++)
        boxes[at + k] = Math.max(boxes[at + words + k], boxes[right + k]);
    }
    for (let k = 0; k < dim; k++) {
      size[node] = Math.max(size[node], boxes[at + dim + k] - boxes[at + k]);
      const middle = (boxes[at + dim + k] + boxes[at + k]) / 2;
      for (let i = 0; i < dim; i++) centres[node * dim + i] += middle * turn[k * dim + i];
    }
  }
}

/** Splits the keys down to leaves, in which up to `leafPoints` count. `axes` are the curve's. */
export function divide(
  keys: Uint32Array,
  dim: Dim,
  axes: number[][],
  leafPoints: Int,
  strides: Strides,
): Tree {
  let room = ((4 * keys.length) / leafPoints + 64) | 0;
  let [first, end, parent] = [new Int32Array(room), new Int32Array(room), new Int32Array(room)];
  let nodes = 0;
  // For each node that waits, its end and its parent. It starts where the last leaf ended.
  const pending = [keys.length, -1];
  for (let start = 0; pending.length > 0; nodes++) {
    if (nodes === room) {
      room *= 2;
      [first, end, parent] = [grown(first, room), grown(end, room), grown(parent, room)];
    }
    parent[nodes] = pending.pop() as number;
    end[nodes] = pending.pop() as number;
    first[nodes] = start;
    if (countedOf(strides, keys.length, start, end[nodes]) <= leafPoints) start = end[nodes];
    else pending.push(end[nodes], nodes, splitOf(keys, start, end[nodes]), nodes);
  }
  const used = (each: Int32Array): Int32Array => each.subarray(0, nodes);
  return new Tree(dim, axes, { first: used(first), end: used(end) }, used(parent), strides);
}

/** Whether a node's box holds a point. */
export function holds({ boxes, dim, axes }: Tree, node: number, point: Vector): boolean {
  for (let k = 0, at = 2 * dim * node; k < dim; k++, at++) {
    const place = dot(axes[k], point);
    if (place < boxes[at] || place > boxes[at + dim]) return false;
  }
  return true;
}

/** Whether two nodes' boxes are further apart than `gap` along some axis. */
export function areApart({ boxes, dim }: Tree, a: number, b: number, gap: number): boolean {
  const [p, q] = [2 * dim * a, 2 * dim * b];
  let apart = 0;
  for (let k = 0; k < dim; k++)
    apart |=
      Number(boxes[p + k] - boxes[q + dim + k] > gap) |
      Number(boxes[q + k] - boxes[p + dim + k] > gap);
  return apart > 0;
}
