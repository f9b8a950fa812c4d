// The one score: the length, in nats, of a description of the points (Rissanen, 1978). A plane pays for its parameters and
// its points' distances and labels. A birth, death, merge or split stands where it shortens the description.
import { dimOf, dot, MOST_DIM } from '../../manifold/vector.js';
import { extents, leastVariance } from '../../math/least-variance.js';
import { meanSquare } from '../../math/moments.js';
import {
  ALLOWANCE_POINTS,
  GROWTH_DESIGN,
  LAYER_COSINE,
  LAYER_COST,
  LAYER_FLOOR,
  LAYER_POINTS,
  ONE_SIDED,
  COVER,
  POINT_TOLL,
  ROUGH_SIDEBAND,
  LAYER_REWARD,
  BEND_DESIGN,
  BOW_ANGLE,
  BOW_DESIGN,
  BULK_COST,
  CORRELATED_POINTS,
  DETACHED_COST,
  DETACHED_FLOOR,
  DETACHED_REWARD,
  FOLD,
  GRAIN_STEP,
  LIKE_GRAIN,
  LEAST_FLATNESS,
  PLANE_COST,
  ROUGH,
  ROUGHEST,
  SCAN_DOUBT,
  SIZE_REWARD,
  SLAB_THICKNESS,
  STEP,
  THICKNESS_FLOOR,
  THICKNESS_LIMIT,
  TOLL_CLUTTER,
  UNRESOLVED_GAP,
  UNRESOLVED_REWARD,
  VOLUME_FACE,
  WHITE,
  WHITE_REWARD,
} from './constants.js';
import type { Sensor } from './sensor.js';
import type { Surface, Terms } from './surface.js';

/** Saying which of two planes each point is on. */
export function labelCost(a: number, b: number): number {
  return a > 0 && b > 0 ? a * Math.log(1 + b / a) + b * Math.log(1 + a / b) : 0;
}

/** The share of a variance, given in units of the noise's, that is smooth: the residuals' intraclass correlation. */
const correlation = (thickness: number): number => Math.max(0, 1 - WHITE / thickness);

const MOST_BULK = LEAST_FLATNESS ** -2;

/** What a point pays for its plane's thickness. It rises ever faster, or rolling ground would creep into one slab. */
const slabCost = (thickness: number): number =>
  thickness * (1 / THICKNESS_LIMIT + thickness * (1 / SLAB_THICKNESS ** 2));

function measureTerms({ thickness, count, moments: { weight }, breadth, length }: Surface): Terms {
  const precision = weight / Math.max(1, thickness);
  return {
    sharpness: Math.sqrt(precision / count),
    parameter: Math.log(1 + length * Math.sqrt(precision)),
    countLogs: count * Math.log(count),
    thicknessLogs: count * Math.log(thickness + THICKNESS_FLOOR),
    slab: count * slabCost(thickness),
    // Its variance over that along its narrowest direction.
    bulk: count * Math.min(MOST_BULK, (thickness * count) / (weight * breadth * breadth)),
  };
}

const termsOf = (surface: Surface): Terms => (surface.terms ??= measureTerms(surface));

/** Stating a plane: its free parameters, each to the precision that its points give. */
const parameterCost = (surface: Surface, free = dimOf(surface.normal)): number =>
  PLANE_COST + free * termsOf(surface).parameter;

/** Two passes over one surface are each thinner than the cloud's noise, which holds their offset too. That is no merit. */
const thicknessLogs = (surface: Surface, floor: number, layered: number): number =>
  floor === THICKNESS_FLOOR && layered === 0
    ? termsOf(surface).thicknessLogs
    : surface.count * Math.log(Math.max(layered, surface.thickness) + floor);

