// The edges of a result: the sides that two patches have in common.
import { hash } from '../kernels/search.js';
import { addScaled, dot, norm, scaled } from '../manifold/vector.js';
import type { Edge, Hyperplane } from '../types.js';
import { DEGREES, Gauge, type Setting } from './orientation.js';
import { cross } from './plane-frame.js';

/** A side of a patch's ring, with the patch on its left as seen against the normal. */
export interface PatchSide {
  plane: number;
  patch: number;
  start: number[];
  end: number[];
}

/** The sine of 10 degrees: faces that open less far up or down than this form neither a ridge nor a valley. */
const LEAST_OPENING = 0.17;

const same = (p: number[], q: number[]): boolean => p[0] === q[0] && p[1] === q[1] && p[2] === q[2];

const bits = new Float64Array(1),
  words = new Int32Array(bits.buffer);

/** The same for a side and its reverse. */
function hashOf(p: number[], q: number[]): number {
  bits[0] = p[0] + q[0] + Math.SQRT2 * (p[1] + q[1]) + Math.PI * (p[2] + q[2]);
  return hash(words[0] ^ words[1]);
}

/** Pairs of sides, of different planes, with the very same ends. */
export function sharedSides(planes: readonly Hyperplane[]): [PatchSide, PatchSide][] {
  const rings = planes.flatMap(({ patches = [], curved }, plane) =>
    (curved ? [] : patches).flatMap(({ outline, holes }, patch) =>
      [outline, ...holes].map((vertices) => ({ plane, patch, vertices })),
    ),
  );
  const sideAt = (ring: number, i: number): PatchSide => {
    const { plane, patch, vertices } = rings[ring];
    return { plane, patch, start: vertices[i], end: vertices[(i + 1) % vertices.length] };
  };
  // A table with linear probing, as a city has a million sides. A slot is a side's hash, its ring plus 1, and its place in that.
  const slots = 2 * rings.reduce((sum, { vertices }) => sum + vertices.length, 1);
  const table = new Int32Array(3 * slots);
  const pairs: [PatchSide, PatchSide][] = [];
  rings.forEach(({ plane, vertices }, ring) => {
    for (let i = 0; i < vertices.length; i++) {
      const start = vertices[i],
        end = vertices[(i + 1) % vertices.length];
      const key = hashOf(start, end);
      let at = 3 * ((key >>> 1) % slots);
      for (; table[at + 1] > 0; at = (at + 3) % table.length) {
        if (table[at] !== key) continue;
        const other = sideAt(table[at + 1] - 1, table[at + 2]);
        const forward = same(other.start, start) && same(other.end, end);
        if (
          other.plane !== plane &&
          (forward || (same(other.start, end) && same(other.end, start)))
        )
          pairs.push([other, sideAt(ring, i)]);
      }
      table[at] = key;
      table[at + 1] = ring + 1;
      table[at + 2] = i;
    }
  });
  return pairs;
}

/** Whether two shared sides run the same way, so that their planes' normals face opposite sides of the surface. */
export const runAlike = (one: PatchSide, two: PatchSide): boolean => same(one.start, two.start);

/** Longest first. */
export function findEdges(result: Setting & { hyperplanes: readonly Hyperplane[] }): Edge[] {
  const gauge = new Gauge(result);
  return sharedSides(result.hyperplanes)
    .map(([one, two]): Edge => {
      const step = gauge.step(one.start, one.end),
        length = norm(step);
      const inward = (side: PatchSide): number[] =>
        scaled(
          cross(gauge.normal(result.hyperplanes[side.plane].normal), step),
          (runAlike(one, side) ? 1 : -1) / length,
        );
      const p = inward(one),
        q = inward(two);
      const opening = addScaled(p, q, 1);
      const rise = opening[2] / norm(opening);
      return {
        planes: [one.plane, two.plane],
        patches: [one.patch, two.patch],
        start: one.start.slice(),
        end: one.end.slice(),
        length,
        angle: Math.atan2(norm(cross(p, q)), dot(p, q)) * DEGREES,
        kind: rise < -LEAST_OPENING ? 'ridge' : rise > LEAST_OPENING ? 'valley' : 'corner',
      };
    })
    .sort((a, b) => b.length - a.length);
}
