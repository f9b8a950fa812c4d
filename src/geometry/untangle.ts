// Turns rings that cross or touch themselves into simple polygons.
import { contains, signedArea } from './ring.js';

interface Place {
  x: number;
  y: number;
}

export function ringOf(places: readonly Place[]): number[] {
  const ring: number[] = [];
  for (const { x, y } of places) ring.push(x, y);
  return ring;
}

const turn = (p: Place, q: Place, r: Place): number =>
  (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x);

/** Wherever two sides cross or start together, each goes on as the other would have. The loops then only touch. */
function uncrossed<T extends Place>(
  rings: T[][],
  cut: (side: T, x: number, y: number) => T,
): T[][] {
  const places: T[] = [],
    next: number[] = [];
  for (const ring of rings)
    for (let i = 0; i < ring.length; i++)
      next.push(places.push(ring[i]) - (i + 1 < ring.length ? 0 : ring.length));
  const ringAt = rings.flatMap((ring, r) => ring.map(() => r));
  // Rounding could otherwise find crossings without end.
  const most = 3 * places.length;
  for (let i = 1; i < places.length && places.length < most; i++) {
    for (let k = 0; k < i; k++) {
      const p = places[i],
        q = places[next[i]],
        r = places[k],
        s = places[next[k]];
      if (p.x === r.x && p.y === r.y) {
        // Two cuts of one crossing are already apart, and a hole may touch its outline.
        if (i >= ringAt.length || ringAt[i] !== ringAt[k]) continue;
        [places[i], places[k], next[i], next[k]] = [r, p, next[k], next[i]];
        continue;
      }
      const before = turn(r, s, p),
        after = turn(r, s, q);
      if (!(before * after < 0 && turn(p, q, r) * turn(p, q, s) < 0)) continue;
      const share = before / (before - after);
      const x = p.x + share * (q.x - p.x),
        y = p.y + share * (q.y - p.y);
      next.push(next[k], next[i]);
      next[i] = places.push(cut(r, x, y)) - 1;
      next[k] = places.push(cut(p, x, y)) - 1;
    }
  }
  const loops: T[][] = [];
  for (let start = 0; start < places.length; start++) {
    if (next[start] < 0) continue;
    const loop: T[] = [];
    for (let i = start, to = next[i]; to >= 0; i = to, to = next[i]) {
      loop.push(places[i]);
      next[i] = -1;
    }
    loops.push(loop);
  }
  return loops;
}

/**
 * Polygons, each an outline and then its holes. Loops of under `leastArea`, and those that turn the wrong way for where they
 * lie, are dropped. `cut` makes the place that carries on the side from `side` beyond a crossing.
 */
export function untangle<T extends Place>(
  rings: T[][],
  leastArea: number,
  cut: (side: T, x: number, y: number) => T,
): T[][][] {
  const loops = uncrossed(rings, cut)
    .map((places) => {
      const ring = ringOf(places);
      return { places, ring, area: signedArea(ring) };
    })
    .sort((p, q) => Math.abs(q.area) - Math.abs(p.area));
  const polygons: (typeof loops)[] = [];
  for (const loop of loops) {
    const { ring, area } = loop;
    if (polygons.length > 0 && Math.abs(area) < leastArea) break;
    const around = polygons.find((polygon) =>
      polygon.every(
        (other, k) =>
          contains(other.ring, (ring[0] + ring[2]) / 2, (ring[1] + ring[3]) / 2) === (k === 0),
      ),
    );
    if (area > 0 && !around) polygons.push([loop]);
    if (area < 0 && around) around.push(loop);
  }
  return polygons.map((polygon) => polygon.map(({ places }) => places));
}
