// Lays the curve's cells in the cloud's own frame, so that a copy that is turned, moved or reordered gets the same cells.
import { principalAxes } from '../../kernels/bulk.js';
import { curveThrough, skewed, type Curve } from '../../kernels/curve.js';
import { identityAxes } from '../../math/pose.js';
import type { Problem } from '../problem.js';
import { reachOf } from './compiled.js';
import type { Glance } from './glance.js';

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
