// A 3D cloud in its own principal axes. They are found and applied in f64, so a copy that is turned, moved or reordered
// reaches the kernels as the same f32 numbers. Rounding would otherwise be enough to cut a curved surface into other facets.
import { addBulk3, bulkWords, decodeBulk, principalAxes } from '../kernels/bulk.js';
import type { PointWriter } from '../kernels/cloud.js';
import { INDEX_BITS } from '../kernels/curve.js';
import { hash } from '../kernels/search.js';
import type { Pose } from '../math/pose.js';

/** Small enough to stay in the processor's cache. */
const BLOCK = 2048;
/** In units. Points further out are strays, and would drag the origin off the bulk. */
const REACH = 32;
/** Steps a unit, in which a position is hashed: far coarser than the pose's own error. */
const HASH_STEPS = 2 ** 27;

const INDICES = 2 ** INDEX_BITS;

function forEachBlock(
  count: number,
  write: PointWriter,
  visit: (points: Float64Array) => void,
): void {
  const block = new Float64Array(3 * Math.min(count, BLOCK));
  for (let first = 0; first < count; first += BLOCK) {
    const points = block.subarray(0, 3 * Math.min(BLOCK, count - first));
    write(points, first, 3);
    visit(points);
  }
}

export function findPose(count: number, write: PointWriter): Pose {
  const sums = new Float64Array(bulkWords(3));
  forEachBlock(count, write, (points) => addBulk3(points, 0, points.length / 3, REACH ** 2, sums));
  const bulk = decodeBulk(sums, 3);
  return { origin: bulk.mean, axes: principalAxes(bulk) };
}

/** The origin, and then the axes. */
const pack = ({ origin, axes }: Pose): Float64Array => Float64Array.of(...origin, ...axes.flat());

function move(
  pose: Float64Array,
  points: Float64Array,
  out: Float32Array | Float64Array,
  first: number,
  width: number,
  share: number,
  drawn: number[],
): void {
  // prettier-ignore
  const ox = pose[0], oy = pose[1], oz = pose[2], a = pose[3], b = pose[4], c = pose[5], d = pose[6], e = pose[7], f = pose[8], g = pose[9], h = pose[10], i = pose[11];
  const limit = (share * 2 ** 24) | 0;
  for (
    let at = 0, put = first | 0, end = points.length | 0;
    at < end;
    at = (at + 3) | 0, put = (put + width) | 0
  ) {
    const x = points[at] - ox,
      y = points[(at + 1) | 0] - oy,
      z = points[(at + 2) | 0] - oz;
    const u = a * x + b * y + c * z,
      v = d * x + e * y + f * z,
      w = g * x + h * y + i * z;
    out[put] = u;
    out[(put + 1) | 0] = v;
    out[(put + 2) | 0] = w;
    // A place along a direction that no surface is likely to face. Squaring it breaks up the steps of a grid.
    const place = ((u + Math.SQRT2 * v + Math.E * w) * HASH_STEPS) | 0;
    const code = Math.imul(Math.imul(place, place | 1), 0x9e3779b1) >>> 8;
    if (code < limit && !Number.isNaN(u)) drawn.push(at / 3, place);
  }
}

/** In place. */
export const movePoints = (pose: Pose, points: Float64Array): void =>
  move(pack(pose), points, points, 0, 3, 0, []);

/** Moves points into a pose, and on the way draws about `wanted` of `count` by their position alone. */
export class Poser {
  private readonly pose: Float64Array;
  /** For each drawn point, the hash of its place times `INDICES`, plus its index. */
  private readonly drawn: number[] = [];
  private share: number;

  constructor(
    pose: Pose,
    private readonly count: number,
    private readonly wanted: number,
  ) {
    this.pose = pack(pose);
    this.share = Math.min(1, wanted / count);
  }

  after(write: PointWriter): PointWriter {
    const block = new Float64Array(3 * Math.min(this.count, BLOCK));
    return (out, first, width) => {
      const count = out.length / width;
      for (let done = 0; done < count; done += BLOCK) {
        const points = block.subarray(0, 3 * Math.min(BLOCK, count - done));
        const drawn: number[] = [];
        write(points, first + done, 3);
        move(this.pose, points, out, done * width, width, this.share, drawn);
        for (let k = 0; k < drawn.length; k += 2)
          this.drawn.push((hash(drawn[k + 1]) >>> 3) * INDICES + first + done + drawn[k]);
      }
    };
  }

  /** Once all the points of `write` have passed: those that were drawn, in an order that is their own too. */
  witnesses(write: PointWriter): Uint32Array {
    const some = this.distinct();
    if (this.share === 1 || some.length >= this.wanted / 2) return some;
    // Most points are repeats or invalid, so it takes a second pass.
    this.share = Math.min(1, (this.share * this.wanted) / some.length);
    forEachBlock(this.count, this.after(write), () => undefined);
    return this.distinct();
  }

  private distinct(): Uint32Array {
    const codes = new Float64Array(this.drawn).sort();
    const indices = new Uint32Array(codes.length);
    let size = 0;
    for (let k = 0, last = -1; k < codes.length; k++) {
      const place = Math.floor(codes[k] / INDICES);
      if (place > last) indices[size++] = codes[k] - place * INDICES;
      last = place;
    }
    return indices.subarray(0, size);
  }
}
