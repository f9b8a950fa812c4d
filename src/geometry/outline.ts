// Turns a region's ragged rims into simple polygons with few vertices and an unbiased area.
import { bounds, contains, crosses, signedArea, type Ring } from './ring.js';
import { straightSides, type Rim, type Side } from './sides.js';

/** Tried in turn until the rings are simple. The first is just above the raggedness of a straight edge of random points. */
const TOLERANCES = [3, 0.6, 0.1, 0.01];
/** In squared spacings: a corner of this area may be empty by chance. */
const CORNER_AREA = 4;
/** In spacings: how far from the rim two sides may meet. */
const CORNER_REACH = 3.5;
/** A side is extended by at most this share of its length, since a short side's direction is mostly chance. */
const MOST_EXTENSION = 0.25;
/** In spacings: how far the ends of a hole's sides may move to make its corners square. */
const SQUARING_REACH = 1;
/** A hole's sides may fit this many times worse if that makes it square. */
const SQUARING_TOLERANCE = 3;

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
  const axis = Math.atan2(mean(Math.sin), mean(Math.cos)) / 4;
  const quarters = angles.map((angle) => Math.round((angle - axis) / (Math.PI / 2)));
  const squared = quarters.map((quarter) => axis + (quarter * Math.PI) / 2);
  const fits = ({ length, spacing }: Side, i: number): boolean =>
    (quarters[i] - quarters[(i + 1) % sides.length]) % 2 !== 0 &&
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

/** Moves every edge out by about the same distance, until the ring has the given signed area. */
function withArea(ring: number[], area: number): number[] {
  const size = ring.length;
  const outward: number[] = [];
  for (let i = 0; i < size; i += 2) {
    const p = (i || size) - 2,
      q = (i + 2) % size;
    const ax = ring[i] - ring[p],
      ay = ring[i + 1] - ring[p + 1],
      bx = ring[q] - ring[i],
      by = ring[q + 1] - ring[i + 1];
    const a = Math.sqrt(ax * ax + ay * ay),
      b = Math.sqrt(bx * bx + by * by);
    const mitre = Math.max(0.25, 1 + (ax * bx + ay * by) / (a * b));
    outward.push((ay / a + by / b) / mitre, -(ax / a + bx / b) / mitre);
  }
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

function simplified(rim: Rim, tolerance: number): Ring | undefined {
  const inner = signedArea(rim.ring);
  if (rim.margin === 0) return undefined;
  let sides = straightSides(rim, tolerance);
  const margin = sides.reduce((sum, { length, spacing }) => sum + rim.margin * spacing * length, 0);
  if (tolerance === TOLERANCES[0]) restoreCorners(sides, rim.ring);
  if (inner < 0)
    sides =
      squaredUp(sides) ?? squaredUp(straightSides(rim, SQUARING_TOLERANCE * tolerance)) ?? sides;
  // However wide its margin, a hole stays open.
  const ring = withArea(
    cornersOf(sides, rim.ring, inner < 0),
    inner < 0 ? Math.min(inner + margin, inner / 4) : inner + margin,
  );
  return ring.every(Number.isFinite) && !crosses(ring, ring) ? ring : undefined;
}

/** The rims' polygons, the outer one first as it is given. None crosses another, and the holes lie inside it. */
export function outlineRims(rims: Rim[]): Ring[] {
  const attempts = rims.map(() => 0);
  const redraw = (i: number): { ring: Ring; box: number[] } => {
    let ring: Ring | undefined;
    while (!ring && attempts[i] < TOLERANCES.length)
      ring = simplified(rims[i], TOLERANCES[attempts[i]++]);
    // The last resort is the rim itself: rims never cross.
    ring ??= rims[i].ring;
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
        const [loose] = [j, i]
          .filter((k) => drawn[k].ring !== rims[k].ring)
          .sort((p, q) => attempts[p] - attempts[q]);
        if (loose === undefined) continue;
        drawn[loose] = redraw(loose);
        settled = false;
      }
    }
  }
  return drawn.map(({ ring }) => ring);
}
