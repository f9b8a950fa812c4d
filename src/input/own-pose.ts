// A 3D cloud in its own principal axes. They are found and applied in f64, so a copy that is turned, moved or reordered
// reaches the kernels as the same f32 numbers. Rounding would otherwise be enough to cut a curved surface into other facets.
import { bulkWords, decodeBulk, principalAxes } from '../kernels/bulk.js';
import type { PointWriter } from '../kernels/cloud.js';
import { INDEX_BITS } from '../kernels/curve.js';
import { hash } from '../kernels/search.js';
import type { Pose } from '../math/pose.js';
import { UNMAPPED, type Mapping } from '../points/chunk.js';
import { bulkOfRun, posedDoubles, posedSingles } from './compiled.js';
import type { HostSource } from './host.js';
import { RUN, type Run } from './pose-run.js';

const INDICES = 2 ** INDEX_BITS;

/** In place. */
export function movePoints(pose: Pose, points: Float64Array): void {
  for (let at = 0; at < points.length; at += 3 * RUN) {
    const run = { points: points.subarray(at, at + 3 * RUN), mapping: UNMAPPED };
    points.set(posedDoubles(run, pose, 0).points, at);
  }
}

/** Finds a cloud's pose and moves its points into that. On the way it draws about `wanted` of them, by their position alone. */
export class Poser {
  readonly pose: Pose;
  /** For each drawn point, the hash of its place times `INDICES`, plus its index. */
  private readonly drawn: number[] = [];
  private readonly block: Float64Array;
  private share: number;

  constructor(
    private readonly source: HostSource,
    private readonly mapping: Mapping,
    private readonly wanted: number,
  ) {
    const { count } = source;
    this.block = new Float64Array(3 * Math.min(count, RUN));
    this.share = Math.min(1, wanted / count);
    const sums = new Float64Array(bulkWords(3));
    const write = source.writer(mapping);
    for (let first = 0; first < count; first += RUN) {
      const some = bulkOfRun(this.read(write, first, Math.min(RUN, count - first)));
      for (let k = 0; k < sums.length; k++) sums[k] += some[k];
    }
    const bulk = decodeBulk(sums, 3);
    this.pose = { origin: bulk.mean, axes: principalAxes(bulk) };
  }

  /** `write` is the source's own. */
  after(write: PointWriter): PointWriter {
    return (out, first, width) => {
      const count = out.length / width;
      for (let done = 0; done < count; done += RUN) {
        const size = Math.min(RUN, count - done);
        const run = this.read(write, first + done, size);
        const { points, drawn, hasBlanks } = (width === 3 ? posedDoubles : posedSingles)(
          run,
          this.pose,
          this.share,
        );
        out.set(points, done * width);
        for (let k = 0; k < drawn.length; k += 2)
          this.drawn.push((hash(drawn[k + 1]) >>> 3) * INDICES + first + done + drawn[k]);
        // The source counts the invalid points as it writes them.
        if (hasBlanks && run.mapping !== UNMAPPED)
          write(this.block.subarray(0, 3 * size), first + done, 3);
      }
    };
  }

  /** Once all the points have passed: those that were drawn, in an order that is their own too. */
  witnesses(): Uint32Array {
    const { source, mapping, wanted } = this;
    const some = this.distinct();
    if (this.share === 1 || some.length >= wanted / 2) return some;
    // Most points are repeats or invalid, so it takes a second pass.
    this.share = Math.min(1, (this.share * wanted) / some.length);
    const [write, out] = [this.after(source.writer(mapping)), new Float64Array(3 * RUN)];
    for (let first = 0; first < source.count; first += RUN)
      write(out.subarray(0, 3 * Math.min(RUN, source.count - first)), first, 3);
    return this.distinct();
  }

  /** The caller's own numbers, where they are packed, or else a copy. */
  private read(write: PointWriter, first: number, count: number): Run {
    const points = this.source.packed(first, count);
    if (points) return { points, mapping: this.mapping };
    const copy = this.block.subarray(0, 3 * count);
    write(copy, first, 3);
    return { points: copy, mapping: UNMAPPED };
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
