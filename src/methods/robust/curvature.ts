// Tells facets of a curved surface from flat faces: a facet sags, and its neighbours carry the bend on.
import { SAG_AT, Sum } from '../../kernels/mixture.js';
import { dot } from '../../manifold/vector.js';
import { SAG_EVIDENCE, SAG_SHARE, SHARPEST_TURN, TURN_REACH } from './constants.js';
import type { FrameSums } from './frame-sums.js';
import type { Surface } from './surface.js';

export interface Bend {
  turn: number;
  evidence: number;
}

/** For each surface, the sums of its points' distance times u², uv and v², about its origin. */
export class Sags {
  private readonly totals: Float64Array;

  constructor(
    private readonly dim: number,
    surfaces: number,
  ) {
    this.totals = new Float64Array(3 * surfaces);
  }

  /** `shift` is the pair's pivot in the surface's frame. */
  add(j: number, sums: Float32Array, at: number, shift: Float64Array): void {
    const { dim, totals } = this;
    const from = at + Sum.Moments;
    const [u, v] = [shift[1], dim > 2 ? shift[2] : 0];
    const [d, du, dv] = [sums[from + 1], sums[from + dim + 2], dim > 2 ? sums[from + dim + 4] : 0];
    totals[3 * j] += sums[at + SAG_AT] + u * (2 * du + u * d);
    totals[3 * j + 1] += sums[at + SAG_AT + 1] + u * dv + v * du + u * v * d;
    totals[3 * j + 2] += sums[at + SAG_AT + 2] + v * (2 * dv + v * d);
  }

  /** The angle through which a quadric through the surface's points turns across it, and the chi-squared of that. */
  bend(j: number, frames: FrameSums, { count, breadth }: Surface): Bend {
    const { dim, totals } = this;
    const sums = frames.sumsOf(j);
    const mean = (k: number): number => sums[k] / sums[0];
    const [d, dd, uu] = [mean(1), mean(dim + 1), mean(dim + 3)];
    const [uv, vv] = dim > 2 ? [mean(dim + 5), mean(dim + 6)] : [0, 1];
    const [p, q, r] = [uu, uv, dim > 2 ? vv : 0].map(
      (square, k) => totals[3 * j + k] / sums[0] - d * square,
    );
    // The trace of (C⁻¹T)², for the covariance C of u and v and their products' covariance T with the distance.
    const squares =
      (vv * p - uv * q) ** 2 + (uu * r - uv * q) ** 2 + 2 * (vv * q - uv * r) * (uu * q - uv * p);
    const explained = squares / (uu * vv - uv * uv) ** 2;
    const share = explained / (dd - d * d);
    // A parabola whose root mean square about its chord is m, on an even strip of deviation σ, turns by 7.8 m / σ.
    return {
      turn: share > SAG_SHARE ? (7.8 * Math.sqrt(explained)) / breadth : 0,
      evidence: share * count,
    };
  }
}

export function findFacets(surfaces: Surface[], bends: Bend[], touching: Surface[][]): boolean[] {
  const angle = (a: Surface, b: Surface): number =>
    Math.acos(Math.min(1, Math.abs(dot(a.normal, b.normal))));
  const bendsInto = (a: Surface, b: Surface): boolean =>
    angle(a, b) < Math.min(SHARPEST_TURN, TURN_REACH * bends[a.index].turn);
  // With neighbours on two sides that carry it on, a faint sag will do.
  const sagging = surfaces.map((surface, j) => {
    const sides = touching[j].filter(
      (other) => other.count > surface.count / 5 && bendsInto(surface, other),
    ).length;
    return bends[j].evidence * Math.min(2, sides) ** 2 > SAG_EVIDENCE;
  });
  // A small facet may be too narrow to show its own sag.
  return surfaces.map(
    (surface, j) =>
      sagging[j] ||
      touching[j].some(
        (other) => sagging[other.index] && surface.count < other.count && bendsInto(other, surface),
      ),
  );
}