/** Writes the covariance of two surfaces' points about one plane's middle, or else each about its own. */
export function pool(a: Surface, b: Surface, covariance: Float64Array, parallel = false): void {
  const dim = dimOf(a.normal);
  const share = b.moments.weight / (a.moments.weight + b.moments.weight);
  const { mean: p, covariance: first } = a.moments;
  const { mean: q, covariance: second } = b.moments;
  for (let row = 0; row < dim; row++) {
    const gap = parallel ? 0 : share * (1 - share) * (p[row] - q[row]);
    for (let k = row; k < dim; k++) {
      const at = row * dim + k;
      const value = first[at] + share * (second[at] - first[at]) + gap * (p[k] - q[k]);
      covariance[at] = covariance[k * dim + row] = value;
    }
  }
}

/** The thickness of two surfaces' points, where they have this variance together. */
const jointThickness = (a: Surface, b: Surface, variance: number): number =>
  variance *
  ((a.moments.weight + b.moments.weight) / Math.max(1, a.count + b.count - dimOf(a.normal)));

const thickeningOf = (a: Surface, b: Surface, joint: number): number =>
  (a.count + b.count) * slabCost(joint) - termsOf(a).slab - termsOf(b).slab;

/** What the points' distances cost more than under their own planes, once they are pooled. `variance` is the least of `covariance`. */
function misfitCost(
  a: Surface,
  b: Surface,
  covariance: Float64Array,
  variance: number,
  floor: number,
  layered = 0,
): number {
  const dim = dimOf(a.normal);
  const count = a.count + b.count;
  const [own, other] = [termsOf(a), termsOf(b)];
  const joint = jointThickness(a, b, variance);
  const apart = (a.count * a.thickness + b.count * b.thickness) / count;
  // Two priors keep a plane thin: beside the noise, and beside its own breadth.
  const thickening = thickeningOf(a, b, joint);
  // No reward comes near this.
  if (thickening > 4 * count + 100) return thickening;
  const before = thicknessLogs(a, floor, layered) + thicknessLogs(b, floor, layered);
  const likelihood = (count * Math.log(joint + floor) - before) / 2;
  const { breadth, length } = extents(covariance, dim, variance);
  // Correlated residuals count as fewer (Kish's design effect), the more so where they are no more than a bow: two flat
  // halves that meet at an angle θ lie θ / 4 of their length's deviation off one plane. Layers get no such allowance.
  const roughness = (a.count * a.roughness + b.count * b.roughness) / count;
  const relief = (16 * variance * Math.max(0, 1 - roughness / joint)) / (length * length);
  const turn = Math.max(relief, 1 - dot(a.normal, b.normal) ** 2);
  const bow = (BOW_DESIGN * BOW_ANGLE ** 2) / (BOW_ANGLE ** 2 + turn);
  const design = 1 + (1 - layered) * correlation(apart) * (BEND_DESIGN + bow);
  const bulk = (count * variance) / (breadth * breadth) - own.bulk - other.bulk;
  return likelihood / design + thickening + BULK_COST * Math.max(0, bulk);
}

/** The least gap between two planes on the way from one surface's middle to the other's, in deviations. It is 0 at a bend. */
function stepBetween(a: Surface, b: Surface): number {
  let [rise, fall, cosine] = [0, 0, 0];
  for (let k = 0; k < dimOf(a.normal); k++) {
    const gap = b.moments.mean[k] - a.moments.mean[k];
    rise += a.normal[k] * gap;
    fall += b.normal[k] * gap;
    cosine += a.normal[k] * b.normal[k];
  }
  if (rise * fall * cosine <= 0) return 0;
  const sharpness = Math.min(termsOf(a).sharpness, termsOf(b).sharpness);
  return Math.min(Math.abs(rise), Math.abs(fall)) * sharpness;
}

/** How far the smaller surface stands out of the other's attitude, in its own deviations. A ripple is too low for that, and a bend too slight. */
function foldBetween(a: Surface, b: Surface): number {
  const small = a.count < b.count ? a : b;
  return FOLD * (1 - dot(a.normal, b.normal) ** 2) * small.breadth * termsOf(small).sharpness;
}

