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

export async function buildTree(
  kernels: Kernels,
  sorted: SortedCloud,
  axes: number[][],
  leafPoints: number,
): Promise<Tree> {
  const { keys, dim, count } = sorted;
  const [first, end, after, parent, names, leafStarts]: number[][] = [[], [], [], [], [], []];
  const grow = (from: number, to: number, above: number): void => {
    const node = first.push(from) - 1;
    end.push(to);
    parent.push(above);
    names.push(node && hash(names[above] + (node === above + 1 ? 1 : 2)));
    after.push(0);
    if (to - from <= leafPoints) leafStarts.push(from);
    else {
      const split = splitOf(keys, from, to);
      grow(from, split, node);
      grow(split, to, node);
    }
    after[node] = first.length;
  };
  grow(0, count, -1);
  leafStarts.push(count);
  const tree = {
    dim,
    axes,
    first: new Int32Array(first),
    end: new Int32Array(end),
    after: new Int32Array(after),
    parent: new Int32Array(parent),
    names: new Int32Array(names),
    boxes: new Float32Array(2 * dim * first.length),
    centres: new Float32Array(dim * first.length),
    size: new Float32Array(first.length),
  };
  fillBoxes(tree, await kernels.bounds(sorted, new Uint32Array(leafStarts), axes));
  return tree;
}

/** The widest gap between two nodes' boxes along any axis. It is negative where they overlap. */
export function gapBetween({ boxes, dim }: Tree, a: number, b: number): number {
  let gap = -Infinity;
  for (let k = 0, p = 2 * dim * a, q = 2 * dim * b; k < dim; k++, p++, q++) {
    gap = Math.max(gap, boxes[p] - boxes[q + dim], boxes[q] - boxes[p + dim]);
  }
  return gap;
}
