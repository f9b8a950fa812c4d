// The patches of planes in 3D, in the steps that passes over their points part.
import type { Tallies, TallyLayout } from '../kernels/tally.js';
import type { Int } from '../portable.js';
import type { Patch } from '../types.js';
import { gridPatches, hidesDetail, isEven } from './grid-patches.js';
import {
  heightLayout,
  layAxes,
  layGrids,
  type Axes,
  type GridPlane,
  type PlaneGrid,
  type Spread,
} from './grids.js';
import { joinFaces } from './join.js';
import type { OutlinedFace } from './near-faces.js';
import { cedeOverlaps } from './overlaps.js';
import { samplePatches, type FlatPatch } from './patches.js';
import type { PlaneFrame } from './plane-frame.js';
import type { Polygon } from './polygon.js';
import { traceGrid } from './raster.js';
import { areaOf, centroidOf, type Ring } from './ring.js';
import { findThreads } from './threads.js';

export interface Outline {
  patches: Patch[];
  area: number;
  /** Its points lie only in rows beside larger faces. */
  isThread: boolean;
}

/** In noise deviations: a narrower gap would be blurred away. */
export const LEAST_GAP = 5;
/** A triangulation costs some twenty times as much a point as a grid, so only the largest uneven planes share these points.
 * A scene with no more in all can afford it wherever it adds detail. */
export const [MOST_TRIANGULATED, TRIANGULATED_POINTS] = [16, 8000];
/** A plane with fewer points has too few cells to judge. */
const FEWEST_ON_GRID = 100;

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
    const middle = parts.length > 1 ? centroidOf(part.rings[0]) : [x, y];
    patches.push({
      outline: part.vertices[0],
      holes: part.vertices.slice(1),
      area,
      count: Math.round((count * area) / whole),
      centroid: frame.lift(middle[0], middle[1]),
    });
  }
}

/** Each plane's patches in space, largest first, with those that meet joined and threads left out. */
function joinPatches(planes: GridPlane[], grids: PlaneGrid[], found: FlatPatch[][]): Outline[] {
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
  const threaded = planes.map(() => false);
  faces.forEach(({ plane }, f) => (threaded[plane] ||= threads[f]));
  return patches.map((own, plane) => ({
    patches: own.sort((a, b) => b.area - a.area),
    area: own.reduce((sum, { area }) => sum + area, 0),
    isThread: own.length === 0 && threaded[plane],
  }));
}

export class Outliner {
  /** What the next tally is to measure. */
  readonly layout: TallyLayout;
  /** Whether the planes have so few points that all can be triangulated. */
  readonly isSmall: boolean;
  readonly planes: GridPlane[];
  readonly axes: Axes[];
  /** The planes, largest first, and those of them that a grid does not suit. */
  readonly order: number[];
  readonly uneven: number[] = [];
  readonly found: FlatPatch[][];
  grids: PlaneGrid[] = [];

  /** `counts` are of each plane's points that can be triangulated. */
  constructor(
    given: GridPlane[],
    readonly spread: Spread,
    readonly counts: number[],
  ) {
    this.isSmall =
      given.reduce((sum, { count, copies }) => sum + count / copies, 0) <= TRIANGULATED_POINTS;
    // Facets get coarse outlines only to save time.
    this.planes = this.isSmall ? given.map((plane) => ({ ...plane, curved: false })) : given;
    this.layout = heightLayout(given, spread);
    this.axes = layAxes(this.layout, given, spread);
    this.order = given.map((_, j) => j).sort((a, b) => given[b].count - given[a].count);
    this.found = given.map((): FlatPatch[] => []);
  }
}

export const openOutliner = (planes: GridPlane[], spread: Spread, counts: number[]): Outliner =>
  new Outliner(planes, spread, counts);

/** With the `extents` from the first tally, which may be of a sample. */
export function sizeOutliner(outliner: Outliner, extents: Float32Array, isSample: boolean): void {
  const { layout, planes, spread, axes, counts } = outliner;
  outliner.grids = layGrids(layout, planes, spread, axes, extents, isSample ? counts : undefined);
}

/** Traces the planes of some ranks. The first call gives the `tallies` of the grids. */
export function traceSome(outliner: Outliner, first: Int, end: Int, tallies?: Tallies): void {
  const { planes, grids, order, uneven, found, counts, isSmall } = outliner;
  if (tallies) for (const grid of grids) grid.cells = tallies.cells;
  for (const j of order.slice(first, end)) {
    const { count, copies, curved = false } = planes[j];
    const raster = traceGrid(grids[j]);
    const doubtful =
      !curved &&
      (count < FEWEST_ON_GRID * copies || !isEven(raster) || (isSmall && hidesDetail(raster)));
    if (
      doubtful &&
      (isSmall || uneven.length < MOST_TRIANGULATED) &&
      counts[j] >= Math.min(count, 200)
    )
      uneven.push(j);
    else found[j] = gridPatches(raster, planes[j]);
  }
}

/** `members` has, for each uneven plane, its places among `points`. */
export function triangulateUneven(
  { planes, grids, uneven, found }: Outliner,
  points: Float64Array,
  members: Uint32Array[],
): void {
  uneven.forEach((j, k) => {
    const { count, noise } = planes[j];
    const flat = flatten(grids[j].frame, points, members[k]);
    found[j] = samplePatches(flat, count / members[k].length, LEAST_GAP * noise);
  });
}

export const joinOutlines = ({ planes, grids, found }: Outliner): Outline[] =>
  joinPatches(planes, grids, found);
