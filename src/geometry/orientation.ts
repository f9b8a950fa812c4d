// Which way is up, and what a plane's slope, bearing and area are once heights are in the unit of the plan.
import { dot, norm, normalized, scaled, type Vector } from '../manifold/vector.js';
import type { CoordinateSystem, FitResult, Up } from '../types.js';

export const DEGREES = 180 / Math.PI;

/** What the measures of a result depend on. */
export type Setting = Pick<FitResult, 'up' | 'crs'>;

export function upVector(up: Up): number[] {
  if (typeof up !== 'string') return normalized(up).map((value) => value + 0);
  return [...'xyz'].map((axis) => (up.endsWith(axis) ? (up[0] === '-' ? -1 : 1) : 0));
}

/** East, north and up: the rows of the least rotation that takes `up` to +z. From -z, it keeps north. */
export function compass([x, y, z]: readonly number[] = [0, 0, 1]): number[][] {
  const tilt = x * x + y * y;
  if (tilt < 1e-30)
    return [
      [Math.sign(z), 0, 0],
      [0, 1, 0],
      [0, 0, Math.sign(z)],
    ];
  const share = (1 - z) / tilt;
  return [
    [1 - share * x * x, -share * x * y, -x],
    [-share * x * y, 1 - share * y * y, -y],
    [x, y, z],
  ];
}

/** How many units of the plan one unit of z is. */
export function heightScale({ planUnit, heightUnit }: CoordinateSystem = {}): number {
  return planUnit && heightUnit ? heightUnit.metres / planUnit.metres : 1;
}

/** Measures in the unit of the plan, along east, north and up. */
export class Gauge {
  readonly axes: number[][];
  readonly scale: number;

  constructor({ up, crs }: Setting) {
    this.axes = compass(up);
    this.scale = heightScale(crs);
  }

  /** The true step from one point to another. */
  step(from: Vector, to: Vector): number[] {
    return this.turned([to[0] - from[0], to[1] - from[1], (to[2] - from[2]) * this.scale]);
  }

  /** The true unit normal. */
  normal(normal: Vector): number[] {
    return this.turned(scaled(this.stretched(normal), 1 / this.areaFactor(normal)));
  }

  /** The true area of a unit of area in the data's coordinates. */
  areaFactor(normal: Vector): number {
    return this.scale === 1 ? 1 : norm(this.stretched(normal));
  }

  /** A point's place along up, in the data's own numbers. */
  height(point: Vector): number {
    return dot(this.axes[2], point);
  }

  attitude(normal: Vector): { slope: number; dipDirection: number } {
    const [x, y, z] = this.normal(normal);
    const up = z < 0 ? -1 : 1;
    const tilt = Math.sqrt(x * x + y * y);
    // The upward normal leans downhill. A level plane has no such direction.
    return {
      slope: Math.atan2(tilt, Math.abs(z)) * DEGREES,
      dipDirection: tilt > 1e-12 ? (Math.atan2(up * x, up * y) * DEGREES + 360) % 360 : 0,
    };
  }

  private stretched(normal: Vector): number[] {
    return [normal[0] * this.scale, normal[1] * this.scale, normal[2]];
  }

  private turned(vector: Vector): number[] {
    const { axes } = this;
    return [dot(axes[0], vector), dot(axes[1], vector), dot(axes[2], vector)];
  }
}
