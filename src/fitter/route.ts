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

/** A point's place is twice its index, plus 1 beyond a cut whose margin it lies in. These are of the points that go anywhere. */
function placesOf(routes: Routes, points: Float64Array, limit: number): Int32Array {
  const { dim, piles } = routes;
  const places = new Int32Array(points.length / dim);
  let count = 0;
  for (let i = 0; i < places.length; i++) {
    let size = 0;
    for (let k = 0; k < dim; k++) size += Math.abs(points[i * dim + k]);
    if (size < limit && !(piles.length > 0 && liesOnPile(routes, points, i)))
      places[count++] = 2 * i;
  }
  return places.subarray(0, count);
}

function leadsToOpen(routes: Routes, node: Int): boolean {
  if (node < 0) return routes.isOpen[~node] === 1;
  const { children } = routes;
  return leadsToOpen(routes, children[2 * node]) || leadsToOpen(routes, children[2 * node + 1]);
}

/** Passes some places down from `node`, and notes those that have `reached` each open region. Taken node by node, no point waits for another. */
function descend(
  routes: Routes,
  points: Float64Array,
  node: Int,
  places: Int32Array,
  reached: Int32Array[],
): void {
  const { dim, cuts, children } = routes;
  if (places.length === 0 || !leadsToOpen(routes, node)) return;
  if (node < 0) {
    reached[~node] = places;
    return;
  }
  const at = node * (dim + 3);
  const [start, cut, end] = [cuts[at + dim], cuts[at + dim + 1], cuts[at + dim + 2]];
  const [below, above] = [new Int32Array(places.length), new Int32Array(places.length)];
  let [lower, upper] = [0, 0];
  for (let n = 0, count = places.length; n < count; n++) {
    const place = places[n];
    let along = 0;
    for (let k = 0; k < dim; k++) along += cuts[at + k] * points[(place >> 1) * dim + k];
    // With no branch, which could not be predicted.
    const side = Number(along >= cut);
    below[lower] = place | side;
    above[upper] = place | (1 - side);
    lower += Number(along < end);
    upper += side | Number(along > start);
  }
  descend(routes, points, children[2 * node], below.subarray(0, lower), reached);
  descend(routes, points, children[2 * node + 1], above.subarray(0, upper), reached);
}

/** `block` has packed points, in the caller's coordinates, from row `first` on. */
export function routePoints(
  routes: Routes,
  block: Float64Array,
  first: number,
  { centre, unit, limit }: Mapping,
): Routed {
  const { dim, centres, isOpen } = routes;
  const points = new Float64Array(block.length);
  const scale = 1 / unit;
  for (let at = 0; at < block.length; at += dim)
    for (let k = 0; k < dim; k++) points[at + k] = (block[at + k] - centre[k]) * scale;
  const none = new Int32Array(0);
  const reached = Array.from(isOpen, (): Int32Array => none);
  descend(routes, points, 0, placesOf(routes, points, limit), reached);
  const starts = new Int32Array(2 * reached.length + 1);
  const rows = new Uint32Array(reached.reduce((sum, { length }) => sum + length, 0));
  const positions = new Float32Array(rows.length * dim);
  reached.forEach((places, region) => {
    const own = starts[2 * region];
    let inMargin = 0;
    for (const place of places) inMargin += place & 1;
    starts[2 * region + 2] = own + places.length;
    const margin = (starts[2 * region + 1] = own + places.length - inMargin);
    for (let n = 0, guests = 0; n < places.length; n++) {
      const [i, isGuest] = [places[n] >> 1, places[n] & 1];
      const [asOwn, asGuest] = [own + n - guests, margin + guests];
      const put = isGuest ? asGuest : asOwn;
      guests += isGuest;
      rows[put] = first + i;
      for (let k = 0; k < dim; k++)
        positions[put * dim + k] = points[i * dim + k] - centres[region * dim + k];
    }
  });
  return { starts, positions, rows };
}
