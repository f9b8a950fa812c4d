import { dot } from '../../manifold/vector.js';
import type { Plane } from '../kernels.js';

/** `dim + 1` numbers a plane: its normal, then its offset. */
export function packEquations(planes: readonly Plane[]): Float64Array {
  return Float64Array.from(
    planes.flatMap(({ normal, origin }) => [...normal, dot(normal, origin)]),
  );
}

/** Fills `out` with the unsigned distance from the point that starts at `at` to each plane. */
export function measureDistances(
  positions: Float64Array,
  at: number,
  dim: number,
  equations: Float64Array,
  out: Float64Array,
): void {
  if (dim === 3) {
    const x = positions[at],
      y = positions[at + 1],
      z = positions[at + 2];
    for (let j = 0, e = 0; j < out.length; j++, e += 4) {
      out[j] = Math.abs(
        equations[e] * x + equations[e + 1] * y + equations[e + 2] * z - equations[e + 3],
      );
    }
    return;
  }
  for (let j = 0, e = 0; j < out.length; j++, e++) {
    let along = 0;
    for (let k = 0; k < dim; k++) along += equations[e++] * positions[at + k];
    out[j] = Math.abs(along - equations[e]);
  }
}
