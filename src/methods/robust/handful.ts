// A handful of points, as from a touch probe, is too few for a histogram.
import { symmetricEigen } from '../../math/eigen.js';
import { momentsOf } from '../../math/moments.js';
import type { Problem, Solution } from '../problem.js';
import { HANDFUL_CHANCE, HANDFUL_PER_DIM } from './constants.js';
import type { Glance } from './glance.js';

/** One plane through all the points, where they are few and far flatter than chance would leave them. */
export async function fitHandful(
  { kernels, cloud, options }: Problem,
  { dim, count, positions }: Glance,
): Promise<Solution | undefined> {
  if (cloud.count > HANDFUL_PER_DIM * dim || (options.planeCount ?? 1) > 1) return undefined;
  const { mean, covariance } = momentsOf(positions, dim);
  const { values, vectors } = symmetricEigen(covariance, dim);
  const thinness = Math.sqrt(Math.max(0, values[0]) / values[1]);
  if (count > dim && !(thinness < 0.1 && thinness ** (count - dim) < HANDFUL_CHANCE))
    return undefined;
  const planes = [{ normal: vectors[0], origin: mean, curved: false }];
  return {
    planes,
    ...(await kernels.assignNearest(cloud, planes, (options.window ?? Infinity) / 2)),
  };
}
