// The pairs of faces whose boxes meet, by a sweep along x.
import type { Int } from '../portable.js';
import type { PlaneFrame } from './plane-frame.js';
import { bounds, type Ring } from './ring.js';

/** A patch on its way to the result. */
export interface OutlinedFace {
  plane: Int;
  frame: PlaneFrame;
  noise: number;
  spacing: number;
  rings: Ring[];
}

/** Six numbers a face: the least and the greatest corner of a box that holds it and its reach. */
function boxesOf(faces: OutlinedFace[], reach: number): Float64Array {
  const boxes = new Float64Array(6 * faces.length);
  faces.forEach(({ frame: { origin, u, v }, rings, spacing }, f) => {
    const box = bounds(rings[0]);
    for (let k = 0; k < 3; k++) {
      const middle = origin[k] + (u[k] * (box[0] + box[2]) + v[k] * (box[1] + box[3])) / 2;
      const half =
        (Math.abs(u[k]) * (box[2] - box[0]) + Math.abs(v[k]) * (box[3] - box[1])) / 2 +
        reach * spacing;
      boxes[6 * f + k] = middle - half;
      boxes[6 * f + 3 + k] = middle + half;
    }
  });
  return boxes;
}

/** Each face reaches so many of its spacings beyond its outline. */
export function forNearFaces(
  faces: OutlinedFace[],
  reach: number,
  visit: (f: number, g: number) => void,
): void {
  const boxes = boxesOf(faces, reach);
  const order = Int32Array.from(faces, (_, f) => f).sort((f, g) => boxes[6 * f] - boxes[6 * g]);
  for (let i = 0; i < order.length; i++) {
    const p = 6 * order[i];
    for (let k = i + 1; k < order.length && boxes[6 * order[k]] <= boxes[p + 3]; k++) {
      const q = 6 * order[k];
      if (boxes[q + 1] > boxes[p + 4] || boxes[p + 1] > boxes[q + 4]) continue;
      if (boxes[q + 2] <= boxes[p + 5] && boxes[p + 2] <= boxes[q + 5]) visit(order[i], order[k]);
    }
  }
}
