// When two planes are one.
import { addScaled, dot, norm, quadraticForm, scaled } from '../../manifold/vector.js';
import { flattestDirection } from '../../math/inverse-iteration.js';
import { meanSquare, pooled, type Moments } from '../../math/moments.js';

export interface Sheet {
  normal: number[];
  moments: Moments;
  scale: number;
  breadth: number;
  /** See `warpOf`. */
  warp: number;
}

/** How much a common plane may add to each part's variance, as a multiple of it, so that a wall may undulate. */
const UNDULATION = 0.8;
/** Nats a point that two layers gain over one on a single slab of uniform noise. */
const LAYER_GAIN = 0.15;
/**
 * A surface that is visibly warped within its parts is warped more between them, as a ceiling is in a scan with a slight
 * calibration fault. Its parts may differ by this much more for each unit of `warp`, where they meet at a slight angle.
 */
const WARP_SLACK = 200;
const MOST_BEND = (5 * Math.PI) / 180;
const PARALLEL = (15 * Math.PI) / 180;
/** The `separation` of two equal patches that touch. */
const TOUCHING = Math.sqrt(12);
/** Within this `separation`, two patches are neighbours. */
export const NEAR = 5;

/** The distance between two centroids within the plane, in standard deviations of the points along that line. */
export function separation(a: Sheet, b: Sheet): number {
  const gap = addScaled(b.moments.mean, a.moments.mean, -1);
  const along = addScaled(gap, a.normal, -dot(gap, a.normal));
  const length = norm(along);
  if (!(length > 0)) return 0;
  const direction = scaled(along, 1 / length);
  const spread = (sheet: Sheet): number =>
    Math.sqrt(Math.max(0, quadraticForm(sheet.moments.covariance, direction)));
  return (2 * length) / (spread(a) + spread(b));
}

/** The standard deviation along the normal, with any warp. */
export function thicknessOf({ moments, normal, scale }: Sheet): number {
  return Math.sqrt(Math.max(scale * scale, quadraticForm(moments.covariance, normal)));
}

/** Whether `a` is about parallel to `b` and within `distance` of it. */
export function runsAlong(a: Sheet, b: Sheet, distance: number): boolean {
  return (
    Math.abs(dot(a.normal, b.normal)) > Math.cos(PARALLEL) &&
    meanSquare(a.moments, b.normal, b.moments.mean) < distance * distance
  );
}

/** A quick test that most pairs fail. */
export function roughlyCoplanar(a: Sheet, b: Sheet, slack = 0): boolean {
  const leeway = 5 + Math.sqrt(slack);
  const tilt = Math.min(0.56, leeway * (a.scale / a.breadth + b.scale / b.breadth));
  const cosine = dot(a.normal, b.normal);
  if (!(1 - cosine * cosine <= tilt * tilt + 1e-12)) return false;
  let square = 0,
    offA = 0,
    offB = 0;
  for (let k = 0; k < a.normal.length; k++) {
    const gap = b.moments.mean[k] - a.moments.mean[k];
    square += gap * gap;
    offA += gap * a.normal[k];
    offB += gap * b.normal[k];
  }
  return (
    Math.max(Math.abs(offA), Math.abs(offB)) <=
    leeway * (a.scale + b.scale) + tilt * Math.sqrt(square)
  );
}

/** Below 1, one plane runs through both about as well as their own do. Their noise may differ. */
export function offPlane(a: Sheet, b: Sheet, slack = 0): number {
  if (!roughlyCoplanar(a, b, slack)) return Infinity;
  const precise = ({ moments, scale }: Sheet): Moments => ({
    ...moments,
    weight: moments.weight / (scale * scale),
  });
  const both = pooled(precise(a), precise(b));
  const normal = flattestDirection(both.covariance, a.normal);
  // Far apart, a slight tilt hides a large step, so less is allowed.
  const allowed = (UNDULATION + slack) * Math.min(1, (TOUCHING / separation(a, b)) ** 2);
  let lost = 0;
  for (const { moments, scale, normal: own } of [a, b]) {
    const added =
      (meanSquare(moments, normal, both.mean) - quadraticForm(moments.covariance, own)) /
      (scale * scale);
    // The small term ranks pairs that are all within the allowance.
    lost +=
      (moments.weight / 2) * Math.max(0, Math.log((1 + added) / (1 + allowed))) + 1e-3 * added;
  }
  const half = normal.length / 2;
  return lost / (half + 3 * Math.sqrt(half) + 2);
}

