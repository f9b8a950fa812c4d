// Makes faces that meet share their edges and corners exactly.
import { addScaled, dot } from '../manifold/vector.js';
import { findContacts, type Crease, type Face } from './contacts.js';
import { cross } from './plane-frame.js';
import { contains, crosses, signedArea, type Ring } from './ring.js';
import { snapRing } from './snap.js';

export type { Face } from './contacts.js';

/** A vertex in space. Those that are welded have one root. */
interface Corner {
  point: number[];
  /** A face of each plane that it lies on. */
  faces: Face[];
  /** How many vertices it stands for. */
  weight: number;
  parent?: Corner;
}

/** A side of a ring, from `start` to `end`. */
interface Run {
  face: Face;
  crease?: Crease;
  start: Corner;
  end: Corner;
  /** Neighbours' corners that lie along it. */
  stops: Corner[];
}

/** In reaches: how far apart two faces' ends of one edge may be, and how far welding may move either. */
const WELD_REACH = 2.5;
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
function commonPoint(faces: Face[], near: number[]): number[] | undefined {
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
  const fits = ({ frame, noise, spacing }: Face): boolean =>
    Math.abs(frame.height(point)) <= MOST_MISS * noise + 1e-4 * spacing;
  return faces.every(fits) ? point : undefined;
}

function weld(p: Corner, q: Corner, reach: number): void {
  if (p === q || distance(p.point, q.point) > reach) return;
  const faces = p.faces.concat(
    q.faces.filter(({ plane }) => !p.faces.some((face) => face.plane === plane)),
  );
  const weight = p.weight + q.weight;
  const mean = addScaled(p.point, addScaled(q.point, p.point, -1), q.weight / weight);
  const point = faces.length > 2 ? commonPoint(faces, mean) : mean;
  if (!point || Math.max(distance(point, p.point), distance(point, q.point)) > reach) return;
  q.parent = p;
  p.point = point;
  p.faces = faces;
  p.weight = weight;
}

/** Where a corner lies along a run: 0 at its start and 1 at its end. */
function shareOf({ start, end }: Run, corner: Corner): number {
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

function runsOf(face: Face, knots: ReturnType<typeof snapRing>): Run[] {
  const corners = knots.map(({ x, y, crease }, i): Corner => {
    const faces = [face],
      before = knots[(i || knots.length) - 1].crease;
    if (crease) faces.push(crease.other);
    if (before && before.other.plane !== crease?.other.plane) faces.push(before.other);
    return { point: face.frame.lift(x, y), faces, weight: 1, parent: undefined };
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
function partners(runs: Run[]): [Run, Run][] {
  const byCrease = new Map<number, Run[]>();
  const pairs: [Run, Run][] = [];
  for (const run of runs) {
    const own = run.face.plane,
      other = (run.crease as Crease).other.plane;
    const key = Math.min(own, other) * 2 ** 24 + Math.max(own, other);
    const earlier = byCrease.get(key);
    if (!earlier) byCrease.set(key, [run]);
    for (const each of earlier ?? []) {
      const p = shareOf(run, each.start),
        q = shareOf(run, each.end);
      if (each.face.plane !== own && Math.min(p, q) < 1 && Math.max(p, q) > 0)
        pairs.push([run, each]);
    }
    earlier?.push(run);
  }
  return pairs;
}

function verticesOf(runs: Run[]): number[][] {
  const points: number[][] = [];
  for (const run of runs) {
    run.stops.sort((p, q) => shareOf(run, p) - shareOf(run, q));
    points.push(root(run.start).point);
    for (const stop of run.stops) points.push(root(stop).point);
  }
  return points.filter((point, i) => point !== points[(i || points.length) - 1]);
}

/** Whether the rings are simple, keep clear of each other, and are still much like the old ones. */
function isSound(rings: Ring[], old: Ring[], vertices: number[][][]): boolean {
  return rings.every((ring, i) => {
    const growth = signedArea(ring) / signedArea(old[i]);
    if (!(growth > 1 / MOST_GROWTH && growth < MOST_GROWTH)) return false;
    if (vertices[i].some((point, k) => vertices[i].indexOf(point) < k)) return false;
    for (let k = 0; k < i; k++)
      if (crosses(ring, rings[k]) || contains(rings[k], ring[0], ring[1]) !== (k === 0))
        return false;
    return !crosses(ring, ring);
  });
}

/** Rewrites the rings of faces that meet. A face whose rings would then be unsound keeps those that it had. */
export function joinFaces(faces: Face[]): void {
  const contacts = findContacts(faces);
  const bound: Run[] = [];
  const drafts = faces.map((face, f) =>
    contacts[f].length === 0
      ? undefined
      : face.rings.map((ring, r) => {
          const runs = runsOf(
            face,
            snapRing(
              ring,
              contacts[f].filter((claim) => claim.ring === r),
            ),
          );
          for (const run of runs) if (run.crease) bound.push(run);
          return runs;
        }),
  );
  const pairs = partners(bound);
  for (const [one, two] of pairs) {
    const reach = WELD_REACH * Math.max((one.crease as Crease).reach, (two.crease as Crease).reach);
    const alike = shareOf(one, two.start) < shareOf(one, two.end);
    weld(root(one.start), root(alike ? two.start : two.end), reach);
    weld(root(one.end), root(alike ? two.end : two.start), reach);
  }
  const stop = (run: Run, corner: Corner): void => {
    const share = shareOf(run, corner);
    if (share > 1e-9 && share < 1 - 1e-9) run.stops.push(corner);
  };
  for (const [one, two] of pairs) {
    stop(one, two.start);
    stop(one, two.end);
    stop(two, one.start);
    stop(two, one.end);
  }
  faces.forEach((face, f) => {
    const vertices = drafts[f]?.map(verticesOf);
    const rings = vertices?.map((ring) => face.frame.flatten(ring));
    if (!vertices || !rings || !isSound(rings, face.rings, vertices)) return;
    face.rings = rings;
    // Copies, so that a caller who moves every vertex moves none twice.
    face.vertices = vertices.map((ring) => ring.map((point) => point.slice()));
  });
}
