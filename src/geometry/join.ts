// Makes faces that meet share their edges and corners exactly.
import { addScaled, dot } from '../manifold/vector.js';
import { findMeetings, type Crease } from './contacts.js';
import type { OutlinedFace } from './near-faces.js';
import { cross } from './plane-frame.js';
import {
  isSimple,
  LEAST_LOOP,
  placed,
  polygonsWithin,
  type Polygon,
  type Vertex,
} from './polygon.js';
import { areaOf } from './ring.js';
import { snapRing, type Knot } from './snap.js';
import { untangle } from './untangle.js';

/** A vertex in space. Those that are welded have one root. */
interface Corner {
  point: number[];
  /** A face of each plane that it lies on. */
  faces: OutlinedFace[];
  /** How well it is known: the sum of 1 / spacing² over the vertices that it stands for. */
  weight: number;
  parent?: Corner;
}

/** A side of a ring, from `start` to `end`. */
interface SharedRun {
  face: OutlinedFace;
  crease?: Crease;
  start: Corner;
  end: Corner;
  /** Neighbours' corners that lie along it. */
  stops: Corner[];
}

/** In reaches: how far a face's end of an edge may move to meet its neighbour's. */
const WELD_REACH = 0.75;
/** In noise deviations: four planes have no common point, and their shared corner may miss each by this much. */
const MOST_MISS = 2;
/** Three normals that span less volume than this fix no point. */
const LEAST_VOLUME = 1e-3;
/** A joined outline whose area is out by more than this factor has gone wrong. */
const MOST_GROWTH = 2.5;

function root(corner: Corner): Corner {
  while (corner.parent) corner = corner.parent;
  return corner;
}

const distance = (p: number[], q: number[]): number =>
  Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2);

/** The least-squares point of three or more planes, found from a point near it. */
function commonPoint(faces: OutlinedFace[], near: number[]): number[] | undefined {
  const rows = [
      [0, 0, 0],
      [0, 0, 0],
      [0, 0, 0],
    ],
    pull = [0, 0, 0];
  for (const { frame } of faces) {
    const height = frame.height(near);
    for (let i = 0; i < 3; i++) {
      pull[i] -= height * frame.normal[i];
      for (let k = 0; k < 3; k++) rows[i][k] += frame.normal[i] * frame.normal[k];
    }
  }
  const inverse = [cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1])];
  const volume = dot(rows[0], inverse[0]);
  if (!(volume > LEAST_VOLUME ** 2)) return undefined;
  const point = near.map((value, k) => value + dot(inverse[k], pull) / volume);
  const fits = ({ frame, noise, spacing }: OutlinedFace): boolean =>
    Math.abs(frame.height(point)) <= MOST_MISS * noise + 1e-4 * spacing;
  return faces.every(fits) ? point : undefined;
}

/** Each corner moves only as far as its own outline is in doubt, so that a sparse face cannot drag a dense one. */
function weld(p: Corner, reachP: number, q: Corner, reachQ: number): void {
  if (p === q || distance(p.point, q.point) > reachP + reachQ) return;
  const faces = p.faces.concat(
    q.faces.filter(({ plane }) => !p.faces.some((face) => face.plane === plane)),
  );
  const weight = p.weight + q.weight;
  const mean = addScaled(p.point, addScaled(q.point, p.point, -1), q.weight / weight);
  const point = faces.length > 2 ? commonPoint(faces, mean) : mean;
  if (!point) return;
  // A corner of three planes is certain, and takes all of the play.
  const play = p.faces.length > 2 || q.faces.length > 2 ? 2 : 1;
  if (distance(point, p.point) > play * reachP || distance(point, q.point) > play * reachQ) return;
  q.parent = p;
  p.point = point;
  p.faces = faces;
  p.weight = weight;
}

/** Where a corner lies along a run: 0 at its start and 1 at its end. */
function shareOf({ start, end }: SharedRun, corner: Corner): number {
  const from = root(start).point,
    to = root(end).point,
    { point } = root(corner);
  let along = 0,
    square = 0;
  for (let k = 0; k < 3; k++) {
    along += (point[k] - from[k]) * (to[k] - from[k]);
    square += (to[k] - from[k]) ** 2;
  }
  return along / square;
}

