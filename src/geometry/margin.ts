// A ring through the outermost samples lies inside the true edge. This says by how much.
import { triangleArea, type Triangulation } from './delaunay.js';
import type { Regions } from './regions.js';

/** In local spacings, by simulation: on a grid at any angle to the edge, and among uniform random points. */
const [GRID_MARGIN, RANDOM_MARGIN] = [0.25, 0.35];
/** The mean of |a - b| / (a + b) over the areas of neighbouring triangles, among random points. On a grid it is 0. */
const RANDOM_UNEVENNESS = 0.33;
const MOST_PAIRS = 300;

export function marginPerSpacing(
  points: Float64Array,
  mesh: Triangulation,
  { regionOf }: Regions,
): number {
  let unevenness = 0,
    pairs = 0;
  for (let t = 0; t < regionOf.length; t += Math.ceil(regionOf.length / MOST_PAIRS)) {
    const other = (mesh.twins[3 * t + (pairs % 3)] / 3) | 0;
    if (regionOf[t] < 0 || regionOf[other] < 0) continue;
    const a = triangleArea(points, mesh, t),
      b = triangleArea(points, mesh, other);
    unevenness += Math.abs(a - b) / (a + b) || 0;
    pairs++;
  }
  return (
    GRID_MARGIN +
    (RANDOM_MARGIN - GRID_MARGIN) * Math.min(1, unevenness / (pairs || 1) / RANDOM_UNEVENNESS)
  );
}
