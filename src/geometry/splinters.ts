// Thick scan lines and near repeats of a point look like many tiny surfaces. Their true spacing is the gap between them.
import { triangleArea, type Triangulation } from './delaunay.js';
import { quantile } from './quantile.js';
import { VOID_EDGE, type Regions } from './regions.js';
import { FEWEST_CELLS } from './unproven.js';

/** A region with more than this share of its vertices on the rim is a splinter. */
const SPLINTER_RIM = 0.42;
/** A plane is shattered if it has this many splinters, and they hold this share of its vertices. */
const [SHATTERED_COUNT, SHATTERED_SHARE] = [10, 0.15];
/** In a shattered plane, a region with under this share of the vertices is only a few splinters stuck together. */
const SMALL_SHARE = 0.05;
/** The most that a long gap between splinters may be of a short one. */
const EVEN_GAPS = 3.5;

/** Widens the spacing where a plane has shattered, and says whether it had. */
export function mendSplinters(
  points: Float64Array,
  mesh: Triangulation,
  spacing: Float64Array,
  regions: Regions,
  rims: number[][][],
): boolean {
  const { corners, vertexOf } = mesh;
  const { regionOf, regionAt, sizes } = regions;
  if (sizes.length < SHATTERED_COUNT) return false;
  const total = (some: number[]): number => some.reduce((sum, size) => sum + size, 0);
  const vertices = total(sizes);
  const isSplinter = rims.map(
    (loops, region) => total(loops.map(({ length }) => length)) > SPLINTER_RIM * sizes[region],
  );
  const splinters = sizes.filter((_, region) => isSplinter[region]);
  if (splinters.length < SHATTERED_COUNT || total(splinters) < SHATTERED_SHARE * vertices)
    return false;
  const isLoose = (vertex: number): boolean => {
    const region = regionAt[vertex];
    return (
      vertexOf[vertex] === vertex &&
      (region < 0 || isSplinter[region] || sizes[region] < SMALL_SHARE * vertices)
    );
  };
  const gaps: number[] = [],
    areas: number[] = [];
  const length = (a: number, b: number): number =>
    Math.sqrt((points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2);
  for (let t = 0; t < regionOf.length; t++) {
    const a = corners[3 * t],
      b = corners[3 * t + 1],
      c = corners[3 * t + 2];
    if (regionOf[t] >= 0 || Math.max(a, b, c) >= spacing.length || !isLoose(a)) continue;
    const gap = Math.max(length(a, b), length(b, c), length(c, a));
    // Shorter ones are only the ragged rim of one splinter.
    if (gap <= VOID_EDGE * Math.min(...[a, b, c].map((vertex) => spacing[vertex] || Infinity)))
      continue;
    gaps.push(gap);
    areas.push(triangleArea(points, mesh, t));
  }
  if (gaps.length === 0) return false;
  const [short, gap, long] = [0.35, 0.65, 0.9].map((share) =>
    quantile(gaps.length, (i) => gaps[i], share),
  );
  // Splinters at gaps of all sizes are real scraps, such as where other surfaces cross the plane. So are too few for a pattern.
  if (!(long < EVEN_GAPS * short)) return false;
  if (total(areas.map((area, i) => area / Math.max(gap, gaps[i]) ** 2)) < FEWEST_CELLS)
    return false;
  for (let vertex = 0; vertex < spacing.length; vertex++)
    if (isLoose(vertex)) spacing[vertex] = Math.max(spacing[vertex], gap);
  return true;
}
