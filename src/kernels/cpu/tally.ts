import { PIXELS, type Tallies, type Tally, type TallyLayout } from '../tally.js';
import type { CpuCloud } from './cloud.js';

/** Short calls are optimised sooner and better than one long loop. */
const BLOCK = 2048;

function raise(extents: Float32Array, at: number, value: number): void {
  if (value > extents[at]) extents[at] = value;
  if (-value > extents[at + 3]) extents[at + 3] = -value;
}

function mapped(
  axes: Float64Array,
  row: number,
  positions: Float64Array,
  i: number,
  dim: number,
): number {
  let sum = axes[row + dim];
  for (let k = 0; k < dim; k++) sum += axes[row + k] * positions[i * dim + k];
  return sum;
}

function addBlock(
  { dim, axes, floors, grids }: TallyLayout,
  { extents, cells }: Tallies,
  positions: Float64Array,
  labels: Int32Array,
  first: number,
  end: number,
): void {
  const width = dim + 1,
    pixels = PIXELS | 0,
    perPixel = 1 / PIXELS;
  for (let i = first; i < end; i++) {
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

export function openTally(layout: TallyLayout, usage = { kernelMs: 0 }): Tally {
  const tallies = {
    extents: new Float32Array((6 * layout.grids.length) / 4),
    cells: new Uint32Array(2 * layout.cells),
  };
  return {
    async add({ positions, count }: CpuCloud, labels) {
      const start = performance.now();
      for (let first = 0; first < count; first += BLOCK)
        addBlock(layout, tallies, positions, labels, first, Math.min(count, first + BLOCK));
      usage.kernelMs += performance.now() - start;
    },
    read: async () => tallies,
    release: () => undefined,
  };
}
