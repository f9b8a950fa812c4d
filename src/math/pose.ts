import { addScaled, blank, dot, multiply, scaled, type Vector } from '../manifold/vector.js';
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

export function turnInto({ axes }: Pose, direction: Vector): number[] {
  const turned = blank(axes.length);
  for (let k = 0; k < axes.length; k++) turned[k] = dot(axes[k], direction);
  return turned;
}

export const moveInto = (pose: Pose, point: Vector): number[] =>
  turnInto(pose, addScaled(point, pose.origin, -1));

/** The pose that leads back. */
export function inverseOf(pose: Pose): Pose {
  return {
    origin: scaled(turnInto(pose, pose.origin), -1),
    axes: identityAxes(pose.axes.length).map((axis) => turnInto(pose, axis)),
  };
}

export function momentsIn(pose: Pose, { weight, mean, covariance }: Moments): Moments {
  const dim = mean.length;
  const turned = blank(dim * dim);
  for (let row = 0; row < dim; row++) {
    const image = multiply(covariance, pose.axes[row]);
    for (let k = 0; k < dim; k++) turned[row * dim + k] = dot(image, pose.axes[k]);
  }
  return { weight, mean: moveInto(pose, mean), covariance: turned };
}

export function planeIn<Plane extends { normal: number[]; origin: number[] }>(
  pose: Pose,
  plane: Plane,
): Plane {
  return { ...plane, normal: turnInto(pose, plane.normal), origin: moveInto(pose, plane.origin) };
}
