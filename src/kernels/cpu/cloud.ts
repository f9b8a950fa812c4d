import type { Dim, Int } from '../../portable.js';
import { HyperplanesError } from '../../errors.js';
import type { Cloud, PointWriter } from '../cloud.js';

const BLOCK_POINTS = 1 << 16;

/** What a compiled kernel is given of a cloud. */
export interface Packed {
  positions: Float64Array;
  dim: Dim;
  count: Int;
}

export class CpuCloud implements Cloud, Packed {
  readonly count: number;

  /** `positions` is packed. Every coordinate of an invalid point is NaN, so a kernel need only test the first. */
  constructor(
    public positions: Float64Array,
    readonly dim: Dim,
  ) {
    this.count = positions.length / dim;
  }

  release(): void {
    this.positions = new Float64Array(0);
  }
}

function blankInvalid(block: Float64Array, dim: Dim): void {
  for (let k = 0; k < block.length; k++) {
    if (!Number.isFinite(block[k])) block.fill(NaN, k - (k % dim), k - (k % dim) + dim);
  }
}

export function loadCloud(
  count: number,
  dim: Dim,
  write: PointWriter,
  isBlanked = false,
): CpuCloud {
  let positions: Float64Array;
  try {
    positions = new Float64Array(count * dim);
  } catch (cause) {
    throw new HyperplanesError('out-of-memory', `There is not enough memory for ${count} points.`, {
      cause,
    });
  }
  for (let first = 0; first < count; first += BLOCK_POINTS) {
    const block = positions.subarray(first * dim, (first + BLOCK_POINTS) * dim);
    write(block, first, dim);
    if (!isBlanked) blankInvalid(block, dim);
  }
  return new CpuCloud(positions, dim);
}
