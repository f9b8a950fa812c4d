import { norm } from '../manifold/vector.js';
import type { Hyperplane } from '../types.js';

const NOISE_DEVIATIONS = 4;

/** How far a point may be from a plane and still lie on it. */
export function defaultTolerance({ noise, rms, area, segments, centroid }: Hyperplane): number {
  // A noise-free plane must still hold a point that was picked in f32, or rounded in f64 far from the origin.
  const size = segments?.[0]?.length ?? Math.sqrt(area ?? 0);
  return Math.max(NOISE_DEVIATIONS * Math.max(noise, rms), 1e-5 * size, 1e-12 * norm(centroid));
}
