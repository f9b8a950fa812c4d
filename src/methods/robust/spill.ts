// Under a caller's window, a plane loses the points that lie over half of it away. A merge must not cause that.
import { dot, quadraticForm } from '../../manifold/vector.js';
import { flattestDirection } from '../../math/least-variance.js';
import { pooled } from '../../math/moments.js';
import { LAYER_COSINE, SLICE_GAP, SPILL_SHARE } from './constants.js';
import { areLayers } from './score.js';
import type { Surface } from './surface.js';

/** A Gaussian's share beyond `z` deviations, to within 0.01. */
const tail = (z: number): number => 1 / (1 + Math.exp(1.7 * z));

/** Whether one plane for two surfaces would leave much of either further than `cut` from it. */
export function spills(large: Surface, small: Surface, mingling: number, cut: number): boolean {
  if (cut === Infinity) return false;
  const { mean, covariance } = pooled(large.moments, small.moments);
  const normal = flattestDirection(covariance, large.normal);
  const offsetOf = ({ moments }: Surface): number => dot(normal, moments.mean) - dot(normal, mean);
  const loses = (surface: Surface): boolean => {
    const offset = offsetOf(surface);
    const deviation = Math.sqrt(Math.max(0, quadraticForm(surface.moments.covariance, normal)));
    return tail((cut - offset) / deviation) + tail((cut + offset) / deviation) > SPILL_SHARE;
  };
  // A window that is narrower than the noise leaves a plane's tails over, which are no planes of their own.
  const areSlices =
    areLayers(large, small, mingling) &&
    Math.abs(dot(large.normal, small.normal)) > LAYER_COSINE &&
    Math.abs(offsetOf(large) - offsetOf(small)) < SLICE_GAP * (large.noise + small.noise);
  return !areSlices && (loses(large) || loses(small));
}
