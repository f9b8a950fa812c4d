// The connected parts of an occupancy grid, and their rims through the outermost pixels.
import { PIXELS } from '../kernels/tally.js';
import type { PlaneGrid } from './grids.js';

/** A closed walk along the edges of cells, with the part on its left. Coordinates are the frame's. */
export interface Loop {
  /** The outermost point of each cell on the way. It may cross itself. */
  rim: number[];
  /** Each step as `4 * place + heading`. */
  steps: number[];
  /** In cells, and negative for a hole. */
  area: number;
}

export interface RasterPart {
  cells: number;
  count: number;
  /** Sums over its points. */
  x: number;
  y: number;
  /** The variance of its inner cells' counts over their mean: 1 among random points, and near 0 on a lattice. */
  dispersion: number;
  /** The outer one first. */
  loops: Loop[];
}

export interface Raster {
  grid: PlaneGrid;
  parts: RasterPart[];
  /** How many cells have points, how many empty ones were taken for chance, and how many edges all the loops have. */
  filled: number;
  mended: number;
  edges: number;
}

const [EMPTY, FILLED, MENDED] = [0, -1, -2];
/** East, north, west and south. The outside is to the right: the heading before. */
const [DX, DY] = [Int8Array.of(1, 0, -1, 0), Int8Array.of(0, 1, 0, -1)];
/** Where in its cell the pixel of each bit lies. */
const PIXEL_X = new Int8Array(PIXELS * PIXELS).map((_, bit) => bit % PIXELS);
const PIXEL_Y = PIXEL_X.map((x, bit) => (bit - x) / PIXELS);

// The grid with an empty border, and a stack. They are kept, since allocation would cost more than a small plane's work.
let [states, stack] = [new Int32Array(0), new Int32Array(0)];

function paint(raster: Raster): void {
  const { columns, rows, cells, first } = raster.grid;
  const width = columns + 2,
    size = width * (rows + 2);
  if (states.length < size) [states, stack] = [new Int32Array(2 * size), new Int32Array(2 * size)];
  const map = states.fill(EMPTY, 0, size);
  let empties = 0;
  for (let y = 1, cell = 2 * first; y <= rows; y++) {
    for (let at = y * width + 1, end = at + columns; at < end; at++, cell += 2) {
      if (cells[cell] > 0) map[at] = FILLED;
      else stack[empties++] = at;
    }
  }
  raster.filled = columns * rows - empties;
  for (let k = 0; k < empties; k++) {
    const at = stack[k];
    if (
      (map[at - 1] === FILLED && map[at + 1] === FILLED) ||
      (map[at - width] === FILLED && map[at + width] === FILLED)
    ) {
      map[at] = MENDED;
      raster.mended++;
    }
  }
}

/** Gives the cells connected to `start` the state `name`. */
function flood(grid: PlaneGrid, start: number, name: number): RasterPart {
  const { columns, cells, first, left, bottom, side: size } = grid;
  const width = columns + 2,
    map = states,
    pending = stack;
  let area = 0,
    count = 0,
    x = 0,
    y = 0,
    inner = 0,
    sum = 0,
    squares = 0;
  map[start] = name;
  pending[0] = start;
  for (let top = 1; top > 0; area++) {
    const at = pending[--top],
      row = (at / width) | 0,
      column = at - row * width;
    const points = cells[2 * (first + (row - 1) * columns + column - 1)];
    count += points;
    x += points * column;
    y += points * row;
    let enclosed = true;
    for (let heading = 0; heading < 4; heading++) {
      const beside = at + DX[heading] + DY[heading] * width;
      if (map[beside] === EMPTY) enclosed = false;
      if (map[beside] >= EMPTY) continue;
      map[beside] = name;
      pending[top++] = beside;
    }
    if (!enclosed) continue;
    inner++;
    sum += points;
    squares += points * points;
  }
  x = count * left + size * (x - count / 2);
  y = count * bottom + size * (y - count / 2);
  const dispersion =
    inner > 1 && sum > 0 ? (squares / sum - sum / inner) * (inner / (inner - 1)) : 1;
  return { cells: area, count, x, y, dispersion, loops: [] };
}

/** Marks a cell whose lower edge has been walked. */
const WALKED = 1 << 30;

function walk(grid: PlaneGrid, start: number): Loop {
  const width = grid.columns + 2,
    map = states;
  const steps: number[] = [];
  let at = start,
    heading = 0,
    area = 0;
  do {
    steps.push(4 * at + heading);
    if (heading === 0) map[at] |= WALKED;
    if ((heading & 1) === 0) area += heading ? ((at / width) | 0) + 1 : -((at / width) | 0);
    const right = (heading + 3) & 3,
      ahead = at + DX[heading] + DY[heading] * width,
      beyond = ahead + DX[right] + DY[right] * width;
    // Cells that touch only at a corner are not connected.
    if (map[ahead] === EMPTY) heading = (heading + 1) & 3;
    else if (map[beyond] === EMPTY) at = ahead;
    else {
      at = beyond;
      heading = right;
    }
  } while (at !== start || heading !== 0);
  return { rim: outermost(grid, steps), steps, area };
}