/** How far a rough surface would blur a smooth one, as a step. `variance` is about their one plane, so a rough scrap counts for little. */
function grainBetween(a: Surface, b: Surface, variance: number): number {
  const [p, q] = [Math.max(a.noise, a.floor), Math.max(b.noise, b.floor)];
  const blur = Math.min(Math.sqrt(variance), Math.max(p, q));
  return GRAIN_STEP * (blur / Math.min(p, q) - LIKE_GRAIN);
}

/** In 3D, near 1 where two planes lie much closer than their points do. No sensor sees two such surfaces, but it may see one twice. */
function unresolved(a: Surface, b: Surface): number {
  if (dimOf(a.normal) !== 3 || Math.abs(dot(a.normal, b.normal)) < LAYER_COSINE) return 0;
  const [large, small] = a.count < b.count ? [b, a] : [a, b];
  const gapSquare = meanSquare(small.moments, large.normal, large.moments.mean);
  const square = gapSquare / (UNRESOLVED_GAP * small.spacing) ** 2;
  return 1 / (1 + square * square * square);
}

const pooled = new Float64Array(MOST_DIM * MOST_DIM);

/** Sets `pooled`, and gives its least variance. */
function pooledVariance(a: Surface, b: Surface, parallel = false): number {
  pool(a, b, pooled, parallel);
  return leastVariance(pooled, dimOf(a.normal));
}

/** What one plane in place of two that touch costs, over what it saves: below 1, one is better. `mingling` is the label cost where they lie over each other. */
export const mergeRatio = (a: Surface, b: Surface, mingling: number): number =>
  pooledRatio(a, b, mingling, pooled, pooledVariance(a, b));

/** The same, once they are pooled. */
export function pooledRatio(
  a: Surface,
  b: Surface,
  mingling: number,
  covariance: Float64Array,
  variance: number,
): number {
  const count = a.count + b.count;
  // As `labelCost`, with one logarithm.
  const labels = count * Math.log(count) - termsOf(a).countLogs - termsOf(b).countLogs;
  // The rewards allow for a sensor's systematic errors, which only many points would show.
  const allowance = count / (count + ALLOWANCE_POINTS);
  const layered = mingling && Math.min(1, mingling / labels);
  const beside =
    WHITE_REWARD + (SIZE_REWARD - WHITE_REWARD) * correlation(Math.max(a.thickness, b.thickness));
  // A sensor bends a surface, but does not break it, fold it or change its grain.
  const step =
    Math.max(stepBetween(a, b), foldBetween(a, b), grainBetween(a, b, variance)) * (1 / STEP);
  const continuity = 1 / (1 + step * step * step * step);
  let reward = (1 - layered) * allowance * beside * continuity;
  if (layered > 0) {
    const many = count / (count + LAYER_POINTS);
    reward += layered * (LAYER_COST + (LAYER_REWARD - LAYER_COST) * many);
    reward += layered * layered * allowance * UNRESOLVED_REWARD * unresolved(a, b);
  }
  const floor = THICKNESS_FLOOR + layered * (LAYER_FLOOR - THICKNESS_FLOOR);
  const misfit = misfitCost(a, b, covariance, variance, floor, layered);
  return misfit / (reward * labels + parameterCost(a.count < b.count ? a : b));
}

/** Whether that ratio is surely over 1, for two that lie side by side. Their labels cost at most 2 ln 2 times the root of the product of their counts. */
export function areTooThick(a: Surface, b: Surface, variance: number): boolean {
  const labels = 2 * Math.LN2 * Math.sqrt(a.count * b.count);
  const most = SIZE_REWARD * labels + Math.max(parameterCost(a), parameterCost(b));
  return thickeningOf(a, b, jointThickness(a, b, variance)) > most;
}

