import { HyperplanesError } from '../../errors.js';
import type { Cloud, PointWriter } from '../kernels.js';

const BLOCK_POINTS = 1 << 16;

export class CpuCloud implements Cloud {
  /** Packed. Every coordinate of an invalid point is NaN, so a kernel need only test the first. */
  positions: Float64Array;

  constructor(
    readonly count: number,
    readonly dim: number,
    write: PointWriter,
  ) {
    try {
      this.positions = new Float64Array(count * dim);
    } catch (cause) {
      throw new HyperplanesError(
        'out-of-memory',
        `There is not enough memory for ${count} points.`,
        { cause },
      );
    }
    for (let first = 0; first < count; first += BLOCK_POINTS) {
      const block = this.positions.subarray(first * dim, (first + BLOCK_POINTS) * dim);
      write(block, first, dim);
      for (let k = 0; k < block.length; k++) {
        if (!Number.isFinite(block[k])) block.fill(NaN, k - (k % dim), k - (k % dim) + dim);
      }
    }
  }

  release(): void {
    this.positions = new Float64Array(0);
  }
}
