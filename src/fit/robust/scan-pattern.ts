// A scanner leaves planes of its own in a cloud, far finer than any surface's: each sweep of the beam is one.
import { symmetricEigen } from '../../math/eigen.js';
import { momentsOf } from '../../math/moments.js';
import type { Component } from './component.js';
import type { WorkingSet } from './working-set.js';

/** A plane this many times finer than the scene's usual noise must show that it is a surface. */
const SUSPECT = 6;
/** No surface is narrower than this many of the scene's usual noise scales. */
const LEAST_BREADTH = 2.5;
const MOST_POINTS = 512;
const PROBES = 15;
const NEIGHBOURS = 9;
/** The narrow over the long axis of a few neighbours: about 0.6 on a sheet and 0.1 on a curve. */
const ROUNDNESS = 0.35;

/** The noise scale of the median point. */
export function usualScale(planes: readonly Component[]): number {
  let rest = planes.reduce((sum, plane) => sum + plane.mass, 0) / 2;
  return planes.toSorted((a, b) => a.scale - b.scale).find((plane) => (rest -= plane.mass) <= 0)?.scale ?? 0;
}

/** Whether a plane over `members`, in a scene of `usual` noise, is too small to be a surface or holds only curves. */
export function isScanPattern(plane: Component, usual: number, points: WorkingSet, all: readonly number[]): boolean {
  if (points.dim !== 3 || plane.scale * SUSPECT > usual) return false;
  const members = all.filter((_, i) => i % Math.ceil(all.length / MOST_POINTS) === 0);
  if (plane.breadth < LEAST_BREADTH * usual || members.length < 2 * NEIGHBOURS) return true;
  const { positions } = points;
  let round = 0;
  for (let probe = 0; probe < PROBES; probe++) {
    const at = 3 * members[Math.floor(((probe + 0.5) * members.length) / PROBES)];
    const squares = members.map((member) => [0, 1, 2].reduce((sum, k) => sum + (positions[3 * member + k] - positions[at + k]) ** 2, 0));
    const limit = Float64Array.from(squares).sort()[NEIGHBOURS - 1];
    const { values } = symmetricEigen(momentsOf(positions, 3, members.filter((_, i) => squares[i] <= limit)).covariance, 3);
    if (values[1] > ROUNDNESS ** 2 * values[2]) round++;
  }
  return round < PROBES / 2;
}