/** Adds to `rim`, in pixels, the one of a cell that lies furthest out. */
function addOutermost(
  grid: PlaneGrid,
  at: number,
  outX: number,
  outY: number,
  rim: number[],
): void {
  const { columns, cells, first } = grid;
  const row = ((at / (columns + 2)) | 0) - 1,
    column = at - (row + 1) * (columns + 2) - 1;
  const pixels = cells[2 * (first + row * columns + column) + 1] | 0;
  if (pixels === 0) return;
  // A pixel's reach, above five bits that tell which it is.
  let most = -(2 ** 30);
  for (let bits = pixels; bits; bits &= bits - 1) {
    const zeros = Math.clz32(bits & -bits),
      x = PIXEL_X[31 - zeros],
      y = PIXEL_Y[31 - zeros];
    // Of equals, the one nearest the middle.
    const reach =
      8 * (outX * x + outY * y) - Math.abs(x - (PIXELS >> 1)) - Math.abs(y - (PIXELS >> 1));
    most = Math.max(most, 32 * reach + zeros);
  }
  const bestX = PIXELS * column + PIXEL_X[31 - (most & 31)],
    bestY = PIXELS * row + PIXEL_Y[31 - (most & 31)];
  const last = rim.length - 2;
  // The rim must move on. Of two pixels abreast, the outer one stays.
  if (last >= 0 && outX * (bestY - rim[last + 1]) - outY * (bestX - rim[last]) <= 0) {
    if (outX * (bestX - rim[last]) + outY * (bestY - rim[last + 1]) <= 0) return;
    rim[last] = bestX;
    rim[last + 1] = bestY;
  } else rim.push(bestX, bestY);
}

/** At each step, the pixel that lies furthest along the loop's smoothed outward normal. */
function outermost(grid: PlaneGrid, steps: number[]): number[] {
  const width = grid.columns + 2,
    count = steps.length;
  const rim: number[] = [];
  for (let i = 0; i < count; i++) {
    const before = steps[(i || count) - 1] & 3,
      heading = steps[i] & 3,
      after = steps[(i + 1) % count] & 3;
    const outX = 2 * DY[before] + 3 * DY[heading] + 2 * DY[after],
      outY = -(2 * DX[before] + 3 * DX[heading] + 2 * DX[after]);
    addOutermost(grid, steps[i] >> 2, outX, outY, rim);
    // The cell behind a hollow corner has no edge on the loop.
    if (
      after === ((heading + 3) & 3) &&
      before !== after &&
      (steps[(i + 2) % count] & 3) !== heading
    ) {
      const behind = (steps[i] >> 2) + DX[heading] + DY[heading] * width;
      addOutermost(grid, behind, DY[heading] + DY[after], -DX[heading] - DX[after], rim);
    }
  }
  if (rim.length > 2 && rim[0] === rim[rim.length - 2] && rim[1] === rim[rim.length - 1])
    rim.length -= 2;
  const pixel = grid.side / PIXELS;
  const scaled: number[] = [];
  for (let i = 0; i < rim.length; i += 2)
    scaled.push(grid.left + pixel * (rim[i] + 0.5), grid.bottom + pixel * (rim[i + 1] + 0.5));
  return scaled;
}

/** The ring through the middles of a loop's edges. No two such rings of one grid cross. */
export function cellRing(
  { columns, left, bottom, side: size }: PlaneGrid,
  { steps }: Loop,
): number[] {
  const ring: number[] = [];
  steps.forEach((step, i) => {
    const heading = step & 3,
      row = Math.floor((step >> 2) / (columns + 2)),
      column = (step >> 2) % (columns + 2);
    const before = steps[(i || steps.length) - 1] & 3,
      after = steps[(i + 1) % steps.length] & 3;
    if (before === after) return;
    ring.push(
      left + size * (column - 0.5 + DY[heading] / 2),
      bottom + size * (row - 0.5 - DX[heading] / 2),
    );
  });
  return ring;
}

export function traceGrid(grid: PlaneGrid): Raster {
  const raster: Raster = { grid, parts: [], filled: 0, mended: 0, edges: 0 };
  paint(raster);
  const width = grid.columns + 2,
    map = states;
  // A part is first met at its lowest cell, so its outer loop comes before its holes.
  for (let at = width, end = width * (grid.rows + 1); at < end; at++) {
    if (map[at] === EMPTY || map[at - width] !== EMPTY) continue;
    if (map[at] < EMPTY) raster.parts.push(flood(grid, at, raster.parts.length + 1));
    if (map[at] & WALKED) continue;
    const { loops } = raster.parts[map[at] - 1];
    const loop = walk(grid, at);
    loops.push(loop);
    raster.edges += loop.steps.length;
  }
  return raster;
}

/** The same points in cells of twice the size. */
export function coarsened(grid: PlaneGrid): PlaneGrid {
  const columns = (grid.columns + 1) >> 1,
    rows = (grid.rows + 1) >> 1;
  const cells = new Uint32Array(2 * columns * rows);
  for (let row = 0, from = 2 * grid.first; row < grid.rows; row++) {
    for (let column = 0; column < grid.columns; column++, from += 2) {
      const to = 2 * ((row >> 1) * columns + (column >> 1));
      cells[to] += grid.cells[from];
      for (let bits = grid.cells[from + 1] | 0; bits; bits &= bits - 1) {
        const bit = 31 - Math.clz32(bits & -bits);
        const x = (PIXELS * (column & 1) + PIXEL_X[bit]) >> 1,
          y = (PIXELS * (row & 1) + PIXEL_Y[bit]) >> 1;
        cells[to + 1] |= 1 << (x + PIXELS * y);
      }
    }
  }
  return { ...grid, side: 2 * grid.side, columns, rows, cells, first: 0 };
}
