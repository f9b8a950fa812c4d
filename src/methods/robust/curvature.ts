// Tells facets of a curved surface from flat faces: a facet sags, either sharply or with a neighbour that carries the bend on.
import { SAG_AT, Sum } from '../../kernels/mixture.js';
import { addScaled, dot } from '../../manifold/vector.js';
import type { Dim } from '../../portable.js';
import {
  FACET_SIZES,
  LEAST_TURN,
  LIKE_SIZE,
  LONE_TURN,
  SAG_EVIDENCE,
  SAG_SHARE,
  SHARPEST_TURN,
  TURN_REACH,
} from './constants.js';
import type { FrameSums } from './frame-sums.js';
import type { Surface } from './surface.js';

/** For x even over a strip of deviation 1: the variance of x², and the turn of a parabola that lies 1 off its plane. */
const STRIP_KURTOSIS = 0.8;
const STRIP_TURN = 2 * Math.sqrt(12 / STRIP_KURTOSIS);

/** A quadric through a surface's points. */
export interface Sag {
  /** The angle through which it turns across the surface. */
  turn: number;
  /** The share of their distances' variance that it explains. */
  share: number;
}

/** For each surface, the sums of its points' distance times u², uv and v², about its origin. */
export class Sags {
  private readonly totals: Float64Array;

  constructor(
    private readonly dim: Dim,
    private readonly frames: FrameSums,
    surfaces: number,
  ) {
    this.totals = new Float64Array(3 * surfaces);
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

  of({ index, breadth }: Surface): Sag {
    const { dim, totals } = this;
    const sums = this.frames.sumsOf(index);
    const mean = (k: number): number => sums[k] / sums[0];
    const [d, dd, uu] = [mean(1), mean(dim + 1), mean(dim + 3)];
    const [uv, vv] = dim > 2 ? [mean(dim + 5), mean(dim + 6)] : [0, 1];
    const [p, q, r] = [uu, uv, dim > 2 ? vv : 0].map(
      (square, k) => totals[3 * index + k] / sums[0] - d * square,
    );
    // The trace of (C⁻¹T)², for the covariance C of u and v and their products' covariance T with the distance.
    const squares =
      (vv * p - uv * q) ** 2 + (uu * r - uv * q) ** 2 + 2 * (vv * q - uv * r) * (uu * q - uv * p);
    const explained = squares / (uu * vv - uv * uv) ** 2 / STRIP_KURTOSIS;
    return { turn: (STRIP_TURN * Math.sqrt(explained)) / breadth, share: explained / (dd - d * d) };
  }
}

/** Whether `b` carries on a bend that turns so far across `a`. Their planes must cross between them, which they do not at a step. */
function carriesOn(a: Surface, b: Surface, turn: number): boolean {
  const gap = addScaled(b.moments.mean, a.moments.mean, -1);
  const cosine = dot(a.normal, b.normal);
  return (
    dot(a.normal, gap) * cosine * dot(b.normal, gap) < 0 &&
    Math.acos(Math.min(1, Math.abs(cosine))) < Math.min(SHARPEST_TURN, TURN_REACH * turn)
  );
}

export function findFacets(surfaces: Surface[], touching: Surface[][], sags: Sags): boolean[] {
  const isFacet = surfaces.map(() => false);
  const bends = surfaces.map((surface) => sags.of(surface));
  const evidenceOf = ({ index, count }: Surface): number => bends[index].share * count;
  for (const surface of surfaces) {
    const { turn, share } = bends[surface.index];
    if (!(turn > LEAST_TURN && share > SAG_SHARE)) continue;
    const onward = touching[surface.index].filter((other) => carriesOn(surface, other, turn));
    const alike = onward.filter(({ count }) => count > LIKE_SIZE * surface.count);
    // Facets that are each too small to prove a bend may prove it together.
    const evidence = alike.reduce((sum, other) => sum + evidenceOf(other), evidenceOf(surface));
    // A share above 1 comes of a few far points, and not of a sag.
    const isShown = alike.length > 0 || (turn > LONE_TURN && share < 1);
    if (!(isShown && evidence > SAG_EVIDENCE)) continue;
    isFacet[surface.index] = true;
    // A facet may be too narrow to show its own sag, or lie where the bend reverses. A much larger surface is a face.
    for (const { index, count } of onward) isFacet[index] ||= count < FACET_SIZES * surface.count;
  }
  return isFacet;
}