/** A quick test for the many that touch at an edge: the angle alone would make their one plane too thick for any reward. */
export function areAskew(a: Surface, b: Surface): boolean {
  const first = a.moments.weight * a.breadth * a.breadth,
    second = b.moments.weight * b.breadth * b.breadth;
  const cosine = dot(a.normal, b.normal);
  const count = a.count + b.count;
  const own = a.count * a.thickness + b.count * b.thickness;
  // At least half of this is added to the squared distances, in units of the noise.
  const added = ((1 - cosine * cosine) * first * second) / (first + second);
  return added > 2 * (own + THICKNESS_LIMIT * (count + 50));
}

/** The same for two that do not touch, where any of `rivals` planes might have been coplanar by chance. */
export function detachedRatio(a: Surface, b: Surface, rivals = 1): number {
  const small = a.count < b.count ? a : b;
  // Built things are often parallel, but few of the rivals are.
  const parallels = Math.sqrt(rivals);
  // Parts with white residuals are each truly flat, and get no reward. A warp would excuse any of the parallel ones, so they share it.
  const warp = correlation(Math.max(a.thickness, b.thickness));
  const reward = (DETACHED_REWARD * warp * labelCost(a.count, b.count)) / parallels;
  const misfitOf = (parallel: boolean): number =>
    misfitCost(a, b, pooled, pooledVariance(a, b, parallel), DETACHED_FLOOR);
  const misfit = misfitOf(false);
  const saved = parameterCost(small) - DETACHED_COST - 2 * Math.log(rivals);
  // One plane must also beat two that differ only in their offset.
  const offsetMisfit = misfit - misfitOf(true);
  const offsetSaved = parameterCost(small, 1) - DETACHED_COST - Math.log(parallels);
  return Math.max(
    misfit / (reward + Math.max(1, saved)),
    offsetMisfit / (reward + Math.max(1, offsetSaved)),
  );
}

/** What a plane saves, over what it costs: below 1, it is not worth stating. */
export function significance(
  surface: Surface,
  { quiet, growth, placeCost, crowding }: Sensor,
  rival: number,
  part = 1,
): number {
  const { count, gain, below, above, scale, rounding, placeNoise, covered } = surface;
  // Where few cells are pure, only the planes around it show the noise.
  const smooth = quiet > 0 ? Math.max(growth * quiet, rounding) : placeNoise;
  // A slice of a volume gains too, but has no excess over its fuller sideband. A rough plane must stand out more.
  const roughness = smooth > 0 ? Math.max(1, scale / (ROUGH * smooth)) : 1;
  const lopsided = Math.max(0, Math.abs(below - above) - 3 * Math.sqrt(below + above));
  const doubt =
    VOLUME_FACE * crowding * lopsided +
    ONE_SIDED * Math.abs(below - above) +
    ROUGH_SIDEBAND * Math.log(Math.min(ROUGHEST, roughness)) * (below + above);
  // On a scan, what lies beside a plane is more often another surface than a volume.
  const beside = Math.max(below, above) + doubt * Math.min(1, SCAN_DOUBT + Math.sqrt(crowding));
  // Less a deviation, as a few points there may be chance.
  const chance = part * Math.max(0, beside - Math.sqrt(beside)) + 1e-3;
  const excess = count > chance ? count * Math.log(count / chance) - count + chance : 0;
  const toll =
    part * count * POINT_TOLL * Math.min(1, (below + above) / (2 * TOLL_CLUTTER * count));
  const net =
    gain -
    COVER *
      SIZE_REWARD *
      covered *
      Math.log(quiet > 0 ? 1 + rival / count : Math.max(1, rival / count));
  return gain < toll ? 0 : Math.min(net, excess) / (part * (parameterCost(surface) + placeCost));
}

/** How many of a surface's points count as one, for its bends and ripples. */
export function designEffect({ scale, placeNoise }: Surface, { usual, growth }: Sensor): number {
  if (usual === 0) return 1;
  // In a tree, the noise of the place is only that of the slices which the survey cut there.
  const noise = Math.min(placeNoise, ROUGH * growth * usual);
  const bends = 1 + CORRELATED_POINTS * correlation((scale / noise) ** 2 / WHITE);
  return bends * growth ** GROWTH_DESIGN;
}
