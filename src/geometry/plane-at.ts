import { HyperplanesError } from '../errors.js';
import { addScaled, dot } from '../manifold/vector.js';
import type { FitResult, Hyperplane, Patch, Segment } from '../types.js';
import { nearestPart } from './locate.js';
import { defaultTolerance } from './tolerance.js';

export interface PlaneAtOptions {
  /** The greatest distance from a patch, in the data's units. Default: four times each plane's noise. */
  tolerance?: number;
}

export interface PlaneHit {
  /** The plane's index in `hyperplanes`, and so its label. */
  index: number;
  plane: Hyperplane;
  /** From the point to the patch or segment; above 3D, to the hyperplane. */
  distance: number;
  /** 3D: the patch under the point. */
  patch?: Patch;
  /** 3D: that patch's true area. `plane.area` counts all the plane's patches. */
  area?: number;
  /** 3D: as in `plane`. */
  slope?: number;
  dipDirection?: number;
  /** 2D: the segment under the point. */
  segment?: Segment;
}

/** The plane under a point: the one with the nearest patch or segment, or undefined if none is within the tolerance. */
export function planeAt(
  result: Pick<FitResult, 'dim' | 'hyperplanes'>,
  point: ArrayLike<number>,
  { tolerance }: PlaneAtOptions = {},
): PlaneHit | undefined {
  if (!Array.isArray(result?.hyperplanes))
    throw new HyperplanesError('invalid-option', 'planeAt needs the result of a fit first.');
  if (point?.length !== result.dim || !Array.from(point).every(Number.isFinite)) {
    throw new HyperplanesError(
      'invalid-points',
      `planeAt needs a point as an array of ${result.dim} finite numbers.`,
    );
  }
  if (tolerance !== undefined && !(typeof tolerance === 'number' && tolerance >= 0)) {
    throw new HyperplanesError(
      'invalid-option',
      `tolerance must be a number of at least 0, not ${tolerance}.`,
    );
  }
  let hit: PlaneHit | undefined;
  result.hyperplanes.forEach((plane, index) => {
    const limit = tolerance ?? defaultTolerance(plane);
    const height = Math.abs(dot(plane.normal, addScaled(point, plane.centroid, -1)));
    if (height > limit) return;
    const part = nearestPart(plane)(point);
    const distance = Math.hypot(height, part.outside);
    if (distance > limit || distance >= (hit?.distance ?? Infinity)) return;
    const patch = plane.patches?.[part.index],
      segment = plane.segments?.[part.index];
    hit = { index, plane, distance };
    if (patch)
      Object.assign(hit, {
        patch,
        area: patch.area,
        slope: plane.slope,
        dipDirection: plane.dipDirection,
      });
    if (segment) hit.segment = segment;
  });
  return hit;
}
