// The pieces that scenes are made of.
import { bounds, contains, signedArea } from '../geometry/ring.js';
import { addScaled, dot, norm, normalized, scaled, type Vector } from '../manifold/vector.js';
import type { Random } from '../math/random.js';
import type { PlaneEquation } from '../types.js';

export interface Part {
  /** Its share of the points, relative to the other parts'. For a surface, its area or length times its density. */
  weight: number;
  /** Absent in clutter and on a curved surface. */
  plane?: PlaneEquation;
  /** A surface that is no plane. It adds its own noise. */
  curved?: boolean;
  /** Parts that name the same surface share a true label. Those that name none share one where they are coplanar. */
  surface?: object;
  /** Overrides the layout's noise. */
  noise?: number;
  /** Writes one noise-free point at `out[at]`. */
  place(random: Random, out: Float64Array, at: number): void;
  /** Whether another part hides a placed point, which is then not drawn. */
  covered?(points: Float64Array, at: number): boolean;
}

export interface SurfaceOptions {
  /** Default: 1. */
  density?: number;
  noise?: number;
}

export interface PolygonOptions extends SurfaceOptions {
  /** Rings inside the outline that do not overlap. They are projected on to its plane. */
  holes?: readonly (readonly Vector[])[];
}

/** The corners of the rectangle that `u` and `v` span from `corner`. */
export function corners(corner: Vector, u: Vector, v: Vector): number[][] {
  return [
    Array.from(corner),
    addScaled(corner, u, 1),
    addScaled(addScaled(corner, u, 1), v, 1),
    addScaled(corner, v, 1),
  ];
}

/** A flat simple polygon in 3D, convex or not, whose first three vertices are not in line. */
export function polygon(
  vertices: readonly Vector[],
  { holes = [], density = 1, noise }: PolygonOptions = {},
): Part & { plane: PlaneEquation } {
  const origin = Array.from(vertices[0]);
  const u = normalized(addScaled(vertices[1], origin, -1));
  const third = addScaled(vertices[2], origin, -1);
  const v = normalized(addScaled(third, u, -dot(third, u)));
  const normal = u.map((_, k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);
  const [outline, ...gaps] = [vertices, ...holes].map((points) => {
    const ring = points.flatMap((point) =>
      [u, v].map((axis) => dot(addScaled(point, origin, -1), axis)),
    );
    return { ring, box: bounds(ring), area: Math.abs(signedArea(ring)) };
  });
  const [left, bottom, right, top] = outline.box;
  const inGap = (x: number, y: number): boolean => {
    for (const { ring, box } of gaps)
      if (x > box[0] && x < box[2] && y > box[1] && y < box[3] && contains(ring, x, y)) return true;
    return false;
  };
  return {
    weight: density * gaps.reduce((area, gap) => area - gap.area, outline.area),
    plane: { normal, offset: dot(normal, origin) },
    noise,
    place(random, out, at) {
      let x, y;
      do {
        x = random.between(left, right);
        y = random.between(bottom, top);
      } while (!contains(outline.ring, x, y) || inGap(x, y));
      for (let k = 0; k < 3; k++) out[at + k] = origin[k] + x * u[k] + y * v[k];
    },
  };
}

export function rectangle(corner: Vector, u: Vector, v: Vector, options?: PolygonOptions): Part {
  return polygon(corners(corner, u, v), options);
}

/** The named faces of an axis-aligned box: '+z' is its top. */
export function boxFaces(
  min: Vector,
  max: Vector,
  faces = '-x +x -y +y -z +z',
  options?: SurfaceOptions,
): Part[] {
  const edge = (axis: number): number[] =>
    [0, 1, 2].map((k) => (k === axis % 3 ? max[k] - min[k] : 0));
  return faces.split(' ').map(([side, name]) => {
    const axis = 'xyz'.indexOf(name);
    return rectangle(
      addScaled(min, edge(axis), side === '+' ? 1 : 0),
      edge(axis + 1),
      edge(axis + 2),
      options,
    );
  });
}

/** A piece of a line in 2D. */
export function segment(
  start: Vector,
  end: Vector,
  { density = 1, noise }: SurfaceOptions = {},
): Part {
  const along = addScaled(end, start, -1);
  const normal = scaled([-along[1], along[0]], 1 / norm(along));
  return {
    weight: density * norm(along),
    plane: { normal, offset: dot(normal, start) },
    noise,
    place(random, out, at) {
      const t = random.uniform();
      for (let k = 0; k < 2; k++) out[at + k] = start[k] + t * along[k];
    },
  };
}

/** Clutter in an ellipsoid, such as a tree's crown, in any dimension. `hollow` is the empty core's share of the radius. */
export function blob(centre: Vector, radii: Vector, weight: number, hollow = 0): Part {
  const dim = centre.length;
  return {
    weight,
    place(random, out, at) {
      let square = 0;
      for (let k = 0; k < dim; k++) square += (out[at + k] = random.gaussian()) ** 2;
      const reach = random.between(hollow ** dim, 1) ** (1 / dim) / Math.sqrt(square);
      for (let k = 0; k < dim; k++) out[at + k] = centre[k] + out[at + k] * reach * radii[k];
    },
  };
}

/** Clutter spread evenly through an axis-aligned box, in any dimension. */
export function clutterBox(min: Vector, max: Vector, weight: number): Part {
  return {
    weight,
    place(random, out, at) {
      for (let k = 0; k < min.length; k++) out[at + k] = random.between(min[k], max[k]);
    },
  };
}

/** The least corners of about `count` square plots, and at least one, that fill a square row by row. */
export function plotCorners(count: number, side: number): number[][] {
  const length = Math.max(1, Math.round(count));
  const columns = Math.ceil(Math.sqrt(length));
  return Array.from({ length }, (_, k) => [side * (k % columns), side * Math.floor(k / columns)]);
}
