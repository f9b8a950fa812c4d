// The spatial hierarchy: a binary radix tree over the sorted points' keys (Karras, 2012), so each node is a run of points.
import type { SortedCloud } from '../../kernels/curve.js';
import type { Kernels } from '../../kernels/kernels.js';
import { hash } from '../../kernels/search.js';

/** Nodes are in pre-order: a node's left child follows it, and its subtree ends before `after`. */
export interface Tree {
  dim: number;
  /** The curve's. */
  axes: number[][];
  first: Int32Array;
  end: Int32Array;
  after: Int32Array;
  /** -1 for the root. */
  parent: Int32Array;
  /** A hash of each node's path from the root. Random choices go by it, so that a change in one place moves none elsewhere. */
  names: Int32Array;
  /** The least and then the greatest coordinates of each node's points, in the curve's axes. */
  boxes: Float32Array;
  /** The middle of each box, in the cloud's axes. */
  centres: Float32Array;
  /** The longest side of each box. */
  size: Float32Array;
}

export const isLeaf = ({ after }: Tree, node: number): boolean => after[node] === node + 1;
export const rightOf = ({ after }: Tree, node: number): number => after[node + 1];

/** Where the highest bit that differs within a run of keys changes. */
function splitOf(keys: Uint32Array, first: number, end: number): number {
  const differ = keys[first] ^ keys[end - 1];
  if (differ === 0) return (first + end) >> 1;
  const bit = 1 << (31 - Math.clz32(differ));
  let [low, high] = [first, end - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keys[middle] & bit) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The least key of the cell that the tree would give to the points from `start` on. */
export function firstKeyAt(keys: Uint32Array, start: number): number {
  if (start === 0) return 0;
  const below = 31 - Math.clz32((keys[start - 1] ^ keys[start]) | 1);
  return ((keys[start] >>> below) << below) >>> 0;
}

function fillBoxes(tree: Tree, leafBoxes: Float32Array): void {
  const { dim, axes, boxes, centres, size } = tree;
  const words = 2 * dim;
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
      for (let i = 0; i < dim; i++) centres[node * dim + i] += middle * axes[k][i];
    }
  }
}

/** Lists, in pre-order, where each leaf starts and where each other node is split. */
function divide(
  keys: Uint32Array,
  leafPoints: number,
  from: number,
  to: number,
  leaves: number[],
  splits: number[],
): void {
  if (to - from <= leafPoints) return void leaves.push(from);
  const split = splitOf(keys, from, to);
  splits.push(split);
  divide(keys, leafPoints, from, split, leaves, splits);
  divide(keys, leafPoints, split, to, leaves, splits);
}

function link(tree: Tree, count: number, leafPoints: number, splits: number[]): void {
  const { first, end, after, parent, names } = tree;
  const pending = [0, count, -1];
  for (let node = 0, used = 0; node < first.length; node++) {
    const above = (parent[node] = pending.pop() as number);
    end[node] = pending.pop() as number;
    first[node] = pending.pop() as number;
    names[node] = node && hash(names[above] + (node === above + 1 ? 1 : 2));
    if (end[node] - first[node] <= leafPoints) continue;
    const split = splits[used++];
    pending.push(split, end[node], node, first[node], split, node);
  }
  for (let node = first.length - 1; node >= 0; node--)
    after[node] = end[node] - first[node] <= leafPoints ? node + 1 : after[after[node + 1]];
}

export async function buildTree(
  kernels: Kernels,
  sorted: SortedCloud,
  axes: number[][],
  leafPoints: number,
): Promise<Tree> {
  const { keys, dim, count } = sorted;
  const [leaves, splits]: number[][] = [[], []];
  divide(keys, leafPoints, 0, count, leaves, splits);
  const nodes = leaves.length + splits.length;
  const tree = {
    dim,
    axes,
    first: new Int32Array(nodes),
    end: new Int32Array(nodes),
    after: new Int32Array(nodes),
    parent: new Int32Array(nodes),
    names: new Int32Array(nodes),
    boxes: new Float32Array(2 * dim * nodes),
    centres: new Float32Array(dim * nodes),
    size: new Float32Array(nodes),
  };
  link(tree, count, leafPoints, splits);
  leaves.push(count);
  fillBoxes(tree, await kernels.bounds(sorted, new Uint32Array(leaves), axes));
  return tree;
}

/** Whether two nodes' boxes are further apart than `gap` along some axis. */
export function areApart({ boxes, dim }: Tree, a: number, b: number, gap: number): boolean {
  for (let p = 2 * dim * a, q = 2 * dim * b, end = p + dim; p < end; p++, q++)
    if (boxes[p] - boxes[q + dim] > gap || boxes[q] - boxes[p + dim] > gap) return true;
  return false;
}
