// Makes planes that are nearly parallel, perpendicular, level or plumb exactly so. Larger planes set the directions for smaller.
import { nearestAllowed } from '../methods/axis.js';
import { compass, DEGREES, heightScale, type Setting } from '../geometry/orientation.js';
import { addScaled, dot, multiply, norm, normalized, scaled } from '../manifold/vector.js';
import { flattestDirection } from '../math/least-variance.js';
import type { FitOptions } from '../types.js';
import type { Labelled } from './labelled.js';

const DEFAULT_DEGREES = 5;
/** Of unit length: a constraint with less than this left beside the earlier ones adds nothing that can be met. */
const LEAST_NEW = 0.2;

/** Nearly parallel planes, with their normals and their summed scatter about their own centroids. */
interface Family {
  members: number[];
  normals: number[][];
  scatter: number[];
}

const without = (vector: number[], basis: number[][]): number[] =>
  basis.reduce((rest, axis) => addScaled(rest, axis, -dot(rest, axis)), vector);

/** The direction of least scatter among those perpendicular to an orthonormal `basis`. */
function bestDirection({ scatter, normals: [near] }: Family, basis: number[][]): number[] {
  const dim = near.length;
  const free: number[][] = [];
  for (let k = -1; k < dim && basis.length + free.length < dim; k++) {
    const axis = k < 0 ? near : near.map((_, i) => Number(i === k));
    const rest = without(axis, [...basis, ...free]);
    if (norm(rest) > LEAST_NEW) free.push(normalized(rest));
  }
  const reduced = free.flatMap((a) => free.map((b) => dot(a, multiply(scatter, b))));
  const weights = flattestDirection(reduced);
  return free.reduce((sum, axis, k) => addScaled(sum, axis, weights[k]), scaled(near, 0));
}

/** `labelled` has its largest planes first. Facets of curved surfaces stay as they are, and so do all labels. */
export function regularized(labelled: Labelled, options: FitOptions, setting: Setting): Labelled {
  const { regularize, axis } = options;
  const { planes, moments } = labelled;
  if (planes.length === 0) return labelled;
  const angle = (typeof regularize === 'number' ? regularize : DEFAULT_DEGREES) / DEGREES;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const dim = planes[0].normal.length;
  // Angles are true only once heights are in the unit of the plan.
  const stretch = planes[0].normal.map((_, k) => (k === 2 ? heightScale(setting.crs) : 1));
  const toTrue = (normal: number[]): number[] =>
    normalized(normal.map((value, k) => value / stretch[k]));
  const toData = (normal: number[]): number[] =>
    normalized(normal.map((value, k) => value * stretch[k]));
  const up = dim === 3 ? [compass(setting.up)[2]] : [];

  const family = (): Family => ({
    members: [],
    normals: [],
    scatter: new Array<number>(dim * dim).fill(0),
  });
  const level = family();
  const families: Family[] = [];
  planes.forEach((plane, j) => {
    if (plane.curved) return;
    const normal = toTrue(plane.normal);
    const isNear = (other: number[]): boolean => Math.abs(dot(normal, other)) >= cos;
    let own = up.some(isNear) ? level : families.find(({ normals }) => isNear(normals[0]));
    if (!own) families.push((own = family()));
    own.members.push(j);
    own.normals.push(normal);
    const { weight, covariance } = moments[j];
    own.scatter = own.scatter.map(
      (sum, k) => sum + weight * covariance[k] * stretch[Math.floor(k / dim)] * stretch[k % dim],
    );
  });

  const result = planes.slice();
  const allowed = (normal: number[]): boolean => nearestAllowed(normal, axis) === normal;
  const turn = ({ members, normals }: Family, direction: number[]): void => {
    const normal = toData(direction);
    members.forEach((j, k) => {
      if (Math.abs(dot(normals[k], direction)) >= cos && allowed(normal))
        result[j] = { ...planes[j], normal, origin: moments[j].mean, tangents: undefined };
    });
  };
  if (up.length) turn(level, up[0]);
  const settled = [...up];
  for (const each of families) {
    const basis: number[][] = [];
    let direction = bestDirection(each, basis);
    for (const other of settled) {
      if (basis.length === dim - 1) break;
      if (Math.abs(dot(direction, other)) > sin) continue;
      const rest = without(other, basis);
      if (norm(rest) < LEAST_NEW) continue;
      const trial = bestDirection(each, [...basis, normalized(rest)]);
      if (Math.abs(dot(trial, each.normals[0])) < cos || !allowed(toData(trial))) continue;
      basis.push(normalized(rest));
      direction = trial;
    }
    turn(each, direction);
    settled.push(direction);
  }
  return { ...labelled, planes: result };
}
