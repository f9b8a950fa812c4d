// What outlines need of every point, added up plane by plane: how far the points reach, and which cells of a grid they fill.
import type { Dim } from '../portable.js';
import type { Cloud } from './cloud.js';

/** A cell is a square of this many pixels a side, so that a bit for each fits in one word. */
export const PIXELS = 5;

export interface TallyLayout {
  dim: Dim;
  /** Three rows of `dim + 1` a plane. Each maps a point to `row · (point, 1)`: its x and y in pixels, and its height. */
  axes: Float64Array;
  /** Three a plane: an x, y or height no further from 0 than this is left out of `extents`, which spares most atomic writes. */
  floors: Float32Array;
  /** Four numbers a plane: its grid's columns and rows, its first cell, and 0. A plane with no columns has no grid. */
  grids: Uint32Array;
  cells: number;
}

export interface Tallies {
  /** Six a plane: the greatest x, y and height, then the greatest -x, -y and -height, or 0. Where there is a grid, heights alone. */
  extents: Float32Array;
  /** Two a cell, row by row: how many points it has, and bit `x + PIXELS * y` for each pixel with one. Points off a grid count at its border. */
  cells: Uint32Array;
}

/** Sums that stay where the kernels run until they are read. The order and the size of the blocks make no difference. */
export interface Tally {
  /** A point with a label must be valid. */
  add(cloud: Cloud, labels: Int32Array): Promise<void>;
  read(): Promise<Tallies>;
  release(): void;
}

/** Shows `visit` every block of some points, with its labels. */
export type Sweep = (visit: Tally['add']) => Promise<void>;
export type Tallier = (layout: TallyLayout) => Promise<Tallies>;

export function tallier(
  kernels: { openTally(layout: TallyLayout): Promise<Tally> },
  sweep: Sweep,
): Tallier {
  return async (layout) => {
    const tally = await kernels.openTally(layout);
    try {
      await sweep((cloud, labels) => tally.add(cloud, labels));
      return await tally.read();
    } finally {
      tally.release();
    }
  };
}
