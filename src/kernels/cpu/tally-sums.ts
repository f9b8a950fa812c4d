// The work of shaders/tally.wgsl.
import type { Dim } from '../../portable.js';
import { PIXELS, type Tallies, type TallyLayout } from '../tally.js';

function raise(extents: Float32Array, at: number, value: number): void {
  if (value > extents[at]) extents[at] = value;
  if (-value > extents[at + 3]) extents[at + 3] = -value;
}

function mapped(
  axes: Float64Array,
  row: number,
  positions: Float64Array,
  i: number,
  dim: Dim,
): number {
  let sum = axes[row + dim];
  for (let k = 0; k < dim; k++) sum += axes[row + k] * positions[i * dim + k];
  return sum;
}

export class TallySums {
  readonly tallies: Tallies;

  constructor(readonly layout: TallyLayout) {
    this.tallies = {
      extents: new Float32Array((6 * layout.grids.length) / 4),
      cells: new Uint32Array(2 * layout.cells),
    };
  }
}

export const openTallySums = (layout: TallyLayout): TallySums => new TallySums(layout);

export function addToTally(
  { layout, tallies }: TallySums,
  positions: Float64Array,
  labels: Int32Array,
): void {
  const { dim, axes, floors, grids } = layout;
  const { extents, cells } = tallies;
  const width = dim + 1,
    pixels = PIXELS | 0,
    perPixel = 1 / PIXELS;
  for (let i = 0, end = labels.length; i < end; i++) {
    const plane = labels[i];
    if (plane < 0) continue;
    const row = 3 * width * plane;
    let x: number, y: number, height: number;
    if (dim === 3) {
      const p = positions[3 * i],
        q = positions[3 * i + 1],
        r = positions[3 * i + 2];
      x = axes[row + 3] + axes[row] * p + axes[row + 1] * q + axes[row + 2] * r;
      y = axes[row + 7] + axes[row + 4] * p + axes[row + 5] * q + axes[row + 6] * r;
      height = axes[row + 11] + axes[row + 8] * p + axes[row + 9] * q + axes[row + 10] * r;
    } else {
      x = mapped(axes, row, positions, i, dim);
      y = mapped(axes, row + width, positions, i, dim);
      height = mapped(axes, row + 2 * width, positions, i, dim);
    }
    const columns = grids[4 * plane] | 0;
    if (Math.abs(height) > floors[3 * plane + 2]) raise(extents, 6 * plane + 2, height);
    if (columns === 0) {
      if (Math.abs(x) > floors[3 * plane]) raise(extents, 6 * plane, x);
      if (Math.abs(y) > floors[3 * plane + 1]) raise(extents, 6 * plane + 1, y);
      continue;
    }
    const right = pixels * columns - 1,
      top = pixels * (grids[4 * plane + 1] | 0) - 1;
    const across = x < 0 ? 0 : x < right ? x | 0 : right,
      up = y < 0 ? 0 : y < top ? y | 0 : top;
    const column = ((across + 0.5) * perPixel) | 0,
      line = ((up + 0.5) * perPixel) | 0;
    const cell = 2 * (grids[4 * plane + 2] + line * columns + column);
    cells[cell]++;
    cells[cell + 1] |= 1 << (across - pixels * column + pixels * (up - pixels * line));
  }
}
