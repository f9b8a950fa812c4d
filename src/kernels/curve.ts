// The space-filling curve along which the robust method sorts a cloud (Morton, 1966).
import { addScaled, normalized } from '../manifold/vector.js';
import type { Cloud } from './cloud.js';

/** The most points in one sort: a texture has up to 4,096 rows, and a dispatch 65,535 workgroups. */
export const MOST_SORTED = 4_000_000;
export const KEY_BITS = 32;
/** A point's index shares a word with 8 bits of its place within its key's cell. */
export const INDEX_BITS = 24;
/** Up to so many points with one key and place go by their coordinates, so that the input's order leaves no trace. More are mostly repeats. */
export const MOST_TIED = 256;

/** A point's coordinate x along `axes[k]` falls in step `floor((x - low[k]) * scale[k])`, clamped to the bits of `masks[k]`. */
export interface Curve {
  axes: number[][];
  low: number[];
  scale: number[];
  /** The bits of the key that each coordinate's step is spread over. */
  masks: number[];
}

/** A cloud's valid points in the curve's order, with those that are equal in f32 taken once. */
export interface SortedCloud extends Cloud {
  /** Rising. */
  readonly keys: Uint32Array;
  /** How many valid points there were, duplicates included. */
  readonly valid: number;
}

/**
 * Orthonormal axes that are askew to all of these, by a reflection. A cell face that ran along a floor or a canopy would cut
 * thin slices off it, and those look like planes.
 */
export function skewed(axes: number[][]): number[][] {
  const shares = normalized(axes.map((_, k) => 1 + k / (axes.length - 1) / 2));
  const mirror = axes.reduce(
    (sum, axis, k) => addScaled(sum, axis, shares[k]),
    axes.map(() => 0),
  );
  return axes.map((axis, k) => addScaled(axis, mirror, -2 * shares[k]));
}

/** The curve through a box that halves the longest side at each bit, so that its cells are near cubes. */
export function curveThrough(axes: number[][], low: number[], high: number[]): Curve {
  const longest = Math.max(...low.map((value, k) => high[k] - value));
  // Sides are powers of two of the longest, or cells would be up to twice as long as they need be.
  const sides = low.map(
    (value, k) =>
      longest / 2 ** Math.min(KEY_BITS, Math.floor(Math.log2(longest / (high[k] - value)))),
  );
  const cell = [...sides];
  const masks = low.map(() => 0);
  for (let bit = KEY_BITS - 1; bit >= 0; bit--) {
    // A coordinate's step must be exact in f32.
    const open = cell.map((side, k) => (sides[k] / side < 2 ** 22 ? side : 0));
    const k = open.indexOf(Math.max(...open));
    masks[k] += 2 ** bit;
    cell[k] /= 2;
  }
  return {
    axes,
    low,
    scale: cell.map((side) => 1 / side),
    masks,
  };
}

/**
 * Five masks that deposit a number's low bits in those of `mask`, by shifts of 16, 8, 4, 2 and 1: each says which bits take
 * the shifted value.
 */
export function movesOf(mask: number): number[] {
  const moves = [0, 0, 0, 0, 0];
  for (let bit = 0, place = 0; bit < KEY_BITS; bit++) {
    if (!((mask >>> bit) & 1)) continue;
    for (let k = 0, at = place; k < 5; k++) {
      if (!((bit - place) & (16 >> k))) continue;
      at += 16 >> k;
      moves[k] |= 1 << at;
    }
    place++;
  }
  return moves;
}

export function lastStep(mask: number): number {
  let steps = 1;
  for (let rest = mask | 0; rest; rest &= rest - 1) steps *= 2;
  return steps - 1;
}
