// Turns a region's ragged rims into simple polygons with few vertices and an unbiased area.
import { bounds, contains, crosses, outwardOf, perimeter, signedArea, type Ring } from './ring.js';
import { straightSides, type Rim, type Side } from './sides.js';

/** Tried in turn until the rings are simple. The first is just above the raggedness of a straight edge of random points. */
const TOLERANCES = [4, 0.6, 0.1, 0.01];
/** In squared spacings: a corner of this area may be empty by chance. */
const CORNER_AREA = 4;
/** In spacings: how far from the rim two sides may meet. */
const CORNER_REACH = 2.7;
/** A side is extended by at most this share of its length, since a short side's direction is mostly chance. */
const MOST_EXTENSION = 0.25;
/** In spacings: how far the ends of a hole's sides may move to make its corners square. */
const SQUARING_REACH = 1;
/** A hole's sides may fit this many times worse if that makes it square. */
const SQUARING_TOLERANCE = 3;
/** A bend is no corner if it is within this many spacings of straight, and its angle has a smaller tangent than this. */
const [BEND_REACH, MOST_BEND] = [0.8, 0.6];
/** In spacings: how far a rough ring may pass from the rim. */
const ROUGH_REACH = 0.6;

type Point = [x: number, y: number];

function meeting(a: Side, b: Side): Point {
  const along = ((b.x - a.x) * b.dy - (b.y - a.y) * b.dx) / (a.dx * b.dy - a.dy * b.dx);
  return [a.x + along * a.dx, a.y + along * a.dy];
}

function foot(side: Side, ring: Ring, vertex: number): Point {
  const along = (ring[2 * vertex] - side.x) * side.dx + (ring[2 * vertex + 1] - side.y) * side.dy;
  return [side.x + along * side.dx, side.y + along * side.dy];
}

const gap = (a: Point, b: Point): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

const reaches = (side: Side, end: Point, corner: Point): boolean =>
  gap(end, corner) <
  Math.min(CORNER_REACH * side.spacing, side.spacing / 2 + MOST_EXTENSION * side.length);

/** Most holes are windows and footprints, and few points trace them. If right angles fit within the sampling, they are taken. */
function squaredUp(sides: Side[]): Side[] | undefined {
  const angles = sides.map(({ dx, dy }) => Math.atan2(dy, dx));
  const mean = (part: (angle: number) => number): number =>
    sides.reduce((sum, { length }, i) => sum + length ** 2 * part(4 * angles[i]), 0);
  const axis =
    Math.atan2(
      mean((angle) => Math.sin(angle)),
      mean((angle) => Math.cos(angle)),
    ) / 4;
  const quarters = angles.map((angle) => Math.round((angle - axis) / (Math.PI / 2)));
  const squared = quarters.map((quarter) => axis + (quarter * Math.PI) / 2);
  const fits = ({ length, spacing }: Side, i: number): boolean =>
    ((quarters[i] - quarters[(i + 1) % sides.length]) & 1) === 1 &&
    (Math.abs(squared[i] - angles[i]) * length) / 2 < SQUARING_REACH * spacing;
  return sides.every(fits)
    ? sides.map((side, i) => ({ ...side, dx: Math.cos(squared[i]), dy: Math.sin(squared[i]) }))
    : undefined;
}

/** Samples seldom reach into a corner, so a short side across one gives way to its neighbours. */
function restoreCorners(sides: Side[], ring: Ring): void {
  for (let i = 0; i < sides.length && sides.length > 3; i++) {
    const before = sides[(i || sides.length) - 1],
      after = sides[(i + 1) % sides.length];
    const from = foot(before, ring, before.last),
      to = foot(after, ring, after.first),
      corner = meeting(before, after);
    const { spacing } = sides[i];
    const small =
      Math.abs(signedArea([...from, ...corner, ...to])) < CORNER_AREA * spacing * spacing;
    const near = reaches(before, from, corner) && reaches(after, to, corner);
    if (small && near && before.dx * after.dx + before.dy * after.dy < 0.5) sides.splice(i--, 1);
  }
}

function cornersOf(sides: Side[], ring: Ring, hole: boolean): number[] {
  const corners: number[] = [];
  sides.forEach((side, i) => {
    const after = sides[(i + 1) % sides.length];
    const from = foot(side, ring, side.last),
      to = foot(after, ring, after.first),
      corner = meeting(side, after);
    const apart = gap(from, to);
    // A hole's corner that goes too far only covers points, where an outline's would claim a void.
    const near = hole
      ? gap(from, corner) < CORNER_REACH * side.spacing + apart
      : reaches(side, from, corner) && reaches(after, to, corner);
    if (near) corners.push(...corner);
    else if (apart > side.spacing) corners.push(...from, ...to);
    else corners.push((from[0] + to[0]) / 2, (from[1] + to[1]) / 2);
  });
  return corners;
}

/** Drops each vertex that all but lies on the way between its neighbours, such as a triangle's fourth. */
function withoutBends(corners: number[], spacing: number): number[] {
  // In a thin strip, every bend counts.
  const reach = Math.min(
    BEND_REACH * spacing,
    Math.abs(signedArea(corners)) / perimeter(corners) / 2,
  );
  for (let i = 0; i < corners.length && corners.length > 6; i += 2) {
    const p = (i || corners.length) - 2,
      q = (i + 2) % corners.length;
    const ax = corners[i] - corners[p],
      ay = corners[i + 1] - corners[p + 1],
      bx = corners[q] - corners[i],
      by = corners[q + 1] - corners[i + 1];
    const turn = Math.abs(ax * by - ay * bx);
    const slight = turn ** 2 < reach ** 2 * ((ax + bx) ** 2 + (ay + by) ** 2);
    if (!slight || turn > MOST_BEND * (ax * bx + ay * by)) continue;
    corners.splice(i, 2);
    i -= 2;
  }
  return corners;
}

