// Finds the sides of outlines that run along the line where their plane crosses a neighbour's.
import { dot } from '../manifold/vector.js';
import { forNearFaces, type OutlinedFace } from './near-faces.js';
import { cross } from './plane-frame.js';

/** Where another face's plane crosses, in this face's frame: `a x + b y + c` is the distance from there. */
export interface Crease {
  other: OutlinedFace;
  a: number;
  b: number;
  c: number;
  /** How far the outline may be from it and still mean it. */
  reach: number;
}

/** A stretch of one side that a neighbour's outline runs beside. */
export interface Claim {
  crease: Crease;
  ring: number;
  /** Where the side starts in its ring. */
  at: number;
  /** As shares of the side. */
  from: number;
  to: number;
  score: number;
}

/** In spacings, and in noise deviations over the sine of the angle, up to a limit in spacings. */
const [REACH, NOISE_REACH, MOST_NOISE_REACH] = [0.9, 1.5, 1.5];
/** In reaches: how far the end of a side may be, where its middle is within one. */
export const END_REACH = 2;
/** Planes nearer to parallel than this sine (3 degrees) cross at no definite place. */
const LEAST_SINE = 0.05;
/** The tangent of the greatest angle between a side and its crease. */
const MOST_SKEW = 0.8;
/** Of the shorter of two outlines along a crease. */
const LEAST_OVERLAP = 0.3;

interface Stretch {
  ring: number;
  at: number;
  /** Along the crease, which both faces measure alike. */
  start: number;
  end: number;
  /** From 0 at the limit of reach to 1 on the crease. */
  nearness: number;
}

function creaseOf(face: OutlinedFace, other: OutlinedFace, sine: number): Crease {
  const { frame, spacing } = face;
  const blur = (NOISE_REACH * Math.max(face.noise, other.noise)) / sine;
  return {
    other,
    a: dot(other.frame.normal, frame.u) / sine,
    b: dot(other.frame.normal, frame.v) / sine,
    c: other.frame.height(frame.origin) / sine,
    reach: REACH * spacing + Math.min(blur, MOST_NOISE_REACH * spacing),
  };
}

/** `sign * (a y - b x) + shift` is the place along the crease. */
function stretchesOf(
  { rings }: OutlinedFace,
  { a, b, c, reach }: Crease,
  sign: number,
  shift: number,
): Stretch[] {
  const stretches: Stretch[] = [];
  let sense = 0;
  for (let ring = 0; ring < rings.length; ring++) {
    const xy = rings[ring];
    for (let at = xy.length - 2, to = 0; to < xy.length; at = to, to += 2) {
      const p = a * xy[at] + b * xy[at + 1] + c,
        q = a * xy[to] + b * xy[to + 1] + c;
      const nearness = 1 - Math.abs(p + q) / 2 / reach;
      if (nearness <= 0 || Math.max(Math.abs(p), Math.abs(q)) > END_REACH * reach) continue;
      const start = sign * (a * xy[at + 1] - b * xy[at]) + shift,
        end = sign * (a * xy[to + 1] - b * xy[to]) + shift;
      if (Math.abs(p - q) >= MOST_SKEW * Math.abs(end - start)) continue;
      stretches.push({ ring, at, start, end, nearness });
      sense += (end - start) * nearness;
    }
  }
  // Both sides of a thin strip are near, and run opposite ways.
  return stretches.length > 1
    ? stretches.filter(({ start, end }) => (end - start) * sense > 0)
    : stretches;
}

function claim(own: Stretch[], others: Stretch[], crease: Crease, claims: Claim[]): void {
  for (const { ring, at, start, end, nearness } of own) {
    const low = Math.min(start, end),
      high = Math.max(start, end);
    let overlap = 0,
      length = 0,
      first = high,
      last = low;
    for (const other of others) {
      const from = Math.max(low, Math.min(other.start, other.end)),
        to = Math.min(high, Math.max(other.start, other.end));
      length += Math.abs(other.end - other.start);
      if (to <= from) continue;
      overlap += to - from;
      first = Math.min(first, from);
      last = Math.max(last, to);
    }
    if (overlap < LEAST_OVERLAP * Math.min(high - low, length)) continue;
    const p = (first - start) / (end - start),
      q = (last - start) / (end - start);
    claims.push({
      crease,
      ring,
      at,
      from: Math.min(p, q),
      to: Math.max(p, q),
      score: overlap * (1 + nearness),
    });
  }
}

/** Each face's claims. */
export function findMeetings(faces: OutlinedFace[]): Claim[][] {
  const claims = faces.map((): Claim[] => []);
  const meet = (f: number, g: number): void => {
    const one = faces[f],
      two = faces[g];
    const line = cross(one.frame.normal, two.frame.normal);
    const sine = Math.sqrt(dot(line, line));
    if (sine < LEAST_SINE) return;
    const first = creaseOf(one, two, sine);
    const own = stretchesOf(one, first, 1, 0);
    if (own.length === 0) return;
    const second = creaseOf(two, one, sine);
    const shift = first.a * one.frame.y(two.frame.origin) - first.b * one.frame.x(two.frame.origin);
    const others = stretchesOf(two, second, -1, shift);
    if (others.length === 0) return;
    claim(own, others, first, claims[f]);
    claim(others, own, second, claims[g]);
  };
  forNearFaces(faces, REACH + MOST_NOISE_REACH, meet);
  return claims;
}
