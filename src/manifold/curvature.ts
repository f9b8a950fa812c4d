import { addScaled, dot, multiply, scaled, type Vector } from './vector.js';

/**
 * Half the Riemannian Hessian of `nᵀSn` at `point`, as a matrix on the whole space, with `damping` added to its diagonal.
 * The direction of `point` itself gets the curvature `stiffness`, so that it takes no part.
 */
export function hessian(
  matrix: Vector,
  point: Vector,
  stiffness: number,
  damping: number,
): number[] {
  const dim = point.length;
  const image = multiply(matrix, point);
  const cost = dot(point, image);
  const result: number[] = [];
  for (let row = 0; row < dim; row++) {
    for (let k = 0; k < dim; k++) {
      const radial =
        (2 * cost + stiffness) * point[row] * point[k] -
        image[row] * point[k] -
        point[row] * image[k];
      result.push(matrix[row * dim + k] + radial + (row === k ? damping - cost : 0));
    }
  }
  return result;
}

/**
 * Newton's direction where `curvature` is positive definite, and otherwise one along which it is negative.
 * Making the axes conjugate, one after another, gives either.
 */
export function secondOrderDirection(
  curvature: Vector,
  gradient: Vector,
): { direction: number[]; convex: boolean } {
  const done: { axis: number[]; image: number[]; bend: number }[] = [];
  let direction = scaled(gradient, 0);
  for (let k = 0; k < gradient.length; k++) {
    let axis = scaled(gradient, 0);
    axis[k] = 1;
    for (const other of done)
      axis = addScaled(axis, other.axis, -dot(axis, other.image) / other.bend);
    const image = multiply(curvature, axis);
    const bend = dot(axis, image);
    if (!(bend > 0)) return { direction: axis, convex: false };
    done.push({ axis, image, bend });
    direction = addScaled(direction, axis, -dot(axis, gradient) / bend);
  }
  return { direction, convex: true };
}
