// Lays the curve's cells in the cloud's own frame, so that a copy that is turned, moved or reordered gets the same cells.
import { principalAxes } from '../../kernels/bulk.js';
import { curveThrough, skewed, type Curve } from '../../kernels/curve.js';
import { identityAxes } from '../../math/pose.js';
import type { Problem } from '../problem.js';
import { STRAY_REACH } from './constants.js';
import type { Glance } from './glance.js';

/** Points beyond this radius are strays. It is well past all that the glance saw, so that it seldom matters which those were. */
function reachOf({ positions, dim }: Glance): number {
  let most = dim;
  for (let at = 0; at < positions.length; at += dim) {
    let square = 0;
    for (let k = 0; k < dim; k++) square += positions[at + k] ** 2;
    if (square > most && square < STRAY_REACH ** 2) most = square;
  }
  return 2 * Math.sqrt(most);
}

/** The seed moves its cells. */
export async function curveFor(
  { kernels, cloud, random, posed }: Problem,
  glance: Glance,
): Promise<Curve> {
  const reach = reachOf(glance);
  const axes = skewed(
    posed ? identityAxes(cloud.dim) : principalAxes(await kernels.bulk(cloud, reach)),
  );
  const { low, high } = await kernels.extent(cloud, axes, reach);
  const sides = low.map((value, k) => high[k] - value);
  return curveThrough(
    axes,
    low.map((value, k) => value - sides[k] * random.between(0.05, 0.15)),
    high.map((value, k) => value + sides[k] * 0.05),
  );
}
