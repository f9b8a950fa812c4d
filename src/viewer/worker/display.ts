// The points as they are drawn: thinned, and centred and scaled in f64, so that map coordinates do not jitter in f32.
import { Random, stratifiedIndices } from '../../math/random.js';
import type { Points } from '../../types.js';
import { bodyOf, seenFromOrigin, spacingOf } from './survey.js';

/** The data's axis that points up on the screen. */
export type Up = 'z' | 'y' | '-y';

export interface Display {
  /** `(point - centre) / radius`, three numbers a point, in random order so that any prefix is an even sample. */
  positions: Float32Array<ArrayBuffer>;
  /** Where each drawn point is in the file. */
  indices: Uint32Array<ArrayBuffer>;
  colors?: Uint8Array<ArrayBuffer>;
  centre: number[];
  radius: number;
  /** A few thousand of `positions`, without far strays: what the camera frames. */
  body: number[][];
  /** The typical gap between drawn points, in radii. */
  spacing: number;
  /** Whether the file had more valid points than are drawn. */
  thinned: boolean;
  up: Up;
}

const SURVEYED_POINTS = 4000;

/** `zUp` says that the format leaves no doubt. Above 3D the first three coordinates are drawn. */
export function displayOf({ positions, dim, colors }: Points, most: number, zUp: boolean): Display {
  const count = positions.length / dim;
  const random = new Random(0);
  const indices = stratifiedIndices(count, most, random).filter((index) => {
    for (let k = 0; k < dim; k++) if (!Number.isFinite(positions[index * dim + k])) return false;
    return true;
  });
  for (let i = indices.length - 1; i > 0; i--) {
    const j = random.below(i + 1),
      index = indices[i];
    indices[i] = indices[j];
    indices[j] = index;
  }
  const coordinate = (index: number, k: number): number =>
    k < dim ? positions[index * dim + k] : 0;
  const some = Array.from(indices.subarray(0, SURVEYED_POINTS), (index) =>
    [0, 1, 2].map((k) => coordinate(index, k)),
  );
  const { body, centre, radius } = bodyOf(some);
  const drawn = new Float32Array(3 * indices.length);
  const drawnColors = colors && new Uint8Array(drawn.length);
  for (let i = 0; i < indices.length; i++) {
    for (let k = 0; k < 3; k++) {
      drawn[3 * i + k] = (coordinate(indices[i], k) - centre[k]) / radius;
      if (drawnColors) drawnColors[3 * i + k] = colors[3 * indices[i] + k];
    }
  }
  return {
    positions: drawn,
    indices,
    colors: drawnColors,
    centre,
    radius,
    body: body.map((point) => point.map((value, k) => (value - centre[k]) / radius)),
    spacing: spacingOf(drawn),
    thinned: count > most,
    up: dim === 2 ? 'y' : dim === 3 && !zUp && seenFromOrigin(body) ? '-y' : 'z',
  };
}
