import { fit } from '../index.js';
import { refuseOption } from '../input/check-options.js';
import { describe, isList } from '../input/describe.js';
import type { FitOptions, FitResult, Fitter, FitterOptions } from '../types.js';
import { drawnVertices, geometryOf, pointsOf, type GeometrySource } from './geometry.js';

export interface FitGeometryOptions extends FitOptions, FitterOptions {
  /** From `createFitter` or `createWorkerFitter`, in place of `backend` and `device`. Default: the one-shot `fit`. */
  fitter?: Fitter;
}

/**
 * Fits the drawn vertices of a `THREE.Points` in world space, or those of a `BufferGeometry` in its own space.
 * There is a label for every vertex of the position attribute.
 */
export async function fitGeometry(
  source: GeometrySource,
  options: FitGeometryOptions = {},
): Promise<FitResult> {
  if (describe(options) !== 'an object')
    refuseOption(`The options must be an object, not ${describe(options)}`);
  const { fitter = { fit }, subset, ...rest } = options;
  if (typeof fitter?.fit !== 'function')
    refuseOption(
      `fitter must come from createFitter or createWorkerFitter, not be ${describe(fitter)}`,
    );
  const points = pointsOf(source);
  return fitter.fit(points, {
    ...rest,
    subset:
      subset === undefined || isList(subset) ? drawnVertices(geometryOf(source), subset) : subset,
  });
}
