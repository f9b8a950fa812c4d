// The robust method's search: in each cell, climbers draw planes through a few points, histogram the distances of a sample
// in windows of every width, and refit the plane whose window stands out most from its sidebands.
import type { Int } from '../portable.js';
import { quadsFor } from './cloud.js';

/** A cell is CELL_WORDS numbers. Its sample is `sample` evenly spaced points of `count`, from `first` on. */
export const enum Cell {
  First,
  Count,
  Sample,
  /** How many planes each of a climber's lanes draws. */
  Draws,
  /** Bounds on a window's half-width. */
  Finest,
  Widest,
  /** How many times a climber refits its plane. */
  Steps,
  /** Its climbers' draws follow from the batch's seed and this plus their own index, within `SALT_MASK`. */
  Salt,
}
export const SALT_MASK = 2 ** 24 - 1;
export const CELL_WORDS = 8;

export interface SearchBatch {
  cells: Float32Array;
  /** Each climber's cell. */
  homes: Uint32Array;
  /** Planes for the last climbers to start from, each a normal and then a point. */
  hints: Float32Array;
  seed: Int;
}

/** A climber's result is these, then its normal, then its window's mean, then the lower triangle of the covariance by rows. */
export const enum Found {
  /** The window's contrast, in nats. */
  Score,
  /** The points of the sample within the window. */
  Inliers,
  /** Their mean squared distance. */
  Variance,
  /** The points within twice the window, which holds the noise's tails too. */
  Near,
  Normal,
}
export const foundWords = (dim: number): number =>
  4 * quadsFor(Found.Normal + 2 * dim + (dim * (dim + 1)) / 2);

/** Threads that draw for one climber. */
export const LANES = 4;
export const MOST_SAMPLE = 1024;
export const MOST_DRAWS = 32;
export const MOST_STEPS = 20;
/** Bin b of a histogram holds the distances from `reach / 2^(b + 1)` to `reach / 2^b`. Window b is the bins from b on. */
export const BINS = 16;
/** A wider window than this one is not flat. */
export const FIRST_WINDOW = 2;
/** `reach` over the root mean square of a cell's spread along one axis: about half its side. */
export const REACH = 2;
/** Shapeless clouds are this much denser in their middle than beside it. */
export const NULL_CONTRAST = 1.25;
/** The contrast a point, in nats, of a thin window with most of a sample. The first draw to reach it stands. */
export const SETTLED = 1;
/** Added to a covariance's diagonal, as a share of its trace, so that f32 can factorise it. */
export const RIDGE = 1e-6;
/** Above this dimension, minimal samples are rarely pure, and climbers anneal from a neighbourhood's principal plane. */
export const MOST_DRAWN_DIM = 6;

/** A well-mixed 32-bit word (Wellons's lowbias32). shaders/lib/hash.wgsl is the same. */
export function hash(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  return x ^ (x >>> 16);
}
