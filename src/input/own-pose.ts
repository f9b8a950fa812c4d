// A 3D cloud in its own principal axes. They are found and applied in f64, so a copy that is turned, moved or reordered
// reaches the kernels as the same f32 numbers. Rounding would otherwise be enough to cut a curved surface into other facets.
import { addBulk3, bulkWords, decodeBulk, principalAxes } from '../kernels/bulk.js';
import type { PointWriter } from '../kernels/cloud.js';
import { hash } from '../kernels/search.js';
import type { Pose } from '../math/pose.js';

/** Small enough to stay in the processor's cache. */
const BLOCK = 2048;
/** In units. Points further out are strays, and would drag the origin off the bulk. */
const REACH = 32;
/** Steps a unit, in which a position is hashed: far coarser than the pose's own error. */
const HASH_STEPS = 2 ** 21;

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

/** Moves points into a pose, and on the way draws some of them by their position alone. */
export class Poser {
  private readonly numbers: Float64Array;
  /** The index of a point with each hash that was low enough. */
  private readonly drawn = new Map<number, number>();
  private share: number;

  /** It draws about `wanted` of `count` points. */
  constructor(
    { origin, axes }: Pose,
    private readonly count = 1,
    private readonly wanted = 0,
  ) {
    this.numbers = Float64Array.of(...origin, ...axes.flat());
    this.share = Math.min(1, wanted / count);
  }

  /** Once all the points of `write` have passed: those that were drawn, in an order that is their own too. */
  witnesses(write: PointWriter): Uint32Array {
    const { drawn, wanted } = this;
    // Where most points are repeats or invalid, it takes a second pass.
    if (this.share < 1 && drawn.size < wanted / 2) {
      this.share = Math.min(1, (this.share * wanted) / drawn.size);
      forEachBlock(this.count, this.after(write), () => undefined);
    }
    return new Uint32Array([...drawn.keys()]).sort().map((code) => drawn.get(code) as number);
  }

  after(write: PointWriter): PointWriter {
    let block = new Float64Array(0);
    return (out, first, width) => {
      const count = out.length / width;
      if (block.length < 3 * Math.min(count, BLOCK))
        block = new Float64Array(3 * Math.min(count, BLOCK));
      for (let done = 0; done < count; done += BLOCK) {
        const points = block.subarray(0, 3 * Math.min(BLOCK, count - done));
        write(points, first + done, 3);
        this.move(points);
        this.draw(points, first + done);
        copyOut(points, out, done * width, width);
      }
    };
  }

  /** In place. */
  move(points: Float64Array): void {
    const m = this.numbers;
    // prettier-ignore
    const ox = m[0], oy = m[1], oz = m[2], a = m[3], b = m[4], c = m[5], d = m[6], e = m[7], f = m[8], g = m[9], h = m[10], i = m[11];
    for (let at = 0; at + 2 < points.length; at += 3) {
      const x = points[at] - ox,
        y = points[at + 1] - oy,
        z = points[at + 2] - oz;
      points[at] = a * x + b * y + c * z;
      points[at + 1] = d * x + e * y + f * z;
      points[at + 2] = g * x + h * y + i * z;
    }
  }

  private draw(points: Float64Array, first: number): void {
    const lowEnough = (this.share * (2 ** 30 - 1)) | 0;
    for (let at = 0; at + 2 < points.length; at += 3) {
      const u = (points[at] * HASH_STEPS) | 0,
        v = (points[at + 1] * HASH_STEPS) | 0,
        w = (points[at + 2] * HASH_STEPS) | 0;
      const code = hash(u ^ Math.imul(v, 0x9e3779b1) ^ Math.imul(w, 0x85ebca6b)) >>> 2;
      if (code <= lowEnough && !Number.isNaN(points[at])) this.drawn.set(code, first + at / 3);
    }
  }
}

function copyOut(
  points: Float64Array,
  out: Float32Array | Float64Array,
  first: number,
  width: number,
): void {
  if (width === 3) return out.set(points, first);
  for (let at = 0, put = first; at + 2 < points.length; at += 3, put += width) {
    out[put] = points[at];
    out[put + 1] = points[at + 1];
    out[put + 2] = points[at + 2];
  }
}
