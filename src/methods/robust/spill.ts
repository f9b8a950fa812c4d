// Under a caller's window, a plane loses the points that lie over half of it away. A merge must not cause that.
import { dot, quadraticForm } from '../../manifold/vector.js';
import { flattestDirection } from '../../math/least-variance.js';
import { pooled } from '../../math/moments.js';
import { LAYER_COSINE, SPILL_SHARE, TAIL_REACH } from './constants.js';
import type { Surface } from './surface.js';

/** A Gaussian's share beyond `z` deviations, to within 0.01. */
const tail = (z: number): number => 1 / (1 + Math.exp(1.7 * z));

/** Whether one plane for two surfaces would leave much of either further than `cut` from it. `mingling` is their contact's. */
export function spills(large: Surface, small: Surface, cut: number, mingling = 0): boolean {
  if (cut === Infinity) return false;
  // A window that is narrower than the noise leaves a plane's tails over, which are no planes of their own.
  const isLayer =
    mingling > small.count / 2 && Math.abs(dot(large.normal, small.normal)) > LAYER_COSINE;
  const reach = isLayer ? Math.max(cut, TAIL_REACH * large.noise) : cut;
  const joint = pooled(large.moments, small.moments);
  const normal = flattestDirection(joint.covariance, large.normal);
  return [large, small].some(({ moments: { mean, covariance } }) => {
    const offset = dot(normal, mean) - dot(normal, joint.mean);
    const deviation = Math.sqrt(Math.max(0, quadraticForm(covariance, normal)));
    return tail((reach - offset) / deviation) + tail((reach + offset) / deviation) > SPILL_SHARE;
  });
}
