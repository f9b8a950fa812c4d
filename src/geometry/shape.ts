// Where each fitted plane really lies: patches in 3D and segments in 2D.
import type { Hyperplane } from '../types.js';
import { Frame } from './frame.js';
import { findPatches } from './patches.js';
import { samplePlanes } from './sample.js';
import { findSegments } from './segments.js';

export { partLocator } from './locate.js';

export type Shape = Pick<Hyperplane, 'patches' | 'area' | 'slope' | 'dipDirection' | 'segments'>;
type Plane = Pick<Hyperplane, 'normal' | 'centroid' | 'count' | 'noise'>;

/** All in the caller's coordinates. */
export interface ShapeRequest {
  dim: number;
  planes: Plane[];
  labels: Int32Array;
  /** Gives the packed points at some rising indices. It is called at most once. */
  take(indices: Uint32Array): Promise<Float64Array>;
  seed: number;
}

/** In noise deviations: a narrower gap would be blurred away. */
const LEAST_GAP = 5;
const DEGREES = 180 / Math.PI;

function orientation([x, y, z]: number[]): Pick<Shape, 'slope' | 'dipDirection'> {
  const up = z < 0 ? -1 : 1;
  const tilt = Math.hypot(x, y);
  // The upward normal leans downhill. A level plane has no such direction.
  return {
    slope: Math.atan2(tilt, Math.abs(z)) * DEGREES,
    dipDirection: tilt > 1e-12 ? (Math.atan2(up * x, up * y) * DEGREES + 360) % 360 : 0,
  };
}

function planeShape(
  { normal, centroid, count, noise }: Plane,
  points: Float64Array,
  members: Uint32Array,
): Shape {
  const frame = new Frame(normal, centroid);
  const flat = new Float64Array(2 * members.length);
  for (let i = 0; i < members.length; i++) {
    flat[2 * i] = frame.x(points, 3 * members[i]);
    flat[2 * i + 1] = frame.y(points, 3 * members[i]);
  }
  const patches = findPatches(flat, frame, count / members.length, LEAST_GAP * noise);
  return {
    patches,
    area: patches.reduce((sum, { area }) => sum + area, 0),
    ...orientation(normal),
  };
}

function lineShape(
  { normal, centroid: [x, y], count, noise }: Plane,
  points: Float64Array,
  members: Uint32Array,
): Shape {
  const dx = normal[1],
    dy = -normal[0];
  const places = new Float64Array(members.length);
  for (let i = 0; i < members.length; i++)
    places[i] = (points[2 * members[i]] - x) * dx + (points[2 * members[i] + 1] - y) * dy;
  return {
    segments: findSegments(
      places,
      (place) => [x + place * dx, y + place * dy],
      count / members.length,
      LEAST_GAP * noise,
    ),
  };
}

export async function describeShapes(request: ShapeRequest): Promise<Shape[]> {
  const { dim, planes, labels, seed } = request;
  if (dim > 3 || planes.length === 0) return planes.map(() => ({}));
  const { indices, members } = samplePlanes(
    labels,
    planes.map(({ count }) => count),
    seed,
  );
  const points = await request.take(indices);
  return planes.map((plane, j) => (dim === 3 ? planeShape : lineShape)(plane, points, members[j]));
}
