// A k-d tree whose nodes, at every level, are the places where the search looks: small ones for small planes, large for sparse.
import { momentsOf, pooled, type Moments } from '../../math/moments.js';

export interface TreeNode {
  /** The node's points are `first` to `first + size - 1` in tree order. */
  first: number;
  size: number;
  depth: number;
  moments: Moments;
  parent?: TreeNode;
}

/** How many points decide a split's direction and place. */
const SPLIT_SAMPLE = 25;

/** Sorts `order`, indices into `positions`, into tree order, and returns every node. A leaf has about `leafSize` to twice as many points. */
export function buildTree(
  positions: Float64Array,
  dim: number,
  order: Uint32Array,
  leafSize: number,
): TreeNode[] {
  const nodes: TreeNode[] = [];
  const keys = new Float64Array(order.length);
  const direction = new Float64Array(dim);
  const scratch = new Float64Array(SPLIT_SAMPLE);

  function visit(first: number, size: number, depth: number): TreeNode {
    let children: TreeNode[] = [];
    let moments: Moments;
    if (size < 2 * leafSize) {
      moments = momentsOf(positions, dim, order.subarray(first, first + size));
    } else {
      longDirection(positions, order, first, size, direction);
      project(positions, order, first, first + size, direction, keys);
      const below = partition(keys, order, first, size, middleKey(keys, first, size, scratch));
      // Where most keys are equal, any cut will do.
      const half = below < size / 8 || below > (7 * size) / 8 ? size >> 1 : below;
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
function longDirection(
  positions: Float64Array,
  order: Uint32Array,
  first: number,
  size: number,
  out: Float64Array,
): void {
  const dim = out.length;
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
  for (let k = 0; k < dim; k++) out[k] = positions[a + k] - positions[b + k];
}

function project(
  positions: Float64Array,
  order: Uint32Array,
  first: number,
  end: number,
  direction: Float64Array,
  keys: Float64Array,
): void {
  const dim = direction.length;
  const x = direction[0],
    y = direction[1],
    z = dim > 2 ? direction[2] : 0;
  for (let i = first; i < end; i++) {
    const at = order[i] * dim;
    let key = x * positions[at] + y * positions[at + 1];
    if (dim > 2) key += z * positions[at + 2];
    for (let k = 3; k < dim; k++) key += direction[k] * positions[at + k];
    keys[i] = key;
  }
}

/** The median of a few evenly spaced keys. */
function middleKey(keys: Float64Array, first: number, size: number, scratch: Float64Array): number {
  for (let i = 0; i < scratch.length; i++) {
    const key = keys[first + Math.floor(((i + 0.5) * size) / scratch.length)];
    let place = i;
    for (; place > 0 && scratch[place - 1] > key; place--) scratch[place] = scratch[place - 1];
    scratch[place] = key;
  }
  return scratch[scratch.length >> 1];
}

/** Moves the points whose keys are below `pivot` to the front, and says how many they are. */
function partition(
  keys: Float64Array,
  order: Uint32Array,
  first: number,
  size: number,
  pivot: number,
): number {
  let front = first;
  // Swapping every time costs less than a branch that goes either way.
  for (let i = first; i < first + size; i++) {
    const index = order[i];
    order[i] = order[front];
    order[front] = index;
    front += +(keys[i] < pivot);
  }
  return front - first;
}
