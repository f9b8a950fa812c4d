import type { Moments } from '../math/moments.js';
import { bestNormal } from '../methods/axis.js';
import type { FittedPlane } from '../methods/problem.js';
import type { FitOptions } from '../types.js';

/** The least-squares plane of some points, or `plane` itself where they are too few to turn it. */
export function refitted(plane: FittedPlane, moments: Moments, { axis }: FitOptions): FittedPlane {
  if (!moments.weight) return plane;
  const normal =
    moments.weight < plane.normal.length
      ? plane.normal
      : bestNormal(moments.covariance, plane.normal, axis);
  return { ...plane, normal, origin: moments.mean };
}
