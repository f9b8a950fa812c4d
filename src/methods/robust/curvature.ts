// Tells facets of a curved surface from flat faces: a facet sags, and a neighbour carries the bend on.
import { SAG_AT, Sum } from '../../kernels/mixture.js';
import { addScaled, dot } from '../../manifold/vector.js';
import { BOW_ANGLE, LIKE_SIZE, SAG_EVIDENCE, SAG_SHARE } from './constants.js';
import type { FrameSums } from './frame-sums.js';
import type { Listed } from './pairs.js';
import type { Surface } from './surface.js';

/** The variance of x², for x even over a strip, in units of its own variance squared. */
const STRIP_KURTOSIS = 0.8;

/** A parabola through a surface's points, along one direction. */
interface Sag {
  /** Positive where it bends towards the normal. */
  curvature: number;
  /** The deviation of the points along that direction. */
  extent: number;
  /** The share of their distances' variance that it explains. */
  share: number;
}

/** For each surface, the sums of its points' distance times u², uv and v², about its origin. */
export class Sags {
  private readonly totals: Float64Array;

  constructor(
    private readonly dim: number,
    private readonly frames: FrameSums,
    private readonly listed: Listed[],
  ) {
    this.totals = new Float64Array(3 * listed.length);
  }

  /** Adds the pair whose sums start at `at`, after `frames.locate`. */
  add(j: number, sums: Float32Array, at: number): void {
    const { dim, totals } = this;
    const { shift } = this.frames;
    const from = at + Sum.Moments;
    const u = shift[1];
    const v = dim > 2 ? shift[2] : 0;
    const d = sums[from + 1];
    const du = sums[from + dim + 2];
    const dv = dim > 2 ? sums[from + dim + 4] : 0;
    totals[3 * j] += sums[at + SAG_AT] + u * (2 * du + u * d);
    totals[3 * j + 1] += sums[at + SAG_AT + 1] + u * dv + v * du + u * v * d;
    totals[3 * j + 2] += sums[at + SAG_AT + 2] + v * (2 * dv + v * d);
  }

  /** Surface j's sag in the direction of a place. */
  towards(j: number, place: number[]): Sag {
    const { dim, totals, frames } = this;
    frames.locate(this.listed[j], place, 0);
    const length = Math.hypot(frames.shift[1], dim > 2 ? frames.shift[2] : 0);
    const [u, v] = [frames.shift[1] / length, dim > 2 ? frames.shift[2] / length : 0];
    const sums = frames.sumsOf(j);
    const along = (uu: number, uv = 0, vv = 0): number =>
      (uu * u * u + 2 * uv * u * v + vv * v * v) / sums[0];
    const square = along(sums[dim + 3], sums[dim + 5], sums[dim + 6]);
    const mean = sums[1] / sums[0];
    const covariance = along(totals[3 * j], totals[3 * j + 1], totals[3 * j + 2]) - mean * square;
    const slope = covariance / (STRIP_KURTOSIS * square * square);
    return {
      curvature: 2 * slope,
      extent: Math.sqrt(square),
      share: (slope * covariance) / (sums[dim + 1] / sums[0] - mean * mean),
    };
  }
}

/** Whether `a` sags by more than a bow, and turns by at least half of its angle with `b`. */
function bendsInto(a: Surface, b: Surface, sags: Sags): boolean {
  const gap = addScaled(b.moments.mean, a.moments.mean, -1);
  const cosine = dot(a.normal, b.normal);
  const rise = dot(a.normal, gap);
  // The planes must cross between the two, which they do not at a step.
  if (rise * Math.sign(cosine) * dot(b.normal, gap) >= 0) return false;
  const { curvature, extent, share } = sags.towards(a.index, b.moments.mean);
  const turn = Math.sign(rise) * curvature * Math.sqrt(12) * extent;
  return (
    share > SAG_SHARE &&
    share * a.count > SAG_EVIDENCE &&
    turn > Math.max(BOW_ANGLE, Math.acos(Math.min(1, Math.abs(cosine))) / 2)
  );
}

export function findFacets(surfaces: Surface[], touching: Surface[][], sags: Sags): boolean[] {
  const isFacet = surfaces.map(() => false);
  for (const surface of surfaces) {
    const onward = touching[surface.index].filter((other) => bendsInto(surface, other, sags));
    if (!onward.some(({ count }) => count > LIKE_SIZE * surface.count)) continue;
    isFacet[surface.index] = true;
    // A smaller facet may be too narrow to show its own sag.
    for (const { index, count } of onward) isFacet[index] ||= count < surface.count;
  }
  return isFacet;
}
