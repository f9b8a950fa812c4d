// The edges of a result: the sides that two patches have in common.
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

/** A small integer, which a `Map` takes far faster than a float or a string. */
const bits = new Float64Array(1),
  words = new Int32Array(bits.buffer);
function hash(p: number[], q: number[]): number {
  bits[0] = p[0] + q[0] + Math.SQRT2 * (p[1] + q[1]) + Math.PI * (p[2] + q[2]);
  return (words[0] ^ words[1]) >> 2;
}

/** Pairs of sides, of different planes, with the very same ends. */
export function sharedSides(planes: readonly Hyperplane[]): [PatchSide, PatchSide][] {
  const open = new Map<number, PatchSide[]>();
  const pairs: [PatchSide, PatchSide][] = [];
  const addRing = (plane: number, patch: number, ring: number[][]): void => {
    for (let i = 0; i < ring.length; i++) {
      const start = ring[i],
        end = ring[(i + 1) % ring.length];
      const side = { plane, patch, start, end },
        key = hash(start, end),
        earlier = open.get(key);
      if (!earlier) {
        open.set(key, [side]);
        continue;
      }
      for (const other of earlier) {
        const forward = same(other.start, start) && same(other.end, end);
        if (
          other.plane !== plane &&
          (forward || (same(other.start, end) && same(other.end, start)))
        )
          pairs.push([other, side]);
      }
      earlier.push(side);
    }
  };
  planes.forEach(({ patches = [], curved }, plane) => {
    if (curved) return;
    patches.forEach(({ outline, holes }, patch) => {
      addRing(plane, patch, outline);
      for (const hole of holes) addRing(plane, patch, hole);
    });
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
