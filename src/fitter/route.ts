// Sorts a block of points into the regions of partition.ts.
import type { Mapping } from '../points/chunk.js';
import type { Borrowed, Dim, Int } from '../portable.js';

/** A k-d tree whose leaves are regions. */
export interface Routes {
  dim: Dim;
  /** For each node, a direction, and then where along it the margin starts, the cut lies and the margin ends. */
  cuts: Float64Array;
  /** Each node's two children. Region r is ~r. */
  children: Int32Array;
  /** Packed. Points that lie on one of them go nowhere. */
  piles: Float64Array;
  /** Each region's middle, and 1 where its points are wanted. */
  centres: Float64Array;
  isOpen: Uint8Array;
  /** Whether their rows are all that is wanted of them. */
  rowsAlone: boolean;
}

/** Bucket 2r is region r's own, and the next its margin's. Bucket b has the points from `starts[b]` to `starts[b + 1]`. */
export interface Routed {
  starts: Int32Array;
  /** Less their region's middle. */
  positions: Borrowed<Float32Array>;
  rows: Borrowed<Uint32Array>;
}

/** In units. A sample's points may have been rounded otherwise on their way into the frame. */
const ON_PILE = 1e-9;

function liesOnPile({ dim, piles }: Routes, points: Float64Array, i: Int): boolean {
  for (let at = 0; at < piles.length; at += dim) {
    let apart = 0;
    for (let k = 0; k < dim; k++) apart += Math.abs(points[i * dim + k] - piles[at + k]);
    if (apart < ON_PILE) return true;
  }
  return false;
}

/** Each point's bucket, or -1. `guests` gets a point and a bucket for each margin that one lies in. */
function bucketsOf(
  routes: Routes,
  points: Float64Array,
  limit: number,
  guests: number[],
): Int32Array {
  const { dim, cuts, children, piles, isOpen } = routes;
  const buckets = new Int32Array(points.length / dim).fill(-1);
  const stack = new Int32Array(isOpen.length);
  for (let i = 0; i < buckets.length; i++) {
    if (piles.length > 0 && liesOnPile(routes, points, i)) continue;
    let size = 0;
    for (let k = 0; k < dim; k++) size += Math.abs(points[i * dim + k]);
    for (let node = 0, waiting = 0, isOwn = true; size < limit;) {
      if (node < 0) {
        if (isOwn) buckets[i] = isOpen[~node] ? 2 * ~node : -1;
        else if (isOpen[~node]) guests.push(i, 2 * ~node + 1);
        if (waiting === 0) break;
        node = stack[--waiting];
        isOwn = false;
        continue;
      }
      const at = node * (dim + 3);
      let along = 0;
      for (let k = 0; k < dim; k++) along += cuts[at + k] * points[i * dim + k];
      const side = Number(along >= cuts[at + dim + 1]);
      // With no branch, which could not be predicted.
      stack[waiting] = children[2 * node + 1 - side];
      waiting += Number(along > cuts[at + dim]) & Number(along < cuts[at + dim + 2]);
      node = children[2 * node + side];
    }
  }
  return buckets;
}

/** `block` has packed points, in the caller's coordinates, from row `first` on. */
export function routePoints(
  routes: Routes,
  block: Float64Array,
  first: number,
  { centre, unit, limit }: Mapping,
): Routed {
  const { dim, centres, isOpen, rowsAlone } = routes;
  const points = new Float64Array(block.length);
  const scale = 1 / unit;
  for (let at = 0; at < block.length; at += dim)
    for (let k = 0; k < dim; k++) points[at + k] = (block[at + k] - centre[k]) * scale;
  const guests: number[] = [];
  const buckets = bucketsOf(routes, points, limit, guests);
  const forEachPlace = (visit: (i: Int, bucket: Int) => void): void => {
    for (let i = 0; i < buckets.length; i++) if (buckets[i] >= 0) visit(i, buckets[i]);
    for (let k = 0; k < guests.length; k += 2) visit(guests[k], guests[k + 1]);
  };
  const starts = new Int32Array(2 * isOpen.length + 1);
  forEachPlace((_, bucket) => starts[bucket + 1]++);
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  const next = starts.slice();
  const rows = new Uint32Array(starts[starts.length - 1]);
  const positions = new Float32Array(rowsAlone ? 0 : rows.length * dim);
  forEachPlace((i: Int, bucket: Int) => {
    const put = next[bucket]++;
    rows[put] = first + i;
    if (rowsAlone) return;
    for (let k = 0; k < dim; k++)
      positions[put * dim + k] = points[i * dim + k] - centres[(bucket >> 1) * dim + k];
  });
  return { starts, positions, rows };
}
