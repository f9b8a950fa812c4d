// The spatial hierarchy: a binary radix tree over the sorted points' keys (Karras, 2012), so each node is a run of points.
import { mirrorOf, type SortedCloud } from '../../kernels/curve.js';
import type { Kernels } from '../../kernels/kernels.js';

/** Nodes are in pre-order: a node's left child follows it, and its subtree ends before `after`. */
export interface Tree {
  dim: number;
  first: Int32Array;
  end: Int32Array;
  after: Int32Array;
  /** -1 for the root. */
  parent: Int32Array;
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
  const { dim, boxes, centres, size } = tree;
  const mirror = mirrorOf(dim);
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
    let along = 0;
    for (let k = 0; k < dim; k++) {
      size[node] = Math.max(size[node], boxes[at + dim + k] - boxes[at + k]);
      along += mirror[k] * (boxes[at + dim + k] + boxes[at + k]);
    }
    for (let k = 0; k < dim; k++)
      centres[node * dim + k] = (boxes[at + dim + k] + boxes[at + k] - along * mirror[k]) / 2;
  }
}

export async function buildTree(
  kernels: Kernels,
  sorted: SortedCloud,
  leafPoints: number,
): Promise<Tree> {
  const { keys, dim, count } = sorted;
  const [first, end, after, parent, leafStarts]: number[][] = [[], [], [], [], []];
  const grow = (from: number, to: number, above: number): void => {
    const node = first.push(from) - 1;
    end.push(to);
    parent.push(above);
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
    first: new Int32Array(first),
    end: new Int32Array(end),
    after: new Int32Array(after),
    parent: new Int32Array(parent),
    boxes: new Float32Array(2 * dim * first.length),
    centres: new Float32Array(dim * first.length),
    size: new Float32Array(first.length),
  };
  fillBoxes(tree, await kernels.bounds(sorted, new Uint32Array(leafStarts)));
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
