// Coplanar faces that meet tip to tip, as those of a cross gable do. A tile is too coarse to part small ones, so their points do.
import { gatherLabels } from '../../geometry/sample.js';
import { dot, quadraticForm, scaled } from '../../manifold/vector.js';
import { flattestDirection } from '../../math/least-variance.js';
import { momentsOf, type Moments } from '../../math/moments.js';
import type { Problem, Solution } from '../problem.js';
import { FEWEST_PER_DIM, PINCHED_POINTS, WAIST } from './constants.js';
import { isParted, type Sized } from './coplanar.js';
import { axesWithin, separationOf } from './cuts.js';

const BINS = 64;
/** A plane has running sums of 1, x and x² in each bin, for places x along its longest axis, in deviations. */
const WORDS = 3 * (BINS + 1);

/** Where a plane's points are best cut in two, if they are pinched there. */
function pinchOf(sums: Float64Array): number | undefined {
  for (let at = 3; at < WORDS; at++) sums[at] += sums[at - 3];
  let [best, cut] = [WAIST, 0];
  for (let bin = 1; bin < BINS; bin++) {
    if (Math.min(sums[3 * bin], sums[3 * BINS] - sums[3 * bin]) < 3 * FEWEST_PER_DIM) continue;
    const apart = separationOf(sums, 3 * bin, 3 * BINS);
    if (apart > best) [best, cut] = [apart, bin];
  }
  return cut ? 6 * (cut / BINS - 0.5) : undefined;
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

/** Four numbers give a point's place: a direction, and the middle's place along it. */
function rulerOf(normal: number[], { mean, covariance }: Moments): number[] {
  const [axis] = axesWithin(normal, covariance);
  const unit = scaled(axis, quadraticForm(covariance, axis) ** -0.5);
  return [...unit, dot(unit, mean)];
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

/** For each plane that has a cut, its points on either side of that. */
function sidesOf(
  cuts: (number | undefined)[],
  rulers: Float64Array,
  positions: Float64Array,
  owners: Int32Array,
): (number[][] | undefined)[] {
  const sides = cuts.map((cut): number[][] | undefined => (cut === undefined ? cut : [[], []]));
  for (let i = 0; i < owners.length; i++) {
    const j = owners[i];
    sides[j]?.[Number(placeOf(rulers, j, positions, i) > (cuts[j] as number))].push(i);
  }
  return sides;
}

/** In 3D, parts each pinched plane where another that it is `touching` stands between its two sides. It changes `solution`. */
export async function partPinched(
  { take }: Problem,
  { planes, moments, labels }: Solution,
  touching: number[][],
): Promise<void> {
  const marks = new Uint8Array(planes.length + 1);
  const rulers = new Float64Array(4 * planes.length);
  let count = 0;
  moments.forEach(({ weight }, j) => {
    if (weight === 0 || weight > PINCHED_POINTS || touching[j].length === 0 || planes[j].curved)
      return;
    marks[j + 1] = 1;
    rulers.set(rulerOf(planes[j].normal, moments[j]), 4 * j);
    count += Math.round(weight);
  });
  if (count === 0) return;
  const indices = markedPoints(labels, marks, count);
  const { positions } = await take(indices);
  const owners = gatherLabels(labels, indices, planes.length).labels;
  const sums = binPlaces(rulers, positions, owners);
  const cuts = planes.map((_, j) => pinchOf(sums.subarray(WORDS * j, WORDS * (j + 1))));
  const wholes = [...moments];
  sidesOf(cuts, rulers, positions, owners).forEach((sides, j) => {
    if (!sides) return;
    const [a, b] = sides.map((side) => momentsOf(positions, 3, side));
    const sized = (each: Moments, plane = j): Sized => ({
      count: each.weight,
      moments: each,
      normal: planes[plane].normal,
    });
    const others = touching[j].map((other) => sized(wholes[other], other));
    if (!isParted(sized(a), sized(b), others)) return;
    for (const i of sides[1]) labels[indices[i]] = planes.length;
    const [first, second] = [a, b].map((part) => ({
      ...planes[j],
      normal: flattestDirection(part.covariance, planes[j].normal),
      origin: part.mean,
    }));
    [planes[j], moments[j]] = [first, a];
    planes.push(second);
    moments.push(b);
  });
}
