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

/** Floods the triangles. Its loops are methods, as V8 would compile closures anew for each scan. */
class Flood {
  readonly regionOf: Int32Array;
  private readonly stack: Int32Array;
  private readonly bySeed: Uint8Array;
  private top = 0;

  constructor(
    private readonly points: Float64Array,
    private readonly mesh: Triangulation,
    private readonly spacing: Float64Array,
    private readonly leastGap: number,
  ) {
    this.regionOf = new Int32Array(mesh.corners.length / 3).fill(UNSEEN);
    this.stack = new Int32Array(this.regionOf.length);
    this.bySeed = new Uint8Array(spacing.length + 3);
  }

  carveVoids(): void {
    const { corners } = this.mesh;
    for (let t = 0; t < this.regionOf.length; t++) {
      const a = corners[3 * t],
        b = corners[3 * t + 1],
        c = corners[3 * t + 2];
      if (this.isSolid(a, b, c)) continue;
      this.bySeed[a] = this.bySeed[b] = this.bySeed[c] = 1;
      this.add(t, VOID);
    }
    this.spread(VOID);
  }

  /** Returns how many there are. */
  nameRegions(): number {
    let count = 0;
    for (let t = 0; t < this.regionOf.length; t++) {
      if (this.regionOf[t] !== UNSEEN) continue;
      this.add(t, count);
      this.spread(count++);
    }
    return count;
  }

  private add(triangle: number, region: number): void {
    this.regionOf[triangle] = region;
    this.stack[this.top++] = triangle;
  }

  private spread(region: number): void {
    const { corners, twins } = this.mesh;
    while (this.top > 0) {
      const first = 3 * this.stack[--this.top];
      for (let edge = first; edge < first + 3; edge++) {
        const beyond = (twins[edge] / 3) | 0;
        if (twins[edge] < 0 || this.regionOf[beyond] !== UNSEEN) continue;
        if (
          region !== VOID ||
          (this.isOpen(corners[edge], corners[next(edge)]) && !this.isNeck(twins[edge]))
        )
          this.add(beyond, region);
      }
    }
  }

  private square(a: number, b: number): number {
    const { points } = this;
    const dx = points[2 * a] - points[2 * b],
      dy = points[2 * a + 1] - points[2 * b + 1];
    return dx * dx + dy * dy;
  }

  private isSolid(a: number, b: number, c: number): boolean {
    const { spacing } = this;
    if (Math.max(a, b, c) >= spacing.length) return false;
    const widest = Math.max(spacing[a], spacing[b], spacing[c]);
    const limit = widest > 0 ? Math.max(VOID_EDGE * widest, this.leastGap) ** 2 : 0;
    return this.square(a, b) <= limit && this.square(b, c) <= limit && this.square(c, a) <= limit;
  }

  private isOpen(a: number, b: number): boolean {
    const p = this.spacing[a],
      q = this.spacing[b];
    const least = p + q > 0 ? this.leastGap * this.leastGap : 0;
    return this.square(a, b) > Math.max(OPEN_EDGE * OPEN_EDGE * (p * q || p * p + q * q), least);
  }

  /** A strip one triangle wide has long edges by chance. It is cut only where the gap goes right across. */
  private isNeck(edge: number): boolean {
    const { corners } = this.mesh;
    const apex = corners[next(next(edge))];
    return (
      this.bySeed[apex] === 1 &&
      !this.isOpen(corners[edge], apex) &&
      !this.isOpen(corners[next(edge)], apex)
    );
  }
}

/** No edge shorter than `leastGap` is in a void, unless it joins two strays. */
export function findRegions(
  points: Float64Array,
  mesh: Triangulation,
  spacing: Float64Array,
  leastGap: number,
): Regions {
  const { corners } = mesh;
  const flood = new Flood(points, mesh, spacing, leastGap);
  flood.carveVoids();
  const count = flood.nameRegions();
  const { regionOf } = flood;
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
