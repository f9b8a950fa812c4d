// Adds up pairs' moments, which the kernels give about each tile's pivot in each plane's own frame.
import { Sum } from '../../kernels/mixture.js';
import { momentSumCount } from '../../kernels/moment-sums.js';
import { blank } from '../../manifold/vector.js';
import type { Moments } from '../../math/moments.js';
import type { Dim, Int } from '../../portable.js';
import type { Listed } from './pairs.js';

export class FrameSums {
  /** Where the last `locate` found its pivot, in its surface's frame. The distance is in the sums already. */
  readonly shift: Float64Array;
  private readonly totals: Float64Array;
  private readonly pooled: Float64Array;
  private readonly work: Float64Array;

  constructor(
    private readonly dim: Dim,
    slots: number,
  ) {
    this.totals = new Float64Array(slots * this.words);
    this.pooled = new Float64Array(this.words);
    this.shift = new Float64Array(dim);
    this.work = new Float64Array(2 * dim);
  }

  private get words(): Int {
    return momentSumCount(this.dim);
  }

  locate({ normal, origin: mean }: Listed, pivots: Float32Array, tile: number): void {
    const { dim, shift } = this;
    let along = (normal[0] < 0 ? -1 : 1) * (pivots[tile * dim] - mean[0]);
    for (let k = 0; k < dim; k++) along += normal[k] * (pivots[tile * dim + k] - mean[k]);
    along /= 1 + Math.abs(normal[0]);
    for (let k = 1; k < dim; k++) shift[k] = pivots[tile * dim + k] - mean[k] - normal[k] * along;
  }

  /** Adds the pair whose sums start at `at`, after `locate`. */
  add(slot: number, sums: Float32Array, at: number, factor: number): void {
    const { dim, shift, totals } = this;
    const from = at + Sum.Moments;
    const to = slot * this.words;
    const weight = sums[from];
    totals[to] += factor * weight;
    if (dim === 3) {
      // The common case, unrolled.
      const u = shift[1],
        v = shift[2];
      const sd = sums[from + 1],
        su = sums[from + 2],
        sv = sums[from + 3];
      const mu = su + weight * u,
        mv = sv + weight * v;
      totals[to + 1] += factor * sd;
      totals[to + 2] += factor * mu;
      totals[to + 3] += factor * mv;
      totals[to + 4] += factor * sums[from + 4];
      totals[to + 5] += factor * (sums[from + 5] + u * sd);
      totals[to + 6] += factor * (sums[from + 6] + u * (mu + su));
      totals[to + 7] += factor * (sums[from + 7] + v * sd);
      totals[to + 8] += factor * (sums[from + 8] + u * mv + v * su);
      totals[to + 9] += factor * (sums[from + 9] + v * (mv + sv));
      return;
    }
    for (let row = 0, next = 1 + dim; row < dim; row++) {
      const moved = sums[from + 1 + row] + weight * shift[row];
      totals[to + 1 + row] += factor * moved;
      for (let k = 0; k <= row; k++, next++)
        totals[to + next] +=
          factor * (sums[from + next] + moved * shift[k] + shift[row] * sums[from + 1 + k]);
    }
  }

  /** The mean of a pair's points in the cloud's own axes, after `locate`. */
  centroid(
    { normal, origin }: Listed,
    sums: Float32Array,
    at: number,
    out: Float32Array,
    put: number,
  ): void {
    const { dim, shift, work } = this;
    const from = at + Sum.Moments;
    let along = 0;
    for (let k = 1; k < dim; k++) {
      work[k] = shift[k] + sums[from + 1 + k] / sums[from];
      along += normal[k] * work[k];
    }
    out[put] = origin[0] - (normal[0] < 0 ? -along : along);
    along /= 1 + Math.abs(normal[0]);
    for (let k = 1; k < dim; k++) out[put + k] = origin[k] + work[k] - along * normal[k];
  }

  /** A slot's sums, in its surface's frame. */
  sumsOf(slot: number): Float64Array {
    return this.totals.subarray(slot * this.words, (slot + 1) * this.words);
  }

  /** The mean variance of a pair's points along the axes within its plane. */
  spread(sums: Float32Array, at: number): number {
    const from = at + Sum.Moments;
    let sum = 0;
    for (let k = 1; k < this.dim; k++)
      sum +=
        sums[from + 1 + this.dim + (k * (k + 3)) / 2] / sums[from] -
        (sums[from + 1 + k] / sums[from]) ** 2;
    return sum / (this.dim - 1);
  }

  /** The moments of some slots together, in the cloud's own axes, which a reflection reaches from the plane's frame. */
  moments(slot: number, { normal, origin }: Listed, slots = 1): Moments {
    const { dim, words, pooled: totals, work } = this;
    for (let k = 0; k < words; k++) {
      totals[k] = 0;
      for (let each = slot; each < slot + slots; each++) totals[k] += this.totals[each * words + k];
    }
    const weight = totals[0];
    const part = weight > 0 ? 1 / weight : 0;
    const sign = normal[0] < 0 ? -1 : 1;
    const shrink = 1 / (1 + Math.abs(normal[0]));
    const mean = blank(dim);
    const covariance = blank(dim * dim);
    for (let row = 0; row < dim; row++) {
      work[row] = normal[row] + (row ? 0 : sign);
      mean[row] = totals[1 + row] * part * (row ? 1 : -sign);
    }
    let along = 0;
    let both = 0;
    for (let row = 0; row < dim; row++) {
      let image = 0;
      for (let k = 0; k < dim; k++) {
        const product =
          totals[1 + dim + (k < row ? (row * (row + 1)) / 2 + k : (k * (k + 1)) / 2 + row)];
        const value = product * part * (!row === !k ? 1 : -sign) - mean[row] * mean[k];
        covariance[row * dim + k] = value;
        image += value * work[k];
      }
      work[dim + row] = image * shrink;
      along += work[row] * mean[row] * shrink;
      both += work[row] * work[dim + row] * shrink;
    }
    for (let row = 0; row < dim; row++) {
      mean[row] += origin[row] - along * work[row];
      for (let k = 0; k < dim; k++)
        covariance[row * dim + k] +=
          both * work[row] * work[k] - work[row] * work[dim + k] - work[dim + row] * work[k];
    }
    return { weight, mean, covariance };
  }
}
