// Where a plane has points: from one E-step's tallies to the next one's density tables and grid.
import {
  CORE,
  KERNEL_WIDTH,
  SHOULDER,
  type Grid,
  type MixturePlane,
  type PlaneTally,
  type Support,
} from '../../kernels/mixture.js';

/** A rectangle in a plane's first two tangents. */
export interface Bounds {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

export interface SupportEstimate {
  support: Support;
  /** Round the cells that hold the plane's points. */
  bounds: Bounds;
  /** The same, widened on each side where the points reach the edge of the grid. */
  reach: Bounds;
  /** Of the cells that hold the plane's points. */
  area: number;
  /** How much of the support's clutter was seen, and is not only assumed. */
  seen: number;
  /** How many points it expects to have. */
  expected: number;
  /** The standard deviation across the narrow way of a typical connected part. */
  breadth: number;
}

const WIDEST = 4;
/** A cell's density is taken from the smallest of these boxes about it that holds `BOX_POINTS`. */
const BOX_RADII = [0, 1, 2, WIDEST];
const BOX_POINTS = 16;
/** A stray point or two cannot be their own support. */
const LEAST_EXCESS = 2.5;
const BEYOND_EDGE = 0.4;
/** The bulk is where the density is at least this share of the typical one. */
const BULK_SHARE = 0.15;
/** Empty shoulders do not prove that there is no clutter. */
const PRIOR_CLUTTER = 0.25;
const CELL_POINTS = 6;
const MAX_CELLS = 8192;
const MARGIN_CELLS = 2;

/** A line's grid is one row of cells that have length but no height. */
function cellArea(cell: number, line: boolean): number {
  return line ? cell : cell * cell;
}

/** One even density over `bounds`, for a plane that has no tallies yet. `depth` is its size in the tangents past the second. */
export function evenSupport(
  bounds: Bounds,
  mass: number,
  scale: number,
  depth: number,
  line: boolean,
): Support {
  const grid = gridOver(
    bounds,
    line ? bounds.right - bounds.left : Math.sqrt(areaOf(bounds, false) / 16),
    0,
    line,
  );
  const cells = grid.columns * grid.rows;
  const peak = mass / (cells * cellArea(grid.cell, line) * depth * KERNEL_WIDTH * scale);
  return {
    ...grid,
    peak: new Float32Array(cells).fill(peak),
    clutter: new Float32Array(cells).fill(0.05 * peak),
    bulk: peak / 2,
  };
}

export function areaOf({ left, right, bottom, top }: Bounds, line: boolean): number {
  return (right - left) * (line ? 1 : top - bottom);
}

/** A grid over `reach` with a few of the plane's `mass` points in each cell that it occupies. */
export function tallyGrid(reach: Bounds, area: number, mass: number, line: boolean): Grid {
  const size = Math.max(
    (area * CELL_POINTS) / mass,
    areaOf(reach, line) / Math.min(MAX_CELLS, 2 * mass + 16),
  );
  return gridOver(reach, line ? size : Math.sqrt(size), MARGIN_CELLS, line);
}

function gridOver(
  { left, right, bottom, top }: Bounds,
  size: number,
  margin: number,
  line: boolean,
): Grid {
  const cell = Math.max(size, (right - left) / MAX_CELLS, line ? 0 : (top - bottom) / MAX_CELLS);
  const columns = Math.ceil((right - left) / cell - 1e-9) + 2 * margin;
  const rows = line ? 1 : Math.ceil((top - bottom) / cell - 1e-9) + 2 * margin;
  return {
    left: (left + right - columns * cell) / 2,
    bottom: ((line ? 0 : bottom + top) - rows * cell) / 2,
    cell,
    columns,
    rows,
  };
}

function summedArea(values: Float32Array, { columns, rows }: Grid): Float64Array {
  const table = new Float64Array((columns + 1) * (rows + 1));
  for (let row = 0; row < rows; row++) {
    for (
      let column = 0, run = 0, at = (row + 1) * (columns + 1) + 1;
      column < columns;
      column++, at++
    ) {
      run += values[row * columns + column];
      table[at] = table[at - columns - 1] + run;
    }
  }
  return table;
}

/** `low` and `high` are where two rows start in a summed-area table. */
function boxSum(
  table: Float64Array,
  low: number,
  high: number,
  left: number,
  right: number,
): number {
  return table[high + right] - table[high + left] - table[low + right] + table[low + left];
}

/**
 * A plane is where its slab is fuller than its shoulders. Returns nothing where it is nowhere.
 * `scale` is the noise scale that the tables are for, and `depth` as in `evenSupport`.
 */
export function estimateSupport(
  plane: MixturePlane,
  tally: PlaneTally,
  scale: number,
  depth: number,
): SupportEstimate | undefined {
  const { grid } = plane;
  const { columns, rows } = grid;
  const line = plane.tangents.length === 1;
  const cores = summedArea(tally.core, grid);
  const shoulders = summedArea(tally.shoulder, grid);
  const peak = new Float32Array(columns * rows);
  const clutter = new Float32Array(columns * rows);
  const volume = cellArea(grid.cell, line) * depth;
  const shoulderWidth = 2 * (SHOULDER - CORE) * plane.scale;
  const coreOverShoulder = CORE / (SHOULDER - CORE);
  let weight = 0;
  let logSum = 0;
  let seen = 0;
  let assumed = 0;
  for (let row = 0, at = 0; row < rows; row++) {
    const first = Math.max(0, row - WIDEST) * (columns + 1);
    const last = Math.min(rows, row + WIDEST + 1) * (columns + 1);
    for (let column = 0; column < columns; column++, at++) {
      // Most of a growing plane's grid is empty.
      if (
        boxSum(
          cores,
          first,
          last,
          Math.max(0, column - WIDEST),
          Math.min(columns, column + WIDEST + 1),
        ) < LEAST_EXCESS
      )
        continue;
      for (let size = 0, innerCore = 0, innerCells = 0; size < BOX_RADII.length; size++) {
        const radius = BOX_RADII[size];
        const left = Math.max(0, column - radius);
        const right = Math.min(columns, column + radius + 1);
        const below = Math.max(0, row - radius);
        const above = Math.min(rows, row + radius + 1);
        const low = below * (columns + 1);
        const high = above * (columns + 1);
        const core = boxSum(cores, low, high, left, right);
        const shoulder = boxSum(shoulders, low, high, left, right);
        const expected = shoulder * coreOverShoulder;
        const excess = core - expected;
        const error = Math.sqrt(expected * (1 + coreOverShoulder));
        const cells = (right - left) * (above - below);
        // A wide box that is full only far from its middle has found the plane's edge, and this cell is beyond it.
        if (size > 1 && innerCore + 1 < (BEYOND_EDGE * excess * innerCells) / cells) break;
        innerCore = core;
        innerCells = cells;
        // Look wider until the box shows clearly that the plane is here, or has seen enough to show that it is not.
        const settled =
          excess >= BOX_POINTS ? excess > 3 * error : shoulder >= 8 * BOX_POINTS && excess < error;
        if (!settled && size < BOX_RADII.length - 1) continue;
        if (excess < LEAST_EXCESS || excess < 1.5 * error) break;
        const boxVolume = cells * volume;
        peak[at] = excess / (boxVolume * KERNEL_WIDTH * scale);
        clutter[at] = (shoulder + PRIOR_CLUTTER) / (boxVolume * shoulderWidth);
        seen += shoulder / cells;
        assumed += PRIOR_CLUTTER / cells;
        const own = (tally.core[at] * excess) / core;
        if (own > 0) {
          weight += own;
          logSum += own * Math.log(peak[at]);
        }
        break;
      }
    }
  }
  if (!(weight > 0)) return undefined;
  const support = { ...grid, peak, clutter, bulk: BULK_SHARE * Math.exp(logSum / weight) };
  return {
    support,
    expected: weight,
    seen: seen / (seen + assumed),
    ...extent(support, tally.core, line),
    breadth: typicalBreadth(support, tally.core, line),
  };
}

function extent(
  support: Support,
  core: Float32Array,
  line: boolean,
): Pick<SupportEstimate, 'bounds' | 'reach' | 'area'> {
  const { columns, rows, cell, peak, clutter } = support;
  let [left, right, bottom, top, occupied] = [columns, 0, rows, 0, 0];
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, at++) {
      if (core[at] < 0.5 || !(peak[at] > 2 * clutter[at] || peak[at] >= support.bulk)) continue;
      occupied++;
      left = Math.min(left, column);
      right = Math.max(right, column + 1);
      bottom = Math.min(bottom, row);
      top = Math.max(top, row + 1);
    }
  }
  if (occupied === 0) [left, right, bottom, top, occupied] = [0, columns, 0, rows, columns * rows];
  const place = (l: number, r: number, b: number, t: number): Bounds => ({
    left: support.left + l * cell,
    right: support.left + r * cell,
    bottom: support.bottom + b * cell,
    top: support.bottom + t * cell,
  });
  const [width, height] = [right - left, top - bottom];
  return {
    bounds: place(left, right, bottom, top),
    reach: place(
      left || -width,
      right < columns ? right : right + width,
      bottom || -height,
      top < rows ? top : top + height,
    ),
    area: occupied * cellArea(cell, line),
  };
}

