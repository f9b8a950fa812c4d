import { PIXELS, type Tallies, type Tally, type TallyLayout } from '../tally.js';
import type { CpuCloud } from './cloud.js';

/** Short calls are optimised sooner and better than one long loop. */
const BLOCK = 2048;

function raise(extents: Float32Array, at: number, value: number): void {
  if (value > extents[at]) extents[at] = value;
  if (-value > extents[at + 3]) extents[at + 3] = -value;
}

function addBlock(
  { dim, axes, floors, grids }: TallyLayout,
  { extents, cells }: Tallies,
  positions: Float64Array,
  labels: Int32Array,
  first: number,
  end: number,
): void {
  const width = dim + 1;
  for (let i = first; i < end; i++) {
    const plane = labels[i];
    if (plane < 0) continue;
    const row = 3 * width * plane;
    let x = axes[row + dim],
      y = axes[row + width + dim],
      height = axes[row + 2 * width + dim];
    for (let k = 0; k < dim; k++) {
      const value = positions[i * dim + k];
      x += axes[row + k] * value;
      y += axes[row + width + k] * value;
      height += axes[row + 2 * width + k] * value;
    }
    const columns = grids[4 * plane] | 0;
    if (Math.abs(height) > floors[3 * plane + 2]) raise(extents, 6 * plane + 2, height);
    if (columns === 0) {
      if (Math.abs(x) > floors[3 * plane]) raise(extents, 6 * plane, x);
      if (Math.abs(y) > floors[3 * plane + 1]) raise(extents, 6 * plane + 1, y);
      continue;
    }
    const right = PIXELS * columns - 1,
      top = PIXELS * (grids[4 * plane + 1] | 0) - 1;
    const across = x < 0 ? 0 : x < right ? x | 0 : right,
      up = y < 0 ? 0 : y < top ? y | 0 : top;
    const column = (across / PIXELS) | 0,
      line = (up / PIXELS) | 0;
    const cell = 2 * (grids[4 * plane + 2] + line * columns + column);
    cells[cell]++;
    cells[cell + 1] |= 1 << (across - PIXELS * column + PIXELS * (up - PIXELS * line));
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
