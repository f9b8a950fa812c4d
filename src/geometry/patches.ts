// The patches of an unevenly sampled plane in 3D, from a triangulation of some of its points.
import { triangulate, type Triangulation } from './delaunay.js';
import { marginPerSpacing } from './margin.js';
import { outlineRims, straightRing } from './outline.js';
import { quantile } from './quantile.js';
import { findRegions, traceRims, type Regions } from './regions.js';
import { perimeter, signedArea, type Ring } from './ring.js';
import type { Rim } from './sides.js';
import { localSpacing } from './spacing.js';
import { mendSplinters } from './splinters.js';

/** A patch in its plane's frame. */
export interface FlatPatch {
  /** The outline, and then the holes. */
  rings: Ring[];
  count: number;
  /** The mean of its points. */
  x: number;
  y: number;
  /** The typical spacing along its rim, and so how well its outline is known. */
  spacing: number;
}

/** Any patch but the largest needs this many points. */
export const FEWEST_POINTS = 8;
/** In typical distances from the middle: a point further out would use up the triangulation's precision. */
const FURTHEST = 2000;
/** Mending thick scan lines can uncover a second, wider pattern of gaps. */
const MOST_MENDS = 2;
/** In spacings: the least width of a long hole, or radius of a round one. */
const NARROWEST_HOLE = 1.3;

function withoutFarPoints(points: Float64Array): Float64Array {
  const count = points.length / 2;
  const [x, y] = [0, 1].map((k) => quantile(count, (i) => points[2 * i + k], 0.5));
  const reach = (i: number): number =>
    Math.abs(points[2 * i] - x) + Math.abs(points[2 * i + 1] - y);
  const limit = FURTHEST * quantile(count, reach, 0.75) || Number.MAX_VALUE;
  for (let i = 0; i < count; i++)
    if (!(reach(i) <= limit)) return points.filter((_, at) => reach(at >> 1) <= limit);
  return points;
}

/** A region's rims, the outer one first, without holes so narrow that the sparser of their banks explains them. */
function rimsOf(
  points: Float64Array,
  { corners }: Triangulation,
  spacing: Float64Array,
  loops: number[][],
): Omit<Rim, 'margin'>[] {
  return loops
    .flatMap((loop) => {
      const ring: number[] = [];
      for (const edge of loop) ring.push(points[2 * corners[edge]], points[2 * corners[edge] + 1]);
      const wide = quantile(loop.length, (i) => spacing[corners[loop[i]]], 0.85);
      const area = signedArea(ring);
      if (area <= 0 && -2 * area <= NARROWEST_HOLE * wide * perimeter(ring)) return [];
      // A stray that was close enough to join the rim has no spacing of its own.
      return [
        { ring, area, hole: area < 0, spacing: loop.map((edge) => spacing[corners[edge]] || wide) },
      ];
    })
    .sort((a, b) => b.area - a.area);
}

/** `sample` is packed in the frame's coordinates, and each of its points stands for `weight` of the plane's. */
export function samplePatches(sample: Float64Array, weight: number, leastGap: number): FlatPatch[] {
  const points = withoutFarPoints(sample);
  if (points.length < 6) return [];
  const mesh = triangulate(points);
  const spacing = localSpacing(points, mesh);
  let regions: Regions,
    rims: number[][][],
    mends = 0;
  do {
    regions = findRegions(points, mesh, spacing, leastGap);
    rims = traceRims(mesh, regions);
  } while (mends++ < MOST_MENDS && mendSplinters(points, mesh, spacing, regions, rims));

  const { sizes, regionAt } = regions;
  const sums = sizes.map(() => ({ count: 0, x: 0, y: 0 }));
  for (let i = 0; i < regionAt.length; i++) {
    const region = regionAt[mesh.vertexOf[i]];
    if (region < 0) continue;
    sums[region].count++;
    sums[region].x += points[2 * i];
    sums[region].y += points[2 * i + 1];
  }
  const margin = marginPerSpacing(points, mesh, regions);
  const fewest = Math.min(FEWEST_POINTS, Math.max(...sizes));
  return rims.flatMap((loops, region) => {
    if (sizes[region] < fewest) return [];
    const kept = rimsOf(points, mesh, spacing, loops);
    if (kept.length === 0) return [];
    // A handful of points with none inside says nothing of a margin: they are taken as the corners.
    const trust = Math.max(
      0,
      Math.min(1, 3 * (1 - kept.reduce((sum, rim) => sum + rim.spacing.length, 0) / sizes[region])),
    );
    const rings = outlineRims(
      kept.map((rim) => ({ ...rim, margin: trust * margin })),
      straightRing,
      (i) => kept[i].ring,
    );
    const { count, x, y } = sums[region];
    const outer = kept[0].spacing;
    const typical = quantile(outer.length, (i) => outer[i], 0.5);
    return [{ rings, count: count * weight, x: x / count, y: y / count, spacing: typical }];
  });
}
