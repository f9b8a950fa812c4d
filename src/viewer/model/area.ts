// The part of a cloud that lies over or under a polygon in plan.
import { bounds, contains } from '../../geometry/ring.js';
import type { Points } from '../../types.js';

export interface Area {
  /** A point's place in plan is its step from `origin`, along each of these two. */
  axes: number[][];
  origin: number[];
  ring: number[];
}

/** Tells whether one of some packed points is inside. They stand for `centre + unit * x`. */
export function insideTest(
  { axes: [east, north], origin, ring }: Area,
  { positions, dim }: Pick<Points, 'positions' | 'dim'>,
  centre = [0, 0, 0],
  unit = 1,
): (index: number) => boolean {
  const [left, bottom, right, top] = bounds(ring);
  const shift = centre.map((value, k) => value - origin[k]);
  return (index) => {
    let x = 0,
      y = 0;
    for (let k = 0; k < dim; k++) {
      const step = shift[k] + unit * positions[index * dim + k];
      x += east[k] * step;
      y += north[k] * step;
    }
    return x >= left && x <= right && y >= bottom && y <= top && contains(ring, x, y);
  };
}

/** The indices, below `count`, that pass. */
export function indicesWhere(count: number, passes: (index: number) => boolean): Uint32Array {
  const indices = new Uint32Array(count);
  let found = 0;
  for (let i = 0; i < count; i++) if (passes(i)) indices[found++] = i;
  return indices.subarray(0, found);
}

/** For each face, how many more of its points are inside than outside. */
export function votesInside(faces: Int32Array, outside: Uint8Array, count: number): Int32Array {
  const votes = new Int32Array(count);
  for (let i = 0; i < faces.length; i++) if (faces[i] >= 0) votes[faces[i]] += 1 - 2 * outside[i];
  return votes;
}
