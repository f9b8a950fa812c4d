import { addScaled, dot, multiply, type Vector } from '../manifold/vector.js';
import type { Moments } from './moments.js';

/** Orthonormal axes through an origin. A point's coordinates in the pose are its places along them. */
export interface Pose {
  origin: number[];
  axes: number[][];
}

export const identityAxes = (dim: number): number[][] =>
  Array.from({ length: dim }, (_, row) =>
    Array.from({ length: dim }, (__, k) => Number(k === row)),
  );

export const turnInto = ({ axes }: Pose, direction: Vector): number[] =>
  axes.map((axis) => dot(axis, direction));

export const moveInto = (pose: Pose, point: Vector): number[] =>
  turnInto(pose, addScaled(point, pose.origin, -1));

/** The pose that leads back. */
export function inverseOf(pose: Pose): Pose {
  return {
    origin: turnInto(pose, pose.origin).map((value) => -value),
    axes: pose.axes.map((_, k) => pose.axes.map((axis) => axis[k])),
  };
}

export function momentsIn(pose: Pose, { weight, mean, covariance }: Moments): Moments {
  return {
    weight,
    mean: moveInto(pose, mean),
    covariance: pose.axes.flatMap((axis) => turnInto(pose, multiply(covariance, axis))),
  };
}

export function planeIn<Plane extends { normal: number[]; origin: number[] }>(
  pose: Pose,
  plane: Plane,
): Plane {
  return { ...plane, normal: turnInto(pose, plane.normal), origin: moveInto(pose, plane.origin) };
}
