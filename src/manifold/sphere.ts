// The unit sphere as a Riemannian manifold: the home of a hyperplane's normal.
import { addScaled, dimOf, dot, normalized, scaled, type Vector } from './vector.js';

/** The part of `vector` that is tangent to the sphere at `point`. */
export function projection(point: Vector, vector: Vector): number[] {
  return addScaled(vector, point, -dot(vector, point));
}

/** Steps from `point` along `step * tangent` and returns to the sphere. */
export function retraction(point: Vector, tangent: Vector, step = 1): number[] {
  return normalized(addScaled(point, tangent, step));
}

/** An orthonormal basis of the tangent space at `point`, by a Householder reflection. */
export function tangentBasis(point: Vector): number[][] {
  const mirror = scaled(point, 1);
  mirror[0] += point[0] < 0 ? -1 : 1;
  const factor = -2 / dot(mirror, mirror);
  const basis: number[][] = [];
  for (let k = 1; k < dimOf(point); k++) {
    const axis = scaled(mirror, factor * mirror[k]);
    axis[k] += 1;
    basis.push(axis);
  }
  return basis;
}
