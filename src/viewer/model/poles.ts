// Planes as poles on the lower hemisphere, in east, north and up.
import { DEGREES } from '../../geometry/orientation.js';
import { symmetricEigen } from '../../math/eigen.js';
import type { Face } from './faces.js';

export function poleOf({ slope = 0, bearing = 0 }: Pick<Face, 'slope' | 'bearing'>): number[] {
  const lean = Math.sin(slope / DEGREES);
  return [
    -lean * Math.sin(bearing / DEGREES),
    -lean * Math.cos(bearing / DEGREES),
    -Math.cos(slope / DEGREES),
  ];
}

/** Lambert's equal-area projection on to the unit disc, as in a Schmidt net. */
export function onNet([east, north, up]: number[]): number[] {
  const scale = 1 / Math.sqrt(1 - up);
  return [east * scale, north * scale];
}

/** A place beyond the rim counts as on it. */
export function offNet([x, y]: number[]): number[] {
  const radius = Math.hypot(x, y);
  if (radius >= 1) return [x / radius, y / radius, 0];
  const scale = Math.sqrt(2 - radius * radius);
  return [x * scale, y * scale, radius * radius - 1];
}

/** The poles' principal axis, weighted by area. Unlike their sum, it holds for steep faces that dip opposite ways. */
export function meanPole(faces: readonly Face[]): number[] {
  const tensor = new Array<number>(9).fill(0);
  for (const face of faces) {
    const pole = poleOf(face);
    for (let k = 0; k < 9; k++) tensor[k] += (face.size ?? 0) * pole[k % 3] * pole[(k / 3) | 0];
  }
  return symmetricEigen(tensor, 3).vectors[2];
}