function runsOf(face: OutlinedFace, knots: Knot[]): SharedRun[] {
  const corners = knots.map(({ x, y, crease }, i): Corner => {
    const faces = [face],
      before = knots[(i || knots.length) - 1].crease;
    if (crease) faces.push(crease.other);
    if (before && !(crease && crease.other.plane === before.other.plane)) faces.push(before.other);
    return { point: face.frame.lift(x, y), faces, weight: face.spacing ** -2, parent: undefined };
  });
  return knots.map(({ crease }, i) => ({
    face,
    crease,
    start: corners[i],
    end: corners[(i + 1) % knots.length],
    stops: [],
  }));
}

/** The pairs of runs that lie side by side on one crease. */
function partners(runs: SharedRun[], planes: number): [SharedRun, SharedRun][] {
  // By the lower of their two planes.
  const earlier = Array.from({ length: planes }, (): SharedRun[] => []);
  const otherOf = ({ crease }: SharedRun): number => (crease as Crease).other.plane;
  const pairs: [SharedRun, SharedRun][] = [];
  for (const run of runs) {
    const [own, other] = [run.face.plane, otherOf(run)];
    for (const each of earlier[Math.min(own, other)]) {
      if (each.face.plane !== other || otherOf(each) !== own) continue;
      const p = shareOf(run, each.start),
        q = shareOf(run, each.end);
      if (Math.min(p, q) < 1 && Math.max(p, q) > 0) pairs.push([run, each]);
    }
    earlier[Math.min(own, other)].push(run);
  }
  return pairs;
}

function verticesOf(runs: SharedRun[]): number[][] {
  const points: number[][] = [];
  for (const run of runs) {
    run.stops.sort((p, q) => shareOf(run, p) - shareOf(run, q));
    points.push(root(run.start).point);
    for (const stop of run.stops) points.push(root(stop).point);
  }
  return points.filter((point, i) => point !== points[(i || points.length) - 1]);
}

/** A face's welded polygons, unless they are unsound or no longer much like it. */
function polygonsOf(face: OutlinedFace, drafts: SharedRun[][][]): Polygon[] | undefined {
  const ringAlong = (runs: SharedRun[]): Vertex[] =>
    verticesOf(runs).map((point) => placed(face.frame, point));
  const polygons = drafts.flatMap((draft) => polygonsWithin(face, draft.map(ringAlong)));
  const growth = areaOf(polygons.flatMap(({ rings }) => rings)) / areaOf(face.rings);
  return polygons.every(isSimple) && growth > 1 / MOST_GROWTH && growth < MOST_GROWTH
    ? polygons
    : undefined;
}

/**
 * Each face's new shape, or undefined where it keeps the one it has.
 * A face whose neighbours meet across a narrow part of it comes apart there.
 */
export function joinFaces(faces: OutlinedFace[]): (Polygon[] | undefined)[] {
  const contacts = findMeetings(faces);
  const bound: SharedRun[] = [];
  const drafts = faces.map((face, f) => {
    if (contacts[f].length === 0) return undefined;
    const snapped = face.rings.map((ring, r) =>
      snapRing(
        ring,
        contacts[f].filter((claim) => claim.ring === r),
      ),
    );
    const cut = ({ crease }: Knot, x: number, y: number): Knot => ({ x, y, crease });
    return untangle(snapped, LEAST_LOOP * face.spacing ** 2, cut).map((polygon) =>
      polygon.map((knots) => {
        const runs = runsOf(face, knots);
        for (const run of runs) if (run.crease) bound.push(run);
        return runs;
      }),
    );
  });
  const pairs = partners(
    bound,
    faces.reduce((most, { plane }) => Math.max(most, plane + 1), 0),
  );
  for (const [one, two] of pairs) {
    const own = WELD_REACH * (one.crease as Crease).reach,
      other = WELD_REACH * (two.crease as Crease).reach;
    const alike = shareOf(one, two.start) < shareOf(one, two.end);
    weld(root(one.start), own, root(alike ? two.start : two.end), other);
    weld(root(one.end), own, root(alike ? two.end : two.start), other);
  }
  const stop = (run: SharedRun, corner: Corner): void => {
    const share = shareOf(run, corner);
    if (share > 1e-9 && share < 1 - 1e-9) run.stops.push(corner);
  };
  for (const [one, two] of pairs) {
    stop(one, two.start);
    stop(one, two.end);
    stop(two, one.start);
    stop(two, one.end);
  }
  return drafts.map((draft, f) => (draft ? polygonsOf(faces[f], draft) : undefined));
}
