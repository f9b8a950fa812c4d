// One record for each patch of a 3D result.
import { HyperplanesError } from '../errors.js';
import { norm } from '../manifold/vector.js';
import type { FitResult } from '../types.js';
import { Gauge, type Setting } from './orientation.js';

/** Areas and lengths are true, in the unit of x and y. Heights are the data's own numbers along up. */
export interface FaceRecord {
  /** Indices into `hyperplanes`, and into that plane's `patches`. */
  plane: number;
  patch: number;
  count: number;
  area: number;
  /** The area as seen from above. */
  planArea: number;
  slope: number;
  dipDirection: number;
  /** Of the outline and the holes. */
  perimeter: number;
  /** Of the patch's centroid, and of its lowest and highest corner. */
  height: number;
  minHeight: number;
  maxHeight: number;
  curved: boolean;
}

/** What the measures of faces are taken from. */
export type Planes3D = Setting & Pick<FitResult, 'dim' | 'hyperplanes'>;

export function check3D(result: Planes3D, caller: string): void {
  if (!Array.isArray(result?.hyperplanes) || result.dim !== 3)
    throw new HyperplanesError('invalid-option', `${caller} needs the result of a 3D fit first.`);
}

/** In the order of the planes and their patches. */
export function listFaces(result: Planes3D): FaceRecord[] {
  check3D(result, 'listFaces');
  const gauge = new Gauge(result);
  return result.hyperplanes.flatMap(({ normal, patches = [], curved = false }, plane) =>
    patches.map(({ outline, holes, area, count, centroid }, patch) => {
      let perimeter = 0;
      for (const ring of [outline, ...holes])
        ring.forEach(
          (vertex, i) => (perimeter += norm(gauge.step(vertex, ring[(i + 1) % ring.length]))),
        );
      const heights = outline.map((vertex) => gauge.height(vertex)).sort((a, b) => a - b);
      return {
        plane,
        patch,
        count,
        area,
        planArea: area * Math.abs(gauge.normal(normal)[2]),
        ...gauge.attitude(normal),
        perimeter,
        height: gauge.height(centroid),
        minHeight: heights[0],
        maxHeight: heights[heights.length - 1],
        curved,
      };
    }),
  );
}