/** Trees at one height lie in a flat layer, but none of them is flat. So flatness is judged part by part. */
function typicalBreadth(
  { columns, rows, cell, peak, bulk }: Support,
  core: Float32Array,
  line: boolean,
): number {
  const seen = new Uint8Array(columns * rows);
  const stack: number[] = [];
  const visit = (at: number): void => {
    if (seen[at] || !(peak[at] >= bulk)) return;
    seen[at] = 1;
    stack.push(at);
  };
  let total = 0;
  let sum = 0;
  for (let start = 0; start < seen.length; start++) {
    visit(start);
    let n = 0,
      sx = 0,
      sy = 0,
      xx = 0,
      xy = 0,
      yy = 0;
    for (let at = stack.pop(); at !== undefined; at = stack.pop()) {
      const x = at % columns;
      const y = (at - x) / columns;
      const w = core[at];
      n += w;
      sx += w * x;
      sy += w * y;
      xx += w * x * x;
      xy += w * x * y;
      yy += w * y * y;
      if (x > 0) visit(at - 1);
      if (x < columns - 1) visit(at + 1);
      if (y > 0) visit(at - columns);
      if (y < rows - 1) visit(at + columns);
    }
    if (!(n > 0)) continue;
    const [a, b, c] = [
      xx / n - (sx / n) ** 2,
      xy / n - (sx * sy) / (n * n),
      yy / n - (sy / n) ** 2,
    ];
    const narrow = line ? a : (a + c) / 2 - Math.hypot((a - c) / 2, b);
    total += n;
    sum += n * Math.sqrt(Math.max(narrow, 0) + 1 / 12);
  }
  return total > 0 ? (cell * sum) / total : 0;
}
