import { fit } from '../index.js';
import { refuseOption } from '../input/check-options.js';
import { describe, isList } from '../points/describe.js';
import type { FitOptions, FitResult, Fitter, FitterOptions } from '../types.js';
import { drawnVertices, geometryOf, pointsOf, type GeometrySource } from './geometry.js';
import { isPotreeCloud, type PotreeCloud } from './potree/cloud.js';
import { fitPotree, type PotreeFitResult } from './potree/fit.js';

export interface FitGeometryOptions extends FitOptions, FitterOptions {
  /** From `createFitter` or `createWorkerFitter`, in place of `backend` and `device`. Default: the one-shot `fit`. */
  fitter?: Fitter;
}

export interface PotreeFitOptions extends Omit<FitGeometryOptions, 'subset' | 'labelBuffer'> {
  /** The most points to load, counting every point of a node that `clip` touches. Default: 5,000,000. */
  pointBudget?: number;
}

/** Loads the nodes of a Potree cloud that `clip` needs, wherever the camera is, and fits them in world space. */
export function fitGeometry(
  source: PotreeCloud,
  options?: PotreeFitOptions,
): Promise<PotreeFitResult>;
/**
 * Fits the drawn vertices of a `THREE.Points` in world space, or those of a `BufferGeometry` in its own space.
 * There is a label for every vertex of the position attribute.
 */
export function fitGeometry(
  source: GeometrySource,
  options?: FitGeometryOptions,
): Promise<FitResult<3>>;
export async function fitGeometry(
  source: GeometrySource | PotreeCloud,
  options: FitGeometryOptions = {},
): Promise<FitResult> {
  if (describe(options) !== 'an object')
    refuseOption(`The options must be an object, not ${describe(options)}`);
  const { fitter = { fit }, ...rest } = options;
  if (typeof fitter?.fit !== 'function')
    refuseOption(
      `fitter must come from createFitter or createWorkerFitter, not be ${describe(fitter)}`,
    );
  // With it, a worker's fitter would empty the arrays that the scene draws from.
  Reflect.deleteProperty(rest, 'transfer');
  if (isPotreeCloud(source)) return fitPotree(source, fitter, rest);
  const points = pointsOf(source);
  const { subset } = rest;
  return fitter.fit(points, {
    ...rest,
    subset:
      subset === undefined || isList(subset) ? drawnVertices(geometryOf(source), subset) : subset,
  });
}
