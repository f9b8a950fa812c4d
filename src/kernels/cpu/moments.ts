import type { Moments } from '../../math/moments.js';
import type { Plane } from '../kernels.js';
import { decodeMoments, momentSumCount } from '../moment-sums.js';

/** Weighted moments of each plane's points, summed about its origin. In f64 the cloud's own axes are precise enough. */
export class MomentSums {
  private readonly stride: number;
  private readonly sums: Float64Array;
  private readonly origins: Float64Array;
  private readonly local: Float64Array;

  constructor(
    private readonly planes: readonly Plane[],
    private readonly dim: number,
  ) {
    this.stride = momentSumCount(dim);
    this.sums = new Float64Array(planes.length * this.stride);
    this.origins = Float64Array.from(planes.flatMap((plane) => plane.origin));
    this.local = new Float64Array(dim);
  }

  /** Adds the point that starts at `positions[at]`. */
  add(plane: number, positions: Float64Array, at: number, weight: number): void {
    const { dim, sums, origins, local } = this;
    const base = plane * this.stride;
    sums[base] += weight;
    if (dim === 3) {
      const x = positions[at] - origins[3 * plane];
      const y = positions[at + 1] - origins[3 * plane + 1];
      const z = positions[at + 2] - origins[3 * plane + 2];
      const wx = weight * x,
        wy = weight * y,
        wz = weight * z;
      sums[base + 1] += wx;
      sums[base + 2] += wy;
      sums[base + 3] += wz;
      sums[base + 4] += wx * x;
      sums[base + 5] += wy * x;
      sums[base + 6] += wy * y;
      sums[base + 7] += wz * x;
      sums[base + 8] += wz * y;
      sums[base + 9] += wz * z;
      return;
    }
    for (let row = 0, next = base + 1 + dim; row < dim; row++) {
      local[row] = positions[at + row] - origins[plane * dim + row];
      const weighted = weight * local[row];
      sums[base + 1 + row] += weighted;
      for (let k = 0; k <= row; k++) sums[next++] += weighted * local[k];
    }
  }

  moments(): Moments[] {
    return this.planes.map((plane, j) => decodeMoments(this.sums, j * this.stride, plane.origin));
  }
}
