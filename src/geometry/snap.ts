// Redraws one ring so that its claimed sides lie on their creases.
import { END_REACH, type Claim, type Crease } from './contacts.js';
import type { Ring } from './ring.js';

/** A vertex, and the crease of the side that leaves it. */
export interface Knot {
  x: number;
  y: number;
  crease?: Crease;
}

type Line = Pick<Crease, 'a' | 'b' | 'c'>;

/** Of its own length: how much of a claim may lie on a stronger one. */
const MOST_SHARED = 0.3;
/** In reaches: how far from the outline two creases may meet. Points seldom fill a sharp tip. */
const TIP_REACH = 4;
/** In reaches: how far a free side may be led to a crease, and the longest one that may give way for it. */
const [CORNER_REACH, SHORT_SIDE] = [2.5, 2.5];
/** In reaches: the longest break in a side along one crease that is taken for chance. */
const LONGEST_BREAK = 5;

const offset = ({ a, b, c }: Line, { x, y }: Knot): number => a * x + b * y + c;
const gap = (p: Knot, q: Knot): number => Math.sqrt((p.x - q.x) ** 2 + (p.y - q.y) ** 2);

function foot(line: Line, knot: Knot, crease?: Crease): Knot {
  const distance = offset(line, knot);
  return { x: knot.x - distance * line.a, y: knot.y - distance * line.b, crease };
}

function meeting(p: Line, q: Line, crease?: Crease): Knot {
  const turn = p.a * q.b - p.b * q.a;
  return { x: (p.b * q.c - q.b * p.c) / turn, y: (q.a * p.c - p.a * q.c) / turn, crease };
}

const through = (p: Knot, q: Knot): Line => ({
  a: q.y - p.y,
  b: p.x - q.x,
  c: q.x * p.y - p.x * q.y,
});

/** The ring's knots. A side that several neighbours share is cut between them. */
function knotsOf(ring: Ring, claims: Claim[]): Knot[] {
  const kept: Claim[] = [];
  for (const one of claims.sort((p, q) => q.score - p.score)) {
    const clashes = ({ at, from, to }: Claim): boolean =>
      at === one.at &&
      Math.min(to, one.to) - Math.max(from, one.from) > MOST_SHARED * (one.to - one.from);
    if (!kept.some(clashes)) kept.push(one);
  }
  kept.sort((p, q) => p.at - q.at || p.from - q.from);
  const knots: Knot[] = [];
  for (let at = 0, k = 0; at < ring.length; at += 2) {
    const x = ring[at],
      y = ring[at + 1],
      to = (at + 2) % ring.length;
    knots.push({
      x,
      y,
      crease: k < kept.length && kept[k].at === at ? kept[k++].crease : undefined,
    });
    for (; k < kept.length && kept[k].at === at; k++) {
      const share = (kept[k - 1].to + kept[k].from) / 2;
      knots.push({
        x: x + share * (ring[to] - x),
        y: y + share * (ring[to + 1] - y),
        crease: kept[k].crease,
      });
    }
  }
  return knots;
}

/** Where a crease meets the free sides of `path`, which starts at it. Knots that this makes needless are removed. */
function landing(line: Crease, path: Knot[], crease?: Crease): Knot {
  const { reach } = line;
  // Points seldom reach into a corner, so a short side across it gives way to a longer one.
  if (path.length > 3) {
    const short = gap(path[0], path[1]);
    const corner = meeting(line, through(path[1], path[2]), crease);
    const near = Math.max(gap(corner, path[0]), gap(corner, path[1])) < CORNER_REACH * reach;
    if (near && short < SHORT_SIDE * reach && short < gap(path[1], path[2])) {
      path.shift();
      return corner;
    }
  }
  if (path.length > 1) {
    const corner = meeting(line, through(path[0], path[1]), crease);
    if (gap(corner, path[0]) < CORNER_REACH * reach) return corner;
  }
  return foot(line, path[0], crease);
}

/** The knots that take an outline from one crease to the next, given those on its way. */
function passage(from: Crease, path: Knot[], to: Crease): Knot[] {
  const reach = Math.max(from.reach, to.reach);
  const hugs = path.every(
    (knot) =>
      Math.min(Math.abs(offset(from, knot)), Math.abs(offset(to, knot))) <= END_REACH * reach,
  );
  if (hugs && from.other.plane === to.other.plane) {
    if (path.every((knot) => gap(knot, path[0]) < LONGEST_BREAK * reach)) return [];
  } else if (hugs) {
    const corner = meeting(from, to, to);
    if (path.every((knot) => gap(knot, corner) < TIP_REACH * reach)) return [corner];
  }
  const first = landing(from, path);
  const last = landing(to, path.reverse(), to);
  return [first, ...path.reverse().slice(1, -1), last];
}

export function snapRing(ring: Ring, claims: Claim[]): Knot[] {
  const knots = knotsOf(ring, claims);
  const start = knots.findIndex(({ crease }) => crease);
  if (start < 0) return knots;
  const snapped: Knot[] = [];
  let from = knots[start].crease as Crease,
    path: Knot[] = [];
  for (let i = 1; i <= knots.length; i++) {
    const knot = knots[(start + i) % knots.length];
    path.push(knot);
    if (!knot.crease) continue;
    for (const each of passage(from, path, knot.crease)) snapped.push(each);
    from = knot.crease;
    path = [];
  }
  return snapped;
}