/** In proportion to a sheet's length or area. */
function sizeOf({ moments: { mean, covariance } }: Sheet): number {
  const trace = mean.reduce((sum, _, k) => sum + covariance[k * mean.length + k], 0);
  return mean.length === 2 ? Math.sqrt(trace) : trace;
}

/**
 * Below 1, two planes over the same ground are slices of one slab: they gain no more than chance and its noise's shape give.
 * That is likelier where the slab would have the scene's `usual` noise, and less so where it would have much more.
 */
export function layering(a: Sheet, b: Sheet, usual?: number): number {
  if (!roughlyCoplanar(a, b)) return Infinity;
  const overlap = 1 - (separation(a, b) / TOUCHING) ** 2;
  if (!(overlap > 0)) return Infinity;
  const both = pooled(a.moments, b.moments);
  const normal = flattestDirection(both.covariance, a.normal);
  const variance = Math.max(
    quadraticForm(both.covariance, normal),
    Math.min(a.scale, b.scale) ** 2,
  );
  let gain = -2 * LAYER_GAIN * Math.min(a.moments.weight, b.moments.weight);
  // A point pays for its choice of plane only on the ground that both cover.
  const sizes = [a, b].map(sizeOf);
  const sharing = [a, b].map(
    ({ moments }, k) => (moments.weight * Math.min(sizes[0], sizes[1])) / sizes[k],
  );
  [a, b].forEach(({ moments, scale }, k) => {
    gain +=
      (moments.weight * Math.log(variance / (scale * scale))) / 2 +
      overlap * sharing[k] * Math.log(sharing[k] / (sharing[0] + sharing[1]));
  });
  const prior = usual ? Math.min(2.2, Math.max(0.6, (4 * usual * usual) / variance)) : 1;
  return gain / (prior * overlap * (3 * normal.length + 2 * Math.log(both.weight)));
}

/** Whether two planes meet at a slight angle and with no step. */
function bendsInto(a: Sheet, b: Sheet): boolean {
  const cosine = dot(a.normal, b.normal);
  if (Math.abs(cosine) < Math.cos(MOST_BEND)) return false;
  const gap = addScaled(b.moments.mean, a.moments.mean, -1);
  const [spreadA, spreadB] = [a, b].map(({ moments }) =>
    Math.sqrt(Math.max(quadraticForm(moments.covariance, gap), Number.MIN_VALUE)),
  );
  // Where they meet, on the line between their centroids.
  const share = spreadA / (spreadA + spreadB);
  const step = share * dot(gap, a.normal) + (1 - share) * dot(gap, b.normal) * Math.sign(cosine);
  return Math.abs(step) <= 3 * Math.max(thicknessOf(a), thicknessOf(b));
}

/** Below 1, the two are one plane. */
export function misfit(a: Sheet, b: Sheet, usual?: number): number {
  // A small part has too few points to show a warp.
  const [small, large] = a.moments.weight < b.moments.weight ? [a, b] : [b, a];
  const warp =
    small.moments.weight < large.moments.weight / 10 ? large.warp : Math.min(a.warp, b.warp);
  return Math.min(
    offPlane(a, b, warp > 0 && bendsInto(a, b) ? WARP_SLACK * warp : 0),
    layering(a, b, usual),
  );
}

/** Joins each item, the heaviest first, to the one before it with the least `cost` below 1, until no more join. */
export function agglomerate<Item extends Sheet>(
  items: readonly Item[],
  cost: (a: Item, b: Item) => number,
  join: (a: Item, b: Item) => Item,
): Item[] {
  const waiting = items.toSorted((a, b) => a.moments.weight - b.moments.weight);
  const apart: Item[] = [];
  for (let item = waiting.pop(); item; item = waiting.pop()) {
    let best = -1;
    let least = 1;
    for (let i = 0; i < apart.length; i++) {
      const value = cost(apart[i], item);
      if (value < least) [best, least] = [i, value];
    }
    if (best < 0) apart.push(item);
    else waiting.push(join(apart.splice(best, 1)[0], item));
  }
  return apart;
}
