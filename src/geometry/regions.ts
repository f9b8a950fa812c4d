// Carves the voids out of a triangulation and traces what is left.
import { next, type Triangulation } from './delaunay.js';

/** In local spacings: an edge this long lies in a void, which chance all but never opens among random points. */
export const VOID_EDGE = 4.2;
/** A void spreads across edges this long, and so reaches into its corners. */
const OPEN_EDGE = 2.5;
const [VOID, UNSEEN] = [-1, -2];

export interface Regions {
  /** For each triangle, its connected region, or -1. */
  regionOf: Int32Array;
  /** For each vertex, a region that it touches, or -1. */
  regionAt: Int32Array;
  /** For each region, how many vertices it has in `regionAt`. */
  sizes: number[];
}

/** No edge shorter than `leastGap` is in a void, unless it joins two strays. */
export function findRegions(
  points: Float64Array,
  { corners, twins }: Triangulation,
  spacing: Float64Array,
  leastGap: number,
): Regions {
  const regionOf = new Int32Array(corners.length / 3).fill(UNSEEN);
  const stack = new Int32Array(regionOf.length);
  const square = (a: number, b: number): number => {
    const dx = points[2 * a] - points[2 * b],
      dy = points[2 * a + 1] - points[2 * b + 1];
    return dx * dx + dy * dy;
  };
  const isOpen = (a: number, b: number): boolean => {
    const p = spacing[a],
      q = spacing[b];
    return (
      square(a, b) >
      Math.max(
        OPEN_EDGE * OPEN_EDGE * (p * q || p * p + q * q),
        p + q > 0 ? leastGap * leastGap : 0,
      )
    );
  };
  const bySeed = new Uint8Array(spacing.length + 3);
  // A strip one triangle wide has long edges by chance. It is cut only where the gap goes right across.
  const isNeck = (edge: number): boolean => {
    const apex = corners[next(next(edge))];
    return bySeed[apex] === 1 && !isOpen(corners[edge], apex) && !isOpen(corners[next(edge)], apex);
  };
  const flood = (top: number, region: number): void => {
    while (top > 0) {
      const first = 3 * stack[--top];
      for (let edge = first; edge < first + 3; edge++) {
        const beyond = (twins[edge] / 3) | 0;
        if (twins[edge] < 0 || regionOf[beyond] !== UNSEEN) continue;
        if (region === VOID && (!isOpen(corners[edge], corners[next(edge)]) || isNeck(twins[edge])))
          continue;
        regionOf[beyond] = region;
        stack[top++] = beyond;
      }
    }
  };
  let seeds = 0;
  for (let t = 0; t < regionOf.length; t++) {
    const a = corners[3 * t],
      b = corners[3 * t + 1],
      c = corners[3 * t + 2];
    if (Math.max(a, b, c) < spacing.length) {
      const widest = Math.max(spacing[a], spacing[b], spacing[c]);
      const limit = widest > 0 ? Math.max(VOID_EDGE * widest, leastGap) ** 2 : 0;
      if (square(a, b) <= limit && square(b, c) <= limit && square(c, a) <= limit) continue;
    }
    regionOf[t] = VOID;
    bySeed[a] = bySeed[b] = bySeed[c] = 1;
    stack[seeds++] = t;
  }
  flood(seeds, VOID);
  let count = 0;
  for (let t = 0; t < regionOf.length; t++) {
    if (regionOf[t] !== UNSEEN) continue;
    stack[0] = t;
    regionOf[t] = count;
    flood(1, count++);
  }
  const regionAt = new Int32Array(spacing.length).fill(VOID);
  const sizes = new Array<number>(count).fill(0);
  for (let edge = 0; edge < corners.length; edge++) {
    const region = regionOf[(edge / 3) | 0];
    if (region !== VOID && regionAt[corners[edge]] === VOID) {
      regionAt[corners[edge]] = region;
      sizes[region]++;
    }
  }
  return { regionOf, regionAt, sizes };
}

/** Each region's rims, as loops of half-edges with the region on their left. No loop visits a vertex twice. */
export function traceRims(
  { corners, twins, vertexOf }: Triangulation,
  { regionOf, sizes }: Regions,
): number[][][] {
  const rims = sizes.map((): number[][] => []);
  const seen = new Uint8Array(corners.length);
  const placeOf = new Int32Array(vertexOf.length).fill(-1);
  const facesVoid = (edge: number): boolean => regionOf[(twins[edge] / 3) | 0] === VOID;
  for (let start = 0; start < corners.length; start++) {
    const region = regionOf[(start / 3) | 0];
    if (region === VOID || seen[start] || !facesVoid(start)) continue;
    const path: number[] = [];
    for (let edge = start; !seen[edge];) {
      seen[edge] = 1;
      placeOf[corners[edge]] = path.push(edge) - 1;
      edge = next(edge);
      if (placeOf[corners[edge]] >= 0) {
        const loop = path.splice(placeOf[corners[edge]]);
        for (const passed of loop) placeOf[corners[passed]] = -1;
        rims[region].push(loop);
      }
      while (!facesVoid(edge)) edge = next(twins[edge]);
    }
  }
  return rims;
}