/** Moves every edge out by about the same distance, until the ring has the given signed area. */
function withArea(ring: number[], area: number): number[] {
  const outward = outwardOf(ring);
  const moved = (distance: number): number[] =>
    ring.map((value, i) => value + distance * outward[i]);
  // The area is a quadratic in the distance.
  const now = signedArea(ring),
    square = signedArea(outward),
    unit = Math.sqrt(Math.abs(area));
  const linear = (signedArea(moved(unit)) - now) / unit - square * unit;
  return moved(
    (2 * (area - now)) / (linear + Math.sqrt(linear * linear + 4 * square * (area - now))),
  );
}

/** `corners`, grown to the rim's area with its margin, unless the ring is then unsound. However wide its margin, a hole stays open. */
function finished({ ring, hole }: Rim, corners: number[], margin: number): Ring | undefined {
  const inner = signedArea(ring);
  const area = hole ? Math.min(inner + margin, inner / 4) : inner + margin;
  if (corners.length < 6 || area < 0 !== hole) return undefined;
  const grown = withArea(corners, area);
  return grown.every((value) => Number.isFinite(value)) && !crosses(grown, grown)
    ? grown
    : undefined;
}

/** One way to draw a rim. It may fail, and is then given a lower tolerance. */
type OutlineDraft = (rim: Rim, tolerance: number) => Ring | undefined;

/** Adds the vertices from `from` on that are needed to stay within the squared distance `limit`. */
function keepBetween(ring: Ring, from: number, to: number, limit: number, corners: number[]): void {
  const dx = ring[to % ring.length] - ring[from],
    dy = ring[(to + 1) % ring.length] - ring[from + 1];
  let furthest = -1,
    most = limit * (dx * dx + dy * dy);
  for (let i = from + 2; i < to; i += 2) {
    const aside = ((ring[i] - ring[from]) * dy - (ring[i + 1] - ring[from + 1]) * dx) ** 2;
    if (aside <= most) continue;
    furthest = i;
    most = aside;
  }
  if (furthest < 0) return void corners.push(ring[from], ring[from + 1]);
  keepBetween(ring, from, furthest, limit, corners);
  keepBetween(ring, furthest, to, limit, corners);
}

/** Some of the rim's own vertices (Douglas and Peucker): quick, for the many facets of a curved surface. */
export function roughRing(rim: Rim, tolerance: number): Ring | undefined {
  const { ring, spacing } = rim;
  const limit = (ROUGH_REACH * spacing[0]) ** 2 * (tolerance / TOLERANCES[0]);
  const corners: number[] = [];
  const half = 2 * (ring.length >> 2);
  keepBetween(ring, 0, half, limit, corners);
  keepBetween(ring, half, ring.length, limit, corners);
  return finished(rim, corners, rim.margin * spacing[0] * perimeter(ring));
}

/** Straight sides fitted to the rim, meeting at its corners. */
export function straightRing(rim: Rim, tolerance: number): Ring | undefined {
  let sides = straightSides(rim, tolerance);
  const margin = sides.reduce((sum, { length, spacing }) => sum + rim.margin * spacing * length, 0);
  if (tolerance === TOLERANCES[0]) restoreCorners(sides, rim.ring);
  if (rim.hole)
    sides =
      squaredUp(sides) ?? squaredUp(straightSides(rim, SQUARING_TOLERANCE * tolerance)) ?? sides;
  return finished(
    rim,
    withoutBends(cornersOf(sides, rim.ring, rim.hole), sides[0].spacing),
    margin,
  );
}

/**
 * The rims' polygons, the outer one first as it is given. None crosses another, and the holes lie inside it.
 * `lastResort` gives rings of which that is already true.
 */
export function outlineRims(
  rims: Rim[],
  draw: OutlineDraft,
  lastResort: (i: number) => Ring,
): Ring[] {
  const attempts = rims.map(() => 0);
  const redraw = (i: number): { ring: Ring; box: number[] } => {
    let ring: Ring | undefined;
    if (rims[i].margin === 0 || rims[i].ring.length < 6) attempts[i] = TOLERANCES.length;
    while (!ring && attempts[i]++ < TOLERANCES.length)
      ring = draw(rims[i], TOLERANCES[attempts[i] - 1]);
    ring ??= lastResort(i);
    return { ring, box: bounds(ring) };
  };
  const drawn = rims.map((_, i) => redraw(i));
  const clash = (i: number, j: number): boolean => {
    const a = drawn[i],
      b = drawn[j];
    if (a.box[0] > b.box[2] || b.box[0] > a.box[2] || a.box[1] > b.box[3] || b.box[1] > a.box[3])
      return i === 0;
    return (
      crosses(a.ring, b.ring) ||
      contains(a.ring, b.ring[0], b.ring[1]) !== (i === 0) ||
      contains(b.ring, a.ring[0], a.ring[1])
    );
  };
  for (let settled = false; !settled;) {
    settled = true;
    for (let j = 1; j < rims.length; j++) {
      for (let i = 0; i < j; i++) {
        if (!clash(i, j)) continue;
        // The ring drawn more loosely gives way.
        const loose = [j, i]
          .filter((k) => attempts[k] <= TOLERANCES.length)
          .sort((p, q) => attempts[p] - attempts[q]);
        if (loose.length === 0) continue;
        drawn[loose[0]] = redraw(loose[0]);
        settled = false;
      }
    }
  }
  return drawn.map(({ ring }) => ring);
}
