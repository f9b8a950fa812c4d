import { tangentBasis } from '../manifold/sphere.js';
import type { Vector } from '../manifold/vector.js';

/** Coordinates within a plane in 3D, right-handed about its normal, so that lengths, areas and turning all carry over. */
export class Frame {
  private readonly u: number[];
  private readonly v: number[];

  constructor(
    normal: Vector,
    private readonly origin: Vector,
  ) {
    const u = (this.u = tangentBasis(normal)[0]);
    this.v = u.map(
      (_, k) => normal[(k + 1) % 3] * u[(k + 2) % 3] - normal[(k + 2) % 3] * u[(k + 1) % 3],
    );
  }

  x(points: Vector, at = 0): number {
    return this.along(this.u, points, at);
  }

  y(points: Vector, at = 0): number {
    return this.along(this.v, points, at);
  }

  lift(x: number, y: number): number[] {
    return this.u.map((u, k) => this.origin[k] + (x * u + y * this.v[k]));
  }

  private along(axis: number[], points: Vector, at: number): number {
    const { origin } = this;
    return (
      axis[0] * (points[at] - origin[0]) +
      axis[1] * (points[at + 1] - origin[1]) +
      axis[2] * (points[at + 2] - origin[2])
    );
  }
}
