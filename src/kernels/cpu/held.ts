import type { Dim, Int } from '../../portable.js';
import type { Packed } from './cloud.js';

/** Sorted points, or some of those. They stay with the compiled kernels from one call to the next. */
export class HeldPoints implements Packed {
  readonly count: Int;
  /** Each point's likeliest pair in the last E-step. */
  pairOf: Int32Array = new Int32Array(0);

  constructor(
    public positions: Float64Array,
    readonly dim: Dim,
  ) {
    this.count = positions.length / dim;
  }
}

export function dropPoints(points: HeldPoints): void {
  points.positions = new Float64Array(0);
  points.pairOf = new Int32Array(0);
}
