// Flat sets of points that are no surface. A scanner leaves many in a cloud: each sweep of its beam is an exact plane.
import { dot } from '../../manifold/vector.js';
import { symmetricEigen } from '../../math/eigen.js';
import { momentsOf } from '../../math/moments.js';
import type { Component } from './component.js';
import { NEAR, runsAlong, separation } from './coplanar.js';
import { thinned, type WorkingSet } from './working-set.js';

/** A plane this many times finer than the scene's usual noise must show that it is a surface. */
const SUSPECT = 6;
/** No surface is narrower than this many of the scene's usual noise scales. */
const LEAST_BREADTH = 2.5;
const PROBES = 11;
const NEIGHBOURS = 9;
/** The narrow over the long axis of a few neighbours: about 0.6 on a sheet and 0.1 on a curve. */
const ROUNDNESS = 0.35;

/** Whether a plane over `members`, in a scene of `usual` noise, is too small to be a surface or holds only curves. */
export function isScanPattern(
  plane: Component,
  usual: number,
  points: WorkingSet,
  all: readonly number[],
): boolean {
  if (points.dim !== 3 || plane.scale * SUSPECT > usual) return false;
  if (plane.breadth < LEAST_BREADTH * usual || all.length < 2 * NEIGHBOURS) return true;
  return mostlyAround(
    points,
    thinned(all, 512),
    NEIGHBOURS,
    ([, narrow, long]) => narrow < ROUNDNESS ** 2 * long,
  );
}

/** Whether a plane is only a few thin things, such as a cable or the legs of a table: any two that are parallel are coplanar. */
export function isFewLines(plane: Component, points: WorkingSet, all: readonly number[]): boolean {
  const members = thinned(all, 128);
  if (points.dim !== 3 || members.length < 4 * NEIGHBOURS) return false;
  const thin = Math.min(
    2.5 * plane.scale,
    Math.max(1.4 * Math.min(plane.scale, plane.breadth / 3.5), plane.breadth / 3.2),
  );
  return mostlyAround(points, members, members.length >> 2, ([, narrow]) => narrow < thin * thin);
}

/**
 * The planes that are a depth camera's rows or columns. On a surface seen edge-on, noise along the rays spreads each into a sheet.
 * They come as a fan: several over the same ground, far finer than `usual`, and nearly but not quite parallel.
 */
export function fans(planes: readonly Component[], usual: number): Component[] {
  const fine = planes.filter((plane) => plane.scale * SUSPECT < usual);
  const beside = (a: Component, b: Component): boolean => {
    const tilt = Math.sqrt(Math.max(0, 1 - dot(a.normal, b.normal) ** 2));
    return (
      tilt > a.scale / a.breadth / 2 &&
      runsAlong(a, b, Math.min(a.breadth, 10 * usual)) &&
      separation(a, b) < 2 * NEAR
    );
  };
  const middles = fine.filter(
    (plane) => fine.filter((other) => other !== plane && beside(plane, other)).length >= 2,
  );
  return fine.filter((plane) =>
    middles.some((middle) => middle === plane || beside(plane, middle)),
  );
}

/** Whether `test` holds for the rising variances of most members' `count` nearest fellows. */
function mostlyAround(
  { positions }: WorkingSet,
  members: readonly number[],
  count: number,
  test: (variances: number[]) => boolean,
): boolean {
  const squares = new Float64Array(members.length);
  let [passes, fails] = [0, 0];
  while (Math.max(passes, fails) < PROBES / 2) {
    // A stride that is coprime to the number of probes spreads the early ones.
    const at =
      3 *
      members[Math.floor((((((passes + fails) * 4) % PROBES) + 0.5) * members.length) / PROBES)];
    members.forEach((member, i) => {
      squares[i] = 0;
      for (let k = 0; k < 3; k++)
        squares[i] += (positions[3 * member + k] - positions[at + k]) ** 2;
    });
    const limit = squares.toSorted()[count - 1];
    if (
      test(
        symmetricEigen(
          momentsOf(
            positions,
            3,
            members.filter((_, i) => squares[i] <= limit),
          ).covariance,
          3,
        ).values,
      )
    )
      passes++;
    else fails++;
  }
  return passes > fails;
}
