// Coplanar faces that meet tip to tip, as those of a cross gable do. A tile is too coarse to part small ones, so their points do.
import { samplePlanes } from '../../geometry/sample.js';
import { dot, quadraticForm, scaled } from '../../manifold/vector.js';
import { flattestDirection } from '../../math/least-variance.js';
import { momentsOf, type Moments } from '../../math/moments.js';
import type { Problem, Solution } from '../problem.js';
import { FEWEST_PER_DIM, PINCHED_POINTS, WAIST } from './constants.js';
import { isParted, type Sized } from './coplanar.js';
import { axesWithin, separationOf } from './cuts.js';

const BINS = 64;
/** Running sums of 1, x and x², for places x along an axis. */
const sums = new Float64Array(3 * (BINS + 1));
const scratch = new Float64Array(PINCHED_POINTS);

/** Where along its longest axis a plane's points are best cut in two, if they are pinched there. `places` are in deviations. */
function pinchOf(places: Float64Array): number | undefined {
  sums.fill(0);
  for (let i = 0; i < places.length; i++) {
    const place = places[i];
    const at = 3 * Math.max(1, Math.min(BINS, Math.ceil(BINS * (place / 6 + 0.5))));
    sums[at]++;
    sums[at + 1] += place;
    sums[at + 2] += place * place;
  }
  for (let at = 3; at < sums.length; at++) sums[at] += sums[at - 3];
  let [best, cut] = [WAIST, 0];
  for (let bin = 1; bin < BINS; bin++) {
    if (Math.min(sums[3 * bin], places.length - sums[3 * bin]) < 3 * FEWEST_PER_DIM) continue;
    const apart = separationOf(sums, 3 * bin, 3 * BINS);
    if (apart > best) [best, cut] = [apart, bin];
  }
  return cut ? 6 * (cut / BINS - 0.5) : undefined;
}

/** Some points' places along their longest axis, in deviations. */
function placesAlong(
  normal: number[],
  { mean, covariance }: Moments,
  positions: Float64Array,
  own: Uint32Array,
): Float64Array {
  const [axis] = axesWithin(normal, covariance);
  const unit = scaled(axis, quadraticForm(covariance, axis) ** -0.5);
  const x = +unit[0],
    y = +unit[1],
    z = +unit[2],
    middle = dot(unit, mean);
  const places = scratch.subarray(0, own.length);
  for (let i = 0; i < own.length; i++) {
    const at = 3 * own[i];
    places[i] = x * positions[at] + y * positions[at + 1] + z * positions[at + 2] - middle;
  }
  return places;
}

/** In 3D, parts each pinched plane where another that it is `touching` stands between its two sides. It changes `solution`. */
export async function partPinched(
  { take }: Problem,
  { planes, moments, labels }: Solution,
  touching: number[][],
): Promise<void> {
  const counts = moments.map(({ weight }) => Math.round(weight));
  const wanted = counts.map((count, j) =>
    count <= PINCHED_POINTS && touching[j].length > 0 && !planes[j].curved ? count : 0,
  );
  if (!wanted.some(Boolean)) return;
  const { indices, members } = samplePlanes(labels, counts, 0, wanted);
  const { positions } = await take(indices);
  const wholes = [...moments];
  members.forEach((own, j) => {
    if (own.length === 0) return;
    const places = placesAlong(planes[j].normal, wholes[j], positions, own);
    const cut = pinchOf(places);
    if (cut === undefined) return;
    const sides = [own.filter((_, i) => places[i] <= cut), own.filter((_, i) => places[i] > cut)];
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
