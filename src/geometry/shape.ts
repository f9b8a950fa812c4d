// Where each fitted plane really lies: patches in 3D and segments in 2D.
import { free } from '../portable.js';
import type { Hyperplane } from '../types.js';
import {
  joinOutlines,
  openOutliner,
  samplePlanes,
  sizeOutliner,
  traceSome,
  triangulateUneven,
} from './compiled.js';
import { heightLayout, spansOf, type GridPlane, type GridPlan } from './grids.js';
import { LEAST_GAP, Outliner, TRIANGULATED_POINTS } from './outliner.js';
import { shareOut } from './sample.js';
import { findSegments } from './segments.js';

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

const PLANES_BETWEEN_PAUSES = 512;
/** An arena takes 10 kB a plane, and is slow to give that back. So more planes are outlined in JavaScript, which has time to warm up. */
const MOST_COMPILED = 16_000;

const countsOf = ({ planes, survey }: ShapeRequest): number[] =>
  planes.map(({ count }, j) => survey.sample?.counts[j] ?? count);

/** Outlines the planes that a grid does not suit, from some of their points. */
async function sampleUneven(
  outliner: Outliner,
  { planes, labels, seed, take }: ShapeRequest,
  counts: number[],
): Promise<void> {
  const { uneven, isSmall } = outliner;
  if (uneven.length === 0) return;
  const wanted = counts.map(() => 0);
  const shares = shareOut(
    uneven.map((j) => counts[j]),
    TRIANGULATED_POINTS,
  );
  uneven.forEach((j, k) => {
    // Many points of one clump would show a spacing that is not the surface's.
    const clumps = Math.ceil(planes[j].count / planes[j].copies);
    wanted[j] = Math.min(clumps, isSmall ? counts[j] : shares[k]);
  });
  const { indices, members } = samplePlanes(labels, counts, seed, wanted);
  triangulateUneven(
    outliner,
    await take(indices),
    uneven.map((j) => members[j]),
  );
}

async function planeShapes(request: ShapeRequest): Promise<Shape[]> {
  const { planes, survey } = request;
  const counts = countsOf(request);
  const outliner =
    planes.length > MOST_COMPILED
      ? new Outliner(planes, survey, counts)
      : openOutliner(planes, survey, counts);
  try {
    const { extents } = await (survey.sample ?? survey).tally(outliner.layout);
    sizeOutliner(outliner, extents, survey.sample !== undefined);
    const tallies = await survey.tally(outliner.layout);
    for (let first = 0; first < planes.length; first += PLANES_BETWEEN_PAUSES) {
      if (first > 0) await request.pause?.(first / planes.length);
      traceSome(outliner, first, first + PLANES_BETWEEN_PAUSES, first > 0 ? undefined : tallies);
    }
    await sampleUneven(outliner, request, counts);
    const spans = spansOf(planes, tallies.extents, survey.unit);
    return joinOutlines(outliner).map((outline, j) => ({ flatness: spans[j], ...outline }));
  } finally {
    free(outliner);
  }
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
  const { dim, planes, survey, labels, seed } = request;
  if (planes.length === 0) return [];
  if (dim === 3) return planeShapes(request);
  const { extents } = await survey.tally(heightLayout(planes, survey));
  const spans = spansOf(planes, extents, survey.unit);
  if (dim > 3) return spans.map((flatness) => ({ flatness }));
  const counts = countsOf(request);
  const { indices, members } = samplePlanes(labels, counts, seed, shareOut(counts));
  const points = await request.take(indices);
  return planes.map((plane, j) => ({
    flatness: spans[j],
    ...lineShape(plane, points, members[j]),
  }));
}
