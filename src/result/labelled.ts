// Planes with the labels of all the input's points, in normalised coordinates.
import type { FittedPlane } from '../methods/problem.js';
import type { Assignment } from '../kernels/kernels.js';
import { relabel } from '../math/labels.js';
import type { FitOptions } from '../types.js';
import { allocate } from './allocate.js';

export interface Labelled extends Assignment {
  planes: FittedPlane[];
}

export function unlabelled(count: number): Int32Array {
  return allocate(Int32Array, count, 'the labels').fill(-1);
}

/** Labels for `count` points from those of `rows`. */
export function scatter(labels: Int32Array, rows: Uint32Array, count: number): Int32Array {
  const all = unlabelled(count);
  for (let i = 0; i < rows.length; i++) all[rows[i]] = labels[i];
  return all;
}

/** Puts the planes largest first and drops those that the limits rule out. The labels are rewritten in place. */
export function ranked(
  labelled: Labelled,
  { minPoints = 1, maxPlanes, facets = true }: FitOptions,
): Labelled {
  const { planes, moments } = labelled;
  const order = planes
    .map((_, j) => j)
    .filter((j) => moments[j].weight >= Math.max(1, minPoints) && (facets || !planes[j].curved))
    .sort((a, b) => moments[b].weight - moments[a].weight)
    .slice(0, maxPlanes);
  return chosen(labelled, order);
}

/** Only these planes, in this order. The labels are rewritten in place. */
export function chosen({ planes, moments, labels }: Labelled, order: number[]): Labelled {
  const ranks = new Int32Array(planes.length + 1).fill(-1);
  order.forEach((j, rank) => (ranks[j + 1] = rank));
  return {
    planes: order.map((j) => planes[j]),
    moments: order.map((j) => moments[j]),
    labels: relabel(labels, ranks),
  };
}

/** Why `ranked` leaves none of these planes. */
export function whyNoneRanked({ planes }: Labelled, { minPoints, facets }: FitOptions): string {
  if (facets === false && planes.length && planes.every(({ curved }) => curved))
    return 'Only facets of curved surfaces were found, and they were left out as asked';
  return minPoints ? `No plane has ${minPoints} points (minPoints)` : 'No plane was found';
}
