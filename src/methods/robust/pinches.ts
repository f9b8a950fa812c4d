// Coplanar faces that meet tip to tip, as those of a cross gable do. A tile is too coarse to part small ones, so their points do.
import { PIXELS, type TallyLayout } from '../../kernels/tally.js';
import { dot, quadraticForm, scaled } from '../../manifold/vector.js';
import { flattestDirection } from '../../math/least-variance.js';
import { momentsOf, type Moments } from '../../math/moments.js';
import type { Int } from '../../portable.js';
import { FEWEST_PER_DIM, PINCHED_POINTS, WAIST } from './constants.js';
import { isParted, type Sized } from './coplanar.js';
import { axesWithin, separationOf } from './cuts.js';

/** They span three deviations either way, and the outer two take all that lies beyond. */
const BINS = 64;
/** A plane has running sums of 1, x and x² in each bin, for places x along its longest axis, in deviations. */
const WORDS = 3 * (BINS + 1);
/** The cells in which the tally counts a plane's points: its bins, and as many again for its tails. */
const CELLS = 2 * BINS;
/** Taking each point at its cell's middle changes a separation by far less than this share. */
const CELL_SLACK = 0.1;

/** Where a plane's points are best cut in two, if their separation there is over `least`, or else NaN. */
function pinchOf(sums: Float64Array, least: number): number {
  for (let at = 3; at < WORDS; at++) sums[at] += sums[at - 3];
  let [best, cut] = [least, 0];
  for (let bin = 1; bin < BINS; bin++) {
    if (Math.min(sums[3 * bin], sums[3 * BINS] - sums[3 * bin]) < 3 * FEWEST_PER_DIM) continue;
    const apart = separationOf(sums, 3 * bin, 3 * BINS);
    if (apart > best) [best, cut] = [apart, bin];
  }
  return cut ? 6 * (cut / BINS - 0.5) : NaN;
}

/** To the sums that start at `first`. */
function addPlace(sums: Float64Array, first: number, place: number, count: number): void {
  const bin = (BINS * (place / 6 + 0.5) + 1) | 0;
  const at = first + 3 * Math.max(1, Math.min(BINS, bin));
  sums[at] += count;
  sums[at + 1] += count * place;
  sums[at + 2] += count * place * place;
}

