// Where each fitted plane really lies: patches in 3D and segments in 2D.
import type { Hyperplane, Patch } from '../types.js';
import { gridPatches, hidesDetail, isEven } from './grid-patches.js';
import { surveyPlanes, type GridPlane, type GridPlan, type PlaneGrid } from './grids.js';
import { joinFaces, type Polygon } from './join.js';
import type { OutlinedFace } from './near-faces.js';
import { cedeOverlaps } from './overlaps.js';
import { samplePatches, type FlatPatch } from './patches.js';
import type { PlaneFrame } from './plane-frame.js';
import { traceGrid } from './raster.js';
import { areaOf, centroidOf, type Ring } from './ring.js';
import { samplePlanes, shareOut } from './sample.js';
import { findSegments } from './segments.js';
import { findThreads } from './threads.js';

export { partLocator } from './locate.js';

export interface Shape extends Pick<Hyperplane, 'flatness' | 'patches' | 'area' | 'segments'> {
  /** Its points lie only in rows beside larger faces. */
  isThread?: boolean;
}

/** All in the caller's coordinates. */
export interface ShapeRequest {
  dim: number;
  planes: GridPlane[];
  survey: GridPlan;
  /** Of the points that `take` can reach: those of the survey's sample, where it has one. */
  labels: Int32Array;
  /** Gives the packed points at some rising indices. It is called at most once. */
  take(indices: Uint32Array): Promise<Float64Array>;
  seed: number;
  /** Lets the event loop turn. */
  pause?(fraction: number): Promise<void>;
}

/** In noise deviations: a narrower gap would be blurred away. */
const LEAST_GAP = 5;
/** A triangulation costs some twenty times as much a point as a grid, so only the largest uneven planes share these points.
 * A scene with no more in all can afford it wherever it adds detail. */
const [MOST_TRIANGULATED, TRIANGULATED_POINTS] = [16, 8000];
/** A plane with fewer points has too few cells to judge. */
const FEWEST_ON_GRID = 100;
const PLANES_BETWEEN_PAUSES = 512;

function flatten(frame: PlaneFrame, points: Float64Array, members: Uint32Array): Float64Array {
  const flat = new Float64Array(2 * members.length);
  for (let i = 0; i < members.length; i++) {
    flat[2 * i] = frame.x(points, 3 * members[i]);
    flat[2 * i + 1] = frame.y(points, 3 * members[i]);
  }
  return flat;
}

const asItIs = (frame: PlaneFrame, rings: Ring[]): Polygon[] => [
  { rings, vertices: rings.map((ring) => frame.liftRing(ring)) },
];

/** Where joining has parted a patch, each part gets its share of the points by area, and its outline's centroid. */
function addPatches(
  patches: Patch[],
  frame: PlaneFrame,
  { rings, count, x, y }: FlatPatch,
  parts = asItIs(frame, rings),
): void {
  let whole = 0;
  for (const part of parts) whole += areaOf(part.rings);
  for (const part of parts) {
    const area = areaOf(part.rings);
    if (!(area > 0)) continue;
    patches.push({
      outline: part.vertices[0],
      holes: part.vertices.slice(1),
      area,
      count: Math.round((count * area) / whole),
      centroid: parts.length > 1 ? frame.lift(...centroidOf(part.rings[0])) : frame.lift(x, y),
    });
  }
}

/** Each plane's patches in space, largest first, with those that meet joined and threads left out. */
function joinPatches(
  planes: GridPlane[],
  grids: PlaneGrid[],
  found: FlatPatch[][],
): Omit<Shape, 'flatness'>[] {
  const patches = planes.map((): Patch[] => []);
  const faces: (OutlinedFace & { flat: FlatPatch })[] = [];
  planes.forEach(({ noise, curved }, plane) => {
    const { frame } = grids[plane];
    for (const flat of found[plane]) {
      if (curved) addPatches(patches[plane], frame, flat);
      else faces.push({ plane, frame, noise, spacing: flat.spacing, rings: flat.rings, flat });
    }
  });
  const threads = findThreads(
    faces,
    faces.map(({ flat }) => flat.count),
  );
  const kept = faces.filter((_, f) => !threads[f]);
  const joined = joinFaces(kept).map((parts, f) => parts ?? asItIs(kept[f].frame, kept[f].rings));
  cedeOverlaps(kept, joined);
  kept.forEach(({ plane, frame, flat }, f) => addPatches(patches[plane], frame, flat, joined[f]));
  const threaded = new Set(faces.filter((_, f) => threads[f]).map(({ plane }) => plane));
  return patches.map((own, plane) => ({
    patches: own.sort((a, b) => b.area - a.area),
    area: own.reduce((sum, { area }) => sum + area, 0),
    isThread: own.length === 0 && threaded.has(plane),
  }));
}

const countsOf = ({ planes, survey }: ShapeRequest): number[] =>
  planes.map(({ count }, j) => survey.sample?.counts[j] ?? count);

async function planeShapes(request: ShapeRequest): Promise<Shape[]> {
  const { labels, seed } = request;
  const few = request.planes.reduce((sum, { count }) => sum + count, 0) <= TRIANGULATED_POINTS;
  // Facets get coarse outlines only to save time.
  const planes = few
    ? request.planes.map((plane) => ({ ...plane, curved: false }))
    : request.planes;
  const { spans, grids } = await surveyPlanes(planes, request.survey);
  const counts = countsOf(request);
  const found: FlatPatch[][] = [];
  const uneven: number[] = [];
  for (const j of [...planes.keys()].sort((a, b) => planes[b].count - planes[a].count)) {
    const { count, curved = false } = planes[j];
    const raster = traceGrid(grids[j]);
    const doubtful =
      !curved && (count < FEWEST_ON_GRID || !isEven(raster) || (few && hidesDetail(raster)));
    if (doubtful && (few || uneven.length < MOST_TRIANGULATED) && counts[j] >= Math.min(count, 200))
      uneven.push(j);
    else found[j] = gridPatches(raster, curved);
    if ((j + 1) % PLANES_BETWEEN_PAUSES === 0) await request.pause?.(j / planes.length);
  }

  if (uneven.length) {
    const wanted = planes.map(() => 0);
    const shares = shareOut(
      uneven.map((j) => counts[j]),
      TRIANGULATED_POINTS,
    );
    uneven.forEach((j, k) => (wanted[j] = few ? counts[j] : shares[k]));
    const { indices, members } = samplePlanes(labels, counts, seed, wanted);
    const points = await request.take(indices);
    for (const j of uneven) {
      const { count, noise } = planes[j];
      const flat = flatten(grids[j].frame, points, members[j]);
      found[j] = samplePatches(flat, count / members[j].length, LEAST_GAP * noise);
    }
  }

  return joinPatches(planes, grids, found).map((shape, j) => ({ flatness: spans[j], ...shape }));
}

function lineShape(
  { normal, centroid: [x, y], count, noise }: GridPlane,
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
  if (planes.length === 0) return [];
  if (dim === 3) return planeShapes(request);
  const { spans } = await surveyPlanes(planes, request.survey);
  if (dim > 3) return spans.map((flatness) => ({ flatness }));
  const { indices, members } = samplePlanes(labels, countsOf(request), seed);
  const points = await request.take(indices);
  return planes.map((plane, j) => ({
    flatness: spans[j],
    ...lineShape(plane, points, members[j]),
  }));
}
