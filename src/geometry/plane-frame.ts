import { tangentBasis } from '../manifold/sphere.js';
import type { Vector } from '../manifold/vector.js';
import type { Ring } from './ring.js';

export function cross(a: Vector, b: Vector): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Coordinates within a plane in 3D, right-handed about its normal, so that lengths, areas and turning all carry over. */
export class PlaneFrame {
  readonly v: number[];

  constructor(
    readonly normal: Vector,
    readonly origin: Vector,
    readonly u: number[] = tangentBasis(normal)[0],
  ) {
    this.v = cross(normal, u);
  }

  x(points: Vector, at = 0): number {
    return this.along(this.u, points, at);
  }

  y(points: Vector, at = 0): number {
    return this.along(this.v, points, at);
  }

  height(point: Vector): number {
    return this.along(this.normal, point, 0);
  }

  lift(x: number, y: number): number[] {
    const { origin, u, v } = this;
    return [
      origin[0] + (x * u[0] + y * v[0]),
      origin[1] + (x * u[1] + y * v[1]),
      origin[2] + (x * u[2] + y * v[2]),
    ];
  }

  liftRing(ring: Ring): number[][] {
    const vertices: number[][] = [];
    for (let i = 0; i < ring.length; i += 2) vertices.push(this.lift(ring[i], ring[i + 1]));
    return vertices;
  }

  flatten(vertices: readonly Vector[]): number[] {
    const ring: number[] = [];
    for (const vertex of vertices) ring.push(this.x(vertex), this.y(vertex));
    return ring;
  }

  private along(axis: Vector, points: Vector, at: number): number {
    const { origin } = this;
    return (
      axis[0] * (points[at] - origin[0]) +
      axis[1] * (points[at + 1] - origin[1]) +
      axis[2] * (points[at + 2] - origin[2])
    );
  }
}
