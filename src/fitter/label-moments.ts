import { decodeMoments } from '../kernels/moment-sums.js';
import type { Moments } from '../math/moments.js';

const WORDS = 10;

/** The moments of each label's points in 3D, added up block by block, in coordinates that are `(x - centre) / unit`. */
export class LabelMoments {
  private readonly pivots: Float64Array;
  private readonly sums: Float64Array;

  /** Each label's sums are taken about its origin, which should lie among its points. */
  constructor(
    private readonly origins: number[][],
    private readonly frame: { centre: readonly number[]; unit: number },
  ) {
    const { centre, unit } = frame;
    this.pivots = new Float64Array(
      origins.flatMap((origin) => origin.map((value, k) => centre[k] + unit * value)),
    );
    this.sums = new Float64Array(WORDS * origins.length);
  }

  add(positions: Float64Array, labels: Int32Array): void {
    const { pivots, sums } = this;
    const scale = 1 / this.frame.unit;
    for (let i = 0; i < labels.length; i++) {
      const label = labels[i];
      if (label < 0) continue;
      const x = (positions[3 * i] - pivots[3 * label]) * scale;
      const y = (positions[3 * i + 1] - pivots[3 * label + 1]) * scale;
      const z = (positions[3 * i + 2] - pivots[3 * label + 2]) * scale;
      const at = WORDS * label;
      sums[at]++;
      sums[at + 1] += x;
      sums[at + 2] += y;
      sums[at + 3] += z;
      sums[at + 4] += x * x;
      sums[at + 5] += x * y;
      sums[at + 6] += y * y;
      sums[at + 7] += x * z;
      sums[at + 8] += y * z;
      sums[at + 9] += z * z;
    }
  }

  moments(): Moments[] {
    return this.origins.map((origin, j) => decodeMoments(this.sums, WORDS * j, origin));
  }
}
