import type { Mapping } from '../points/chunk.js';

/** The kernels' own rounding step, in units. */
const F32_STEP = 2 ** -23;
/** A spread this wide, in units, is real however coarse the number type: a few whole numbers look like f32 too. */
const PLAIN_SPREAD = 2 ** -6;

/**
 * The dimension of the smallest flat that holds some points to within rounding, counted up to that of a hyperplane.
 * Gram-Schmidt on the furthest point keeps the digits that a covariance matrix would square away.
 */
export function flatDimension(
  positions: Float64Array,
  indices: number[],
  { centre, unit, limit }: Mapping,
  resolution: number,
): number {
  const dim = centre.length;
  const tolerance = Math.min(PLAIN_SPREAD, 2 * Math.sqrt(dim) * Math.max(resolution, F32_STEP));
  const squared = (point: number[]): number => point.reduce((sum, value) => sum + value * value, 0);
  const rests = indices
    .map((i) => centre.map((middle, k) => (positions[i * dim + k] - middle) / unit))
    .filter((point) => squared(point) < limit ** 2);
  if (!rests.length) return 0;
  const anchor = rests
    .reduce((best, point) => (squared(point) < squared(best) ? point : best))
    .slice();
  for (const rest of rests) for (let k = 0; k < dim; k++) rest[k] -= anchor[k];
  for (let found = 0; found < dim - 1; found++) {
    const furthest = rests
      .reduce((best, rest) => (squared(rest) > squared(best) ? rest : best))
      .slice();
    const size = squared(furthest);
    if (size <= tolerance ** 2) return found;
    for (const rest of rests) {
      let along = 0;
      for (let k = 0; k < dim; k++) along += rest[k] * furthest[k];
      for (let k = 0; k < dim; k++) rest[k] -= (along / size) * furthest[k];
    }
  }
  return dim - 1;
}
