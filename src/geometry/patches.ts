// The connected parts of a plane in 3D, from a sample of its points.
import type { Patch } from '../types.js';
import { triangulate, type Mesh } from './delaunay.js';
import type { Frame } from './frame.js';
import { outlineRims } from './outline.js';
import { quantile } from './quantile.js';
import { findRegions, traceRims, triangleArea, type Regions } from './regions.js';
import { signedArea, type Ring } from './ring.js';
import type { Rim } from './sides.js';
import { localSpacing } from './spacing.js';

/** Any patch but the largest needs this many distinct points in the sample. */
const FEWEST_POINTS = 8;
/** In noise deviations: the least spacing, since a narrower gap would be blurred away. */
const LEAST_SPACING = 1.5;
/** In typical distances from the middle: a point further out would use up the triangulation's precision. */
const FURTHEST = 2000;
/** Measured on uniform random points: the margin beyond a rim's edge, in areas of the triangle behind it. On a grid it is 1. */
const RANDOM_MARGIN = 1.5;
/** The standard deviation over the mean of those triangles' areas, for random points. */
const RANDOM_VARIATION = 0.8;

interface Tally {
  vertices: number;
  points: number;
  x: number;
  y: number;
}

function withoutFarPoints(points: Float64Array): Float64Array {
  const column = new Float64Array(points.length / 2);
  const [x, y] = [0, 1].map((k) => {
    for (let i = 0; i < column.length; i++) column[i] = points[2 * i + k];
    return quantile(column, 0.5);
  });
  for (let i = 0; i < column.length; i++) column[i] = Math.abs(points[2 * i] - x) + Math.abs(points[2 * i + 1] - y);
  const limit = FURTHEST * quantile(column, 0.9) || Number.MAX_VALUE;
  for (let i = 0; i < column.length; i++) if (!(column[i] <= limit)) return points.filter((_, at) => column[at >> 1] <= limit);
  return points;
}

function tallyRegions(points: Float64Array, { corners, vertexOf }: Mesh, { regionOf, count }: Regions): Tally[] {
  const tallies = Array.from({ length: count }, () => ({ vertices: 0, points: 0, x: 0, y: 0 }));
  const regionAt = new Int32Array(vertexOf.length).fill(-1);
  for (let edge = 0; edge < corners.length; edge++) {
    const region = regionOf[(edge / 3) | 0];
    if (region >= 0 && regionAt[corners[edge]] < 0) regionAt[corners[edge]] = region;
  }
  for (let i = 0; i < vertexOf.length; i++) {
    if (regionAt[vertexOf[i]] < 0) continue;
    const tally = tallies[regionAt[vertexOf[i]]];
    if (vertexOf[i] === i) tally.vertices++;
    tally.points++;
    tally.x += points[2 * i];
    tally.y += points[2 * i + 1];
  }
  return tallies;
}

/** A region's rims, outer one first, with the margins by which the surface reaches past its outermost samples. */
function rimsOf(points: Float64Array, mesh: Mesh, spacing: Float64Array, loops: number[][], vertices: number): Rim[] {
  const behind = loops.map((loop) => loop.map((edge) => triangleArea(points, mesh, edge)));
  let edges = 0, change = 0;
  for (const areas of behind) {
    edges += areas.length;
    // Comparing neighbours, not all with their mean, leaves out a slow change of density.
    areas.forEach((area, i) => {
      const other = areas[(i + 1) % areas.length];
      change += Math.abs(area - other) / (area + other) || 0;
    });
  }
  const randomness = Math.min(1, change / edges / RANDOM_VARIATION);
  // A handful of points with none inside says nothing of a margin: they are taken as the corners.
  const trust = Math.max(0, Math.min(1, 3 * (1 - edges / vertices)));
  const factor = trust * (1 + (RANDOM_MARGIN - 1) * randomness);
  const rims = loops.map((loop, k) => {
    const ring: number[] = [];
    for (const edge of loop) ring.push(points[2 * mesh.corners[edge]], points[2 * mesh.corners[edge] + 1]);
    return { ring, spacing: loop.map((edge) => spacing[mesh.corners[edge]]), margins: behind[k].map((area) => factor * area) };
  });
  for (const rim of rims) {
    const typical = Math.max(...rim.spacing);
    rim.spacing = rim.spacing.map((value, i) => value || rim.spacing.at(i - 1) || typical);
  }
  return rims.sort((a, b) => signedArea(b.ring) - signedArea(a.ring));
}

/** `sample` is packed in the frame's coordinates, and each of its points stands for `weight` of the plane's. Largest first. */
export function findPatches(sample: Float64Array, frame: Frame, weight: number, noise: number): Patch[] {
  const points = withoutFarPoints(sample);
  if (points.length < 6) return [];
  const mesh = triangulate(points);
  const spacing = localSpacing(points, mesh, LEAST_SPACING * noise);
  const regions = findRegions(points, mesh, spacing);
  const tallies = tallyRegions(points, mesh, regions);
  const fewest = tallies.reduce((most, { vertices }) => Math.min(FEWEST_POINTS, Math.max(most, vertices)), 0);
  const lift = (ring: Ring): number[][] => Array.from({ length: ring.length / 2 }, (_, i) => frame.lift(ring[2 * i], ring[2 * i + 1]));
  return traceRims(mesh, regions).flatMap((loops, region) => {
    const tally = tallies[region];
    if (tally.vertices < fewest) return [];
    const rings = outlineRims(rimsOf(points, mesh, spacing, loops, tally.vertices));
    return {
      outline: lift(rings[0]),
      holes: rings.slice(1).map(lift),
      area: rings.reduce((sum, ring) => sum + signedArea(ring), 0),
      count: Math.round(tally.points * weight),
      centroid: frame.lift(tally.x / tally.points, tally.y / tally.points),
    };
  }).filter(({ area }) => area > 0).sort((a, b) => b.area - a.area);
}
