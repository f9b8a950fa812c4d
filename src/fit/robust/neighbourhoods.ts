// A k-d tree whose nodes, at every level, are the places where the search looks: small ones for small planes, large for sparse.
import { addScaled } from '../../manifold/vector.js';
import { momentsOf, pooled, type Moments } from '../../math/moments.js';

export interface TreeNode {
  /** The node's points are `first` to `first + size - 1` in tree order. */
  first: number;
  size: number;
  depth: number;
  moments: Moments;
  parent?: TreeNode;
}

/** How many points decide a split's direction. */
const SPLIT_SAMPLE = 24;

/** Sorts `order`, indices into `positions`, into tree order, and returns every node of at least `leafSize` points and the root. */
export function buildTree(positions: Float64Array, dim: number, order: Uint32Array, leafSize: number): TreeNode[] {
  const nodes: TreeNode[] = [];
  const keys = new Float64Array(order.length);

  function visit(first: number, size: number, depth: number): TreeNode {
    let children: TreeNode[] = [];
    let moments: Moments;
    if (size < 2 * leafSize) {
      moments = momentsOf(positions, dim, order.subarray(first, first + size));
    } else {
      const direction = longDirection(positions, dim, order, first, size);
      for (let i = first; i < first + size; i++) {
        let key = 0;
        for (let k = 0; k < dim; k++) key += direction[k] * positions[order[i] * dim + k];
        keys[i] = key;
      }
      const half = size >> 1;
      partition(keys, order, first, first + size - 1, first + half);
      children = [visit(first, half, depth + 1), visit(first + half, size - half, depth + 1)];
      moments = pooled(children[0].moments, children[1].moments);
    }
    const node = { first, size, depth, moments };
    for (const child of children) child.parent = node;
    nodes.push(node);
    return node;
  }

  visit(0, order.length, 0);
  return nodes;
}

/** The line between two far-apart points. Unlike the longest axis, it turns with the data and still means something in 16D. */
function longDirection(positions: Float64Array, dim: number, order: Uint32Array, first: number, size: number): number[] {
  const step = Math.max(1, Math.floor(size / SPLIT_SAMPLE));
  const furthest = (from: number): number => {
    let best = from;
    let most = 0;
    for (let i = first; i < first + size; i += step) {
      const at = order[i] * dim;
      let square = 0;
      for (let k = 0; k < dim; k++) square += (positions[at + k] - positions[from + k]) ** 2;
      if (square > most) {
        most = square;
        best = at;
      }
    }
    return best;
  };
  const a = furthest(order[first] * dim);
  const b = furthest(a);
  return addScaled(positions.subarray(a, a + dim), positions.subarray(b, b + dim), -1);
}

/** Hoare's selection: afterwards no key before `middle` is greater than one after it. */
function partition(keys: Float64Array, order: Uint32Array, low: number, high: number, middle: number): void {
  while (low < high) {
    const pivot = keys[middle];
    let i = low;
    let j = high;
    while (i <= j) {
      while (keys[i] < pivot) i++;
      while (keys[j] > pivot) j--;
      if (i > j) break;
      const key = keys[i];
      const index = order[i];
      keys[i] = keys[j];
      order[i++] = order[j];
      keys[j] = key;
      order[j--] = index;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}