/** Four numbers give a point's place: a direction, and the middle's place along it. */
function rulerOf(normal: number[], { mean, covariance }: Moments): number[] {
  const [axis] = axesWithin(normal, covariance);
  const unit = scaled(axis, 1 / Math.sqrt(quadraticForm(covariance, axis)));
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

type Judged = { normal: number[]; curved?: boolean };

/** The planes that may be pinched, and their points. */
export class Suspects {
  readonly rulers: Float64Array;
  /** How many points they have. */
  count = 0;
  /** By label + 1: which planes they are. */
  readonly marks: Uint8Array;
  /** Once they are listed: those points, and each one's plane. */
  indices: Uint32Array = new Uint32Array(0);
  owners: Int32Array = new Int32Array(0);

  constructor(
    readonly planes: Judged[],
    readonly moments: Moments[],
    readonly touching: number[][],
  ) {
    this.marks = new Uint8Array(planes.length + 1);
    this.rulers = new Float64Array(4 * planes.length);
    moments.forEach(({ weight }, j) => {
      if (weight === 0 || weight > PINCHED_POINTS || touching[j].length === 0 || planes[j].curved)
        return;
      this.marks[j + 1] = 1;
      this.rulers.set(rulerOf(planes[j].normal, moments[j]), 4 * j);
      this.count += Math.round(weight);
    });
  }
}

/** In 3D. `touching` has, for each plane, those that it touches. */
export const openSuspects = (
  planes: Judged[],
  moments: Moments[],
  touching: number[][],
): Suspects => new Suspects(planes, moments, touching);

/** A tally with a row of cells along each suspect's ruler. */
export function suspectsLayout({ planes: { length }, marks, rulers }: Suspects): TallyLayout {
  const [axes, grids] = [new Float64Array(12 * length), new Uint32Array(4 * length)];
  const scale = (PIXELS * BINS) / 6;
  let cells = 0;
  for (let j = 0; j < length; j++) {
    if (!marks[j + 1]) continue;
    for (let k = 0; k < 3; k++) axes[12 * j + k] = scale * rulers[4 * j + k];
    axes[12 * j + 3] = (PIXELS * CELLS) / 2 - scale * rulers[4 * j + 3];
    grids.set([CELLS, 1, cells], 4 * j);
    cells += CELLS;
  }
  return { dim: 3, axes, floors: new Float32Array(3 * length), grids, cells };
}

/** Clears the suspects in which that tally's `cells` show no pinch. */
export function clearSuspects(suspects: Suspects, cells: Uint32Array): void {
  const { moments, marks } = suspects;
  const sums = new Float64Array(WORDS);
  for (let j = 0, at = 0; j < moments.length; j++) {
    if (!marks[j + 1]) continue;
    sums.fill(0);
    for (let cell = 0; cell < CELLS; cell++, at += 2)
      if (cells[at] > 0) addPlace(sums, 0, ((cell + 0.5 - CELLS / 2) * 6) / BINS, cells[at]);
    if (!Number.isNaN(pinchOf(sums, (1 - CELL_SLACK) * WAIST))) continue;
    marks[j + 1] = 0;
    suspects.count -= Math.round(moments[j].weight);
  }
}

/** Gives the indices of the suspects' points. */
export function listSuspects(suspects: Suspects, labels: Int32Array): Uint32Array {
  const { marks, count } = suspects;
  const indices = new Uint32Array(count + 1);
  let size = 0;
  // With no branch, which could not be predicted.
  for (let i = 0; i < labels.length; i++) {
    indices[size] = i;
    size += marks[labels[i] + 1];
  }
  suspects.indices = indices.subarray(0, size);
  suspects.owners = Int32Array.from(suspects.indices, (i) => labels[i]);
  return suspects.indices;
}

/** For each suspect, where it is to be cut, or NaN. */
function cutsOf({ planes, marks, rulers, owners }: Suspects, positions: Float64Array): number[] {
  const sums = new Float64Array(WORDS * planes.length);
  for (let i = 0; i < owners.length; i++)
    addPlace(sums, WORDS * owners[i], placeOf(rulers, owners[i], positions, i), 1);
  return planes.map((_, j) =>
    marks[j + 1] ? pinchOf(sums.subarray(WORDS * j, WORDS * (j + 1)), WAIST) : NaN,
  );
}

/** For each plane, its points on either side of its cut, if it has one. */
function sidesOf(
  { rulers, owners }: Suspects,
  cuts: number[],
  positions: Float64Array,
): number[][][] {
  const sides = cuts.map((): number[][] => [[], []]);
  for (let i = 0; i < owners.length; i++) {
    const j = owners[i];
    if (!Number.isNaN(cuts[j]))
      sides[j][Number(placeOf(rulers, j, positions, i) > cuts[j])].push(i);
  }
  return sides;
}

/** A plane as two parts. The points that are `moved` go to the second. */
export interface Pinch {
  plane: Int;
  parts: { normal: number[]; moments: Moments }[];
  moved: Uint32Array;
}

/** The pinched planes between whose sides another stands. `positions` are of the listed points. */
export function findPinches(suspects: Suspects, positions: Float64Array): Pinch[] {
  const { planes, moments: wholes, touching, indices } = suspects;
  const cuts = cutsOf(suspects, positions);
  const normals = planes.map(({ normal }) => normal);
  const pinches: Pinch[] = [];
  sidesOf(suspects, cuts, positions).forEach((sides, plane) => {
    if (Number.isNaN(cuts[plane])) return;
    const sized = (moments: Moments, j: number): Sized => ({
      count: moments.weight,
      moments,
      normal: normals[j],
    });
    const halves = sides.map((side) => sized(momentsOf(positions, 3, side), plane));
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
