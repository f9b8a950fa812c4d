// A run of 3D points on its way into the cloud's own pose: see own-pose.ts.
import { addBulk3, bulkWords } from '../kernels/bulk.js';
import type { Pose } from '../math/pose.js';
import type { Mapping } from '../points/chunk.js';
import type { Borrowed, Int } from '../portable.js';

/** Small enough to stay in the processor's cache. */
export const RUN = 4096;
/** In units. Points further out are strays, and would drag the origin off the bulk. */
const REACH = 32;
/** Steps a unit, in which a position is hashed: far coarser than the pose's own error. */
const HASH_STEPS = 2 ** 27;

/** Up to `RUN` packed points, which are yet to be mapped. */
export interface Run {
  points: ArrayLike<number>;
  mapping: Mapping;
}

export interface Posed {
  /** The index and the hashed place of each point that was drawn. */
  drawn: number[];
  /** Whether some point was invalid or beyond the mapping's limit, and so became NaN. */
  hasBlanks: boolean;
}

const [doubles, singles] = [new Float64Array(3 * RUN), new Float32Array(4 * RUN)];

/** The sums of src/kernels/bulk.ts. */
export function bulkOfRun({ points, mapping: { centre, unit } }: Run): Borrowed<Float64Array> {
  const [cx, cy, cz, scale] = [centre[0], centre[1], centre[2], 1 / unit];
  const [mapped, end] = [doubles, points.length];
  for (let at = 0; at < end; at += 3) {
    mapped[at] = (points[at] - cx) * scale;
    mapped[at + 1] = (points[at + 1] - cy) * scale;
    mapped[at + 2] = (points[at + 2] - cz) * scale;
  }
  const sums = new Float64Array(bulkWords(3));
  addBulk3(mapped, 0, (end / 3) | 0, REACH ** 2, sums);
  return sums;
}

/** It draws about `share` of the points, by their position alone. */
function move(
  { points, mapping: { centre, unit, limit } }: Run,
  { origin, axes }: Pose,
  share: number,
  out: Float32Array | Float64Array,
  width: Int,
): Posed {
  const [cx, cy, cz, scale] = [centre[0], centre[1], centre[2], 1 / unit];
  const [ox, oy, oz] = origin;
  const [[a, b, c], [d, e, f], [g, h, i]] = axes;
  const most = (share * 2 ** 24) | 0;
  const drawn: number[] = [];
  let hasBlanks = false;
  for (let at = 0, put = 0, end = points.length; at < end; at += 3, put += width) {
    const p = (points[at] - cx) * scale,
      q = (points[at + 1] - cy) * scale,
      r = (points[at + 2] - cz) * scale;
    if (!(Math.abs(p) + Math.abs(q) + Math.abs(r) < limit)) {
      out[put] = out[put + 1] = out[put + 2] = NaN;
      hasBlanks = true;
      continue;
    }
    const x = p - ox,
      y = q - oy,
      z = r - oz;
    const u = a * x + b * y + c * z,
      v = d * x + e * y + f * z,
      w = g * x + h * y + i * z;
    out[put] = u;
    out[put + 1] = v;
    out[put + 2] = w;
    // A place along a direction that no surface is likely to face. Squaring it breaks up the steps of a grid.
    const place = ((u + Math.SQRT2 * v + Math.E * w) * HASH_STEPS) | 0;
    if (Math.imul(Math.imul(place, place | 1), 0x9e3779b1) >>> 8 < most) drawn.push(at / 3, place);
  }
  return { drawn, hasBlanks };
}

/** Packed. */
export function posedDoubles(
  run: Run,
  pose: Pose,
  share: number,
): Posed & { points: Borrowed<Float64Array> } {
  return { ...move(run, pose, share, doubles, 3), points: doubles.subarray(0, run.points.length) };
}

/** Each padded to four numbers. */
export function posedSingles(
  run: Run,
  pose: Pose,
  share: number,
): Posed & { points: Borrowed<Float32Array> } {
  return {
    ...move(run, pose, share, singles, 4),
    points: singles.subarray(0, (run.points.length / 3) * 4),
  };
}
