// Coplanar faces that meet tip to tip, as those of a cross gable do. A tile is too coarse to part small ones, so their points do.
import { dot, quadraticForm, scaled } from '../../manifold/vector.js';
import { flattestDirection } from '../../math/least-variance.js';
import { momentsOf, type Moments } from '../../math/moments.js';
import {
  identityAxes,
  inverseOf,
  momentsIn,
  moveInto,
  turnInto,
  type Pose,
} from '../../math/pose.js';
import type { Borrowed, Int } from '../../portable.js';
import { FEWEST_PER_DIM, PINCHED_POINTS, WAIST } from './constants.js';
import { isParted, type Sized } from './coplanar.js';
import { axesWithin, separationOf } from './cuts.js';

const BINS = 64;
/** A plane has running sums of 1, x and x² in each bin, for places x along its longest axis, in deviations. */
const WORDS = 3 * (BINS + 1);

/** Where a plane's points are best cut in two, if they are pinched there, or else NaN. */
function pinchOf(sums: Float64Array): number {
  for (let at = 3; at < WORDS; at++) sums[at] += sums[at - 3];
  let [best, cut] = [WAIST, 0];
  for (let bin = 1; bin < BINS; bin++) {
    if (Math.min(sums[3 * bin], sums[3 * BINS] - sums[3 * bin]) < 3 * FEWEST_PER_DIM) continue;
    const apart = separationOf(sums, 3 * bin, 3 * BINS);
    if (apart > best) [best, cut] = [apart, bin];
  }
  return cut ? 6 * (cut / BINS - 0.5) : NaN;
}

/** The indices of the `count` points whose `label + 1` is marked. */
function markedPoints(labels: Int32Array, marks: Uint8Array, count: number): Uint32Array {
  const indices = new Uint32Array(count + 1);
  let size = 0;
  // With no branch, which could not be predicted.
  for (let i = 0; i < labels.length; i++) {
    indices[size] = i;
    size += marks[labels[i] + 1];
  }
  return indices.subarray(0, size);
}

/** Four numbers give the place of a point that is yet to be posed: a direction, and the middle's place along it. */
function rulerOf(normal: number[], { mean, covariance }: Moments, back: Pose): number[] {
  const [axis] = axesWithin(normal, covariance);
  const unit = turnInto(back, scaled(axis, 1 / Math.sqrt(quadraticForm(covariance, axis))));
  return [...unit, dot(unit, moveInto(back, mean))];
}

function placeOf(rulers: Float64Array, j: number, positions: Float64Array, i: number): number {
  return (
    rulers[4 * j] * positions[3 * i] +
    rulers[4 * j + 1] * positions[3 * i + 1] +
    rulers[4 * j + 2] * positions[3 * i + 2] -
    rulers[4 * j + 3]
  );
}

/** `owners` has the plane of each of `positions`. */
function binPlaces(
  rulers: Float64Array,
  positions: Float64Array,
  owners: Int32Array,
): Float64Array {
  const sums = new Float64Array((WORDS * rulers.length) / 4);
  for (let i = 0; i < owners.length; i++) {
    const place = placeOf(rulers, owners[i], positions, i);
    const bin = (BINS * (place / 6 + 0.5) + 1) | 0;
    const at = WORDS * owners[i] + 3 * (bin < 1 ? 1 : bin > BINS ? BINS : bin);
    sums[at]++;
    sums[at + 1] += place;
    sums[at + 2] += place * place;
  }
  return sums;
}

/** For each plane, its points on either side of its cut, if it has one. */
function sidesOf(
  cuts: number[],
  rulers: Float64Array,
  positions: Float64Array,
  owners: Int32Array,
): number[][][] {
  const sides = cuts.map((): number[][] => [[], []]);
  for (let i = 0; i < owners.length; i++) {
    const j = owners[i];
    if (!Number.isNaN(cuts[j]))
      sides[j][Number(placeOf(rulers, j, positions, i) > cuts[j])].push(i);
  }
  return sides;
}

type Judged = { normal: number[]; curved?: boolean };

/** The planes that may be pinched, and their points. */
export class Suspects {
  readonly rulers: Float64Array;
  readonly indices: Uint32Array;
  /** The plane of each of those points. */
  readonly owners: Int32Array;
  /** To be filled in before `findPinches`. Few are needed in the planes' `pose`, so they come without it. */
  readonly positions: Borrowed<Float64Array>;

  constructor(
    readonly planes: Judged[],
    readonly moments: Moments[],
    readonly touching: number[][],
    labels: Int32Array,
    readonly pose: Pose,
  ) {
    const back = inverseOf(pose);
    const marks = new Uint8Array(planes.length + 1);
    this.rulers = new Float64Array(4 * planes.length);
    let count = 0;
    moments.forEach(({ weight }, j) => {
      if (weight === 0 || weight > PINCHED_POINTS || touching[j].length === 0 || planes[j].curved)
        return;
      marks[j + 1] = 1;
      this.rulers.set(rulerOf(planes[j].normal, moments[j], back), 4 * j);
      count += Math.round(weight);
    });
    this.indices = count > 0 ? markedPoints(labels, marks, count) : new Uint32Array(0);
    this.owners = Int32Array.from(this.indices, (i) => labels[i]);
    this.positions = new Float64Array(3 * this.indices.length);
  }
}

/** In 3D. `touching` has, for each plane, those that it touches. */
export function planPinches(
  planes: Judged[],
  moments: Moments[],
  touching: number[][],
  labels: Int32Array,
  pose?: Pose,
): Suspects {
  return new Suspects(
    planes,
    moments,
    touching,
    labels,
    pose ?? { origin: [0, 0, 0], axes: identityAxes(3) },
  );
}

/** A plane as two parts. The points that are `moved` go to the second. */
export interface Pinch {
  plane: Int;
  parts: { normal: number[]; moments: Moments }[];
  moved: Uint32Array;
}

/** The pinched planes between whose sides another stands. */
export function findPinches(suspects: Suspects): Pinch[] {
  const { planes, moments: wholes, touching, rulers, indices, owners, positions, pose } = suspects;
  const sums = binPlaces(rulers, positions, owners);
  const cuts = planes.map((_, j) => pinchOf(sums.subarray(WORDS * j, WORDS * (j + 1))));
  const normals = planes.map(({ normal }) => normal);
  const pinches: Pinch[] = [];
  sidesOf(cuts, rulers, positions, owners).forEach((sides, plane) => {
    if (Number.isNaN(cuts[plane])) return;
    const sized = (moments: Moments, j: number): Sized => ({
      count: moments.weight,
      moments,
      normal: normals[j],
    });
    const halves = sides.map((side) =>
      sized(momentsIn(pose, momentsOf(positions, 3, side)), plane),
    );
    const others = touching[plane].map((other) => sized(wholes[other], other));
    if (!isParted(halves[0], halves[1], others)) return;
    const parts = halves.map(({ normal, moments }) => ({
      normal: flattestDirection(moments.covariance, normal),
      moments,
    }));
    normals[plane] = parts[0].normal;
    pinches.push({ plane, parts, moved: Uint32Array.from(sides[1], (i) => indices[i]) });
  });
  return pinches;
}
