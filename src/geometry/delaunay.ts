// Delaunay triangulation by insertion and Lawson's flips, on an integer lattice where the orientation test is exact.
import { bounds } from './ring.js';

/** Half-edge `e` belongs to triangle `floor(e / 3)` and runs anticlockwise from `corners[e]` to `corners[next(e)]`. */
export interface Mesh {
  /** Vertices from the number of points upwards are the three of an enclosing triangle. */
  corners: Int32Array;
  /** The opposite half-edge, or -1. */
  twins: Int32Array;
  /** For each point, the vertex that stands for it: itself, unless it repeats another. */
  vertexOf: Int32Array;
}

const LATTICE = 2 ** 20;
/** Products of differences of this size are still exact in f64. */
const FAR = 2 ** 25;
/** Coarse to fine, which keeps flips few even on scan lines. */
const STRIDES = [64, 8, 1];

export const next = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

export function triangleArea(points: Float64Array, { corners }: Mesh, triangle: number): number {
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

function spreadBits(value: number): number {
  value = (value | (value << 8)) & 0x00ff00ff;
  value = (value | (value << 4)) & 0x0f0f0f0f;
  value = (value | (value << 2)) & 0x33333333;
  return (value | (value << 1)) & 0x55555555;
}

/** The points in Morton order, so that each is found a few steps from the last. A radix sort. */
function mortonOrder(lattice: Float64Array, count: number): Int32Array {
  const keys = new Int32Array(count);
  let order = new Int32Array(count),
    spare = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    keys[i] = spreadBits(lattice[2 * i] >> 9) | (spreadBits(lattice[2 * i + 1] >> 9) << 1);
    order[i] = i;
  }
  const starts = new Int32Array(257);
  for (let shift = 0; shift < 24; shift += 8) {
    starts.fill(0);
    for (let i = 0; i < count; i++) starts[((keys[i] >> shift) & 255) + 1]++;
    for (let digit = 0; digit < 256; digit++) starts[digit + 1] += starts[digit];
    for (let i = 0; i < count; i++) spare[starts[(keys[order[i]] >> shift) & 255]++] = order[i];
    [order, spare] = [spare, order];
  }
  return order;
}

class Builder {
  readonly corners: Int32Array;
  readonly twins: Int32Array;
  size = 3;
  private last = 0;
  private readonly pending: Int32Array;

  constructor(
    private readonly lattice: Float64Array,
    count: number,
  ) {
    this.corners = new Int32Array(6 * count + 3);
    this.twins = new Int32Array(6 * count + 3).fill(-1);
    this.pending = new Int32Array(count + 3);
    this.corners.set([count, count + 1, count + 2]);
  }

  /** Returns the point's vertex. */
  insert(point: number): number {
    const { corners, twins, lattice } = this;
    const x = lattice[2 * point],
      y = lattice[2 * point + 1];
    for (let t = this.last; ;) {
      const a = corners[t],
        b = corners[t + 1],
        c = corners[t + 2];
      const ax = lattice[2 * a] - x,
        ay = lattice[2 * a + 1] - y;
      const bx = lattice[2 * b] - x,
        by = lattice[2 * b + 1] - y;
      const cx = lattice[2 * c] - x,
        cy = lattice[2 * c + 1] - y;
      const exit = bx * cy < by * cx ? 1 : ax * by < ay * bx ? 0 : cx * ay < cy * ax ? 2 : -1;
      if (exit >= 0) {
        t = twins[t + exit] - (twins[t + exit] % 3);
        continue;
      }
      if (ax === 0 && ay === 0) return a;
      if (bx === 0 && by === 0) return b;
      if (cx === 0 && cy === 0) return c;
      // A point on an edge makes one flat triangle, which the flips always remove.
      const u = this.size,
        v = u + 3,
        ab = twins[t],
        bc = twins[t + 1],
        ca = twins[t + 2];
      this.size += 6;
      this.set(t, point, a, b, ab, u);
      this.set(u, point, b, c, bc, v);
      this.set(v, point, c, a, ca, t);
      this.legalize(point, t, u, v);
      this.last = t;
      return point;
    }
  }

  /** Writes a triangle of the fan about `point`, joined to the edge `outer` and to the fan's following triangle. */
  private set(
    t: number,
    point: number,
    a: number,
    b: number,
    outer: number,
    following: number,
  ): void {
    const { corners, twins } = this;
    corners[t] = point;
    corners[t + 1] = a;
    corners[t + 2] = b;
    twins[t + 1] = outer;
    if (outer >= 0) twins[outer] = t + 1;
    twins[t + 2] = following;
    twins[following] = t + 2;
  }

  private legalize(point: number, first: number, second: number, third: number): void {
    const { corners, twins, lattice, pending } = this;
    const x = lattice[2 * point],
      y = lattice[2 * point + 1];
    pending[0] = first;
    pending[1] = second;
    pending[2] = third;
    for (let top = 3; top > 0;) {
      const t = pending[--top],
        outer = twins[t + 1];
      if (outer < 0) continue;
      const u = outer - (outer % 3),
        before = outer === u ? u + 2 : outer - 1;
      const a = corners[t + 1],
        b = corners[t + 2],
        d = corners[before];
      const ax = lattice[2 * a] - x,
        ay = lattice[2 * a + 1] - y;
      const bx = lattice[2 * b] - x,
        by = lattice[2 * b + 1] - y;
      const dx = lattice[2 * d] - x,
        dy = lattice[2 * d + 1] - y;
      const p = (ax * ax + ay * ay) * (dx * by - dy * bx);
      const q = (bx * bx + by * by) * (ax * dy - ay * dx);
      const r = (dx * dx + dy * dy) * (ax * by - ay * bx);
      // The in-circle test. A tie within rounding, as on a regular grid, is left as it is.
      if (p + q - r <= 1e-15 * (Math.abs(p) + Math.abs(q) + r)) continue;
      const ad = twins[3 * u + 3 - outer - before],
        db = twins[before];
      this.set(u, point, d, b, db, twins[t + 2]);
      this.set(t, point, a, d, ad, u);
      pending[top++] = t;
      pending[top++] = u;
    }
  }
}

/** Triangulates packed 2D points. Those within about a millionth of their extent of each other are one vertex. */
export function triangulate(points: Float64Array): Mesh {
  const count = points.length / 2;
  const [left, bottom, right, top] = bounds(points);
  const scale = (LATTICE - 1) / (Math.max(right - left, top - bottom) || 1);
  const lattice = new Float64Array(2 * count + 6);
  for (let i = 0; i < points.length; i++)
    lattice[i] = Math.floor((points[i] - (i & 1 ? bottom : left)) * scale + 0.5);
  lattice.set([-FAR, -FAR, FAR, -FAR, 0, FAR], 2 * count);
  const order = mortonOrder(lattice, count);
  const builder = new Builder(lattice, count);
  const vertexOf = new Int32Array(count).fill(-1);
  for (const stride of STRIDES) {
    for (let i = 0; i < count; i += stride)
      if (vertexOf[order[i]] < 0) vertexOf[order[i]] = builder.insert(order[i]);
  }
  return { corners: builder.corners.subarray(0, builder.size), twins: builder.twins, vertexOf };
}
