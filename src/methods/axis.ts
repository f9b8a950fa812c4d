import { descend } from '../manifold/descent.js';
import { projection, tangentBasis } from '../manifold/sphere.js';
import {
  addScaled,
  dot,
  multiply,
  norm,
  normalized,
  quadraticForm,
  scaled,
  type Vector,
} from '../manifold/vector.js';
import type { AxisConstraint } from '../types.js';

const DEFAULT_DEGREES = 5;
const MAX_STEPS = 200;

/** The nearest unit normal that the constraint allows: `normal` itself where it is allowed. */
export function nearestAllowed(normal: number[], axis?: AxisConstraint): number[] {
  if (!axis) return normal;
  const direction = normalized(axis.direction);
  const limit = ((axis.within ?? DEFAULT_DEGREES) * Math.PI) / 180;
  const along = dot(normal, direction);
  const across = projection(direction, normal);
  const angle = Math.atan2(norm(across), Math.abs(along));
  // Rounding must not leave a normal a hair outside the limit.
  const inside = limit * (1 - 1e-9);
  const allowed = axis.perpendicular
    ? Math.max(angle, Math.PI / 2 - inside)
    : Math.min(angle, inside);
  if (allowed === angle) return normal;
  const sideways = norm(across) > 1e-12 ? normalized(across) : tangentBasis(direction)[0];
  return addScaled(
    scaled(direction, (along < 0 ? -1 : 1) * Math.cos(allowed)),
    sideways,
    Math.sin(allowed),
  );
}

/** The M-step: the allowed normal of least variance, by descent on the sphere from `start`. */
export function bestNormal(covariance: Vector, start: Vector, axis?: AxisConstraint): number[] {
  const free = descend(covariance, start);
  let normal = nearestAllowed(free, axis);
  if (normal === free) return free;
  // The minimum lies on the constraint's rim: projected gradient steps slide along it.
  let cost = quadraticForm(covariance, normal);
  let step = 1;
  for (let i = 0; i < MAX_STEPS && step > 1e-12; i++) {
    const gradient = projection(normal, multiply(covariance, normal));
    if (!(norm(gradient) > 0)) break;
    const next = nearestAllowed(
      normalized(addScaled(normal, gradient, -step / norm(gradient))),
      axis,
    );
    const nextCost = quadraticForm(covariance, next);
    if (nextCost < cost) [normal, cost] = [next, nextCost];
    else step /= 2;
  }
  return normal;
}
