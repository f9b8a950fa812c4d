// A Delaunay triangulation inside one enclosing triangle, so that every point has a full fan of neighbours.
import Delaunator from 'delaunator';
import { hash } from '../kernels/search.js';
import type { Int } from '../portable.js';
import { bounds } from './ring.js';

/** Half-edge `e` belongs to triangle `floor(e / 3)` and runs anticlockwise from `corners[e]` to `corners[next(e)]`. */
export interface Triangulation {
  /** Vertices from the number of points upwards are the three of an enclosing triangle. */
  corners: Int32Array;
  /** The opposite half-edge, or -1. */
  twins: Int32Array;
  /** For each point, the vertex that stands for it: itself, unless it repeats another. */
  vertexOf: Int32Array;
}

const LATTICE = 2 ** 20;
const FAR = 2 ** 25;

export const next = (edge: Int): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

export function triangleArea(
  points: Float64Array,
  { corners }: Triangulation,
  triangle: number,
): number {
  const a = 2 * corners[3 * triangle],
    b = 2 * corners[3 * triangle + 1],
    c = 2 * corners[3 * triangle + 2];
  return (
    Math.abs(
      (points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
        (points[b + 1] - points[a + 1]) * (points[c] - points[a]),
    ) / 2
  );
}

/** Gives each point that is no vertex the one at its place, by a table with linear probing. */
function nameRepeats(lattice: Float64Array, vertexOf: Int32Array): void {
  const shift = Math.clz32(vertexOf.length) - 1;
  const table = new Int32Array(1 << (32 - shift)).fill(-1);
  const slotOf = (i: number): number => {
    const [x, y] = [lattice[2 * i], lattice[2 * i + 1]];
    let slot = hash(hash(x) + y) >>> shift;
    while (
      table[slot] >= 0 &&
      (lattice[2 * table[slot]] !== x || lattice[2 * table[slot] + 1] !== y)
    )
      slot = (slot + 1) & (table.length - 1);
    return slot;
  };
  for (let i = 0; i < vertexOf.length; i++) if (vertexOf[i] === i) table[slotOf(i)] = i;
  for (let i = 0; i < vertexOf.length; i++)
    if (vertexOf[i] < 0) vertexOf[i] = Math.max(0, table[slotOf(i)]);
}

/** Triangulates packed 2D points. Those within about a millionth of their extent of each other are one vertex. */
export function triangulate(points: Float64Array): Triangulation {
  const count = points.length / 2;
  const [left, bottom, right, top] = bounds(points);
  const scale = (LATTICE - 1) / (Math.max(right - left, top - bottom) || 1);
  const lattice = new Float64Array(2 * count + 6);
  // Delaunator's y runs down.
  for (let i = 0; i < points.length; i++)
    lattice[i] = Math.round((i & 1 ? top - points[i] : points[i] - left) * scale);
  lattice.set([-FAR, -FAR, FAR, -FAR, 0, FAR], 2 * count);
  const { triangles, halfedges } = new Delaunator(lattice);
  const vertexOf = new Int32Array(count).fill(-1);
  for (let edge = 0; edge < triangles.length; edge++)
    if (triangles[edge] < count) vertexOf[triangles[edge]] = triangles[edge];
  if (vertexOf.includes(-1)) nameRepeats(lattice, vertexOf);
  const corners = new Int32Array(triangles);
  return { corners, twins: halfedges, vertexOf };
}
