// The sample of one cell of the search, and a plane's windows in it: the work of shaders/lib/search.wgsl.
import { MOST_DIM } from '../../manifold/vector.js';
import { BINS, Cell, FIRST_WINDOW, MOST_SAMPLE, NULL_CONTRAST } from '../search.js';
import type { Dim } from '../../portable.js';
import { workspace } from './workspace.js';

/** Points and planes are relative to the sample's mean. */
export const cellSample = workspace(() => {
  const [ROW, ABOVE, LEVELS] = [MOST_SAMPLE, BINS + 1, 2 ** BINS];
  /** A row for each axis. */
  const points = new Float64Array(ROW * MOST_DIM);
  const distances = new Float64Array(ROW);
  const centre = new Float64Array(MOST_DIM);
  const normal = new Float64Array(MOST_DIM);
  /** Below the plane and then above it. The first of each side is for points out of reach. */
  const histogram = new Int32Array(2 * ABOVE);
  const cell = { dim: 0 as Dim, size: 0, spread: 0.5, finest: 0.5, widest: 0.5 };
  const plane = { normal, offset: 0.5, reach: 0.5, halfWidth: 0.5 };

  const xLogX = Float64Array.from({ length: ROW + 1 }, (_, x) => (x ? x * Math.log(x) : 0));
  /** By the bins in a sideband: how many times its points the window would hold by chance, and the logs of the two shares. */
  const odds = Float64Array.from(
    { length: ABOVE },
    (_, bins) => (2 * NULL_CONTRAST) / (2 ** bins - 1),
  );
  const logIn = odds.map((each) => Math.log(each / (1 + each)));
  const logOut = odds.map((each) => -Math.log(1 + each));

  function enter(positions: Float64Array, dim: Dim, cells: Float32Array, at: number): void {
    const first = cells[at + Cell.First] | 0;
    const size = cells[at + Cell.Sample] | 0;
    const step = ((cells[at + Cell.Count] * 256) / size) | 0;
    let squares = 0;
    for (let k = 0, row = 0; k < dim; k++, row += ROW) {
      let sum = 0;
      for (let i = 0; i < size; i++) {
        const value = positions[(first + ((i * step) >> 8)) * dim + k];
        points[row + i] = value;
        sum += value;
      }
      const mean = sum / size;
      centre[k] = mean;
      for (let i = row; i < row + size; i++) {
        const value = points[i] - mean;
        points[i] = value;
        squares += value * value;
      }
    }
    cell.dim = dim;
    cell.size = size;
    cell.spread = Math.sqrt(squares / size / (dim - 1));
    cell.finest = cells[at + Cell.Finest];
    cell.widest = cells[at + Cell.Widest];
  }

  /** The distances' part from the axes beyond the third. */
  function measureRest(): void {
    const { dim, size } = cell;
    for (let i = 0; i < size; i++) {
      let distance = 0;
      for (let k = 3; k < dim; k++) distance += normal[k] * points[k * ROW + i];
      distances[i] = distance;
    }
  }

  function vote(): void {
    const { dim, size } = cell;
    const { offset } = plane;
    const scale = LEVELS / plane.reach;
    const nx = normal[0],
      ny = normal[1],
      nz = dim > 2 ? normal[2] : 0;
    if (dim > 3) measureRest();
    for (let bin = 0; bin < 2 * ABOVE; bin++) histogram[bin] = 0;
    for (let i = 0; i < size; i++) {
      let distance = nx * points[i] + ny * points[ROW + i] - offset + nz * points[2 * ROW + i];
      if (dim > 3) distance += distances[i];
      distances[i] = distance;
      const level = (distance * scale) | 0;
      const sign = level >> 31;
      const bin = Math.clz32(((level ^ sign) - sign) | 1) + ABOVE - 32;
      histogram[(bin & ~(bin >> 31)) + (ABOVE & ~sign)]++;
    }
  }

  /** The binomial log-likelihood ratio of a window against its fuller sideband. */
  const contrast = (inside: number, beside: number, bins: number): number =>
    inside <= odds[bins] * beside
      ? 0
      : xLogX[inside] +
        xLogX[beside] -
        xLogX[inside + beside] -
        inside * logIn[bins] -
        beside * logOut[bins];

  /** With no branch, which could not be predicted. */
  const fuller = (a: number, b: number): number => a - ((a - b) & ((a - b) >> 31));

  /** Sets the distances, and `halfWidth` to the window of most contrast, which it returns if that is over `least`. Any `dim` points fit a plane, so they do not count. */
  function chooseWindow(least: number): number {
    vote();
    const { finest, widest } = cell;
    let inside = cell.size - cell.dim - histogram[0] - histogram[ABOVE];
    let below = 0,
      above = 0,
      best = least,
      halfWidth = plane.reach;
    plane.halfWidth = Math.max(finest, Math.min(widest, halfWidth / (1 << FIRST_WINDOW)));
    for (let window = 1; window < ABOVE - 1; window++) {
      const under = histogram[window],
        over = histogram[ABOVE + window];
      halfWidth /= 2;
      below += under;
      above += over;
      inside -= under + over;
      if (inside <= 0 || halfWidth < finest) break;
      // Empty sidebands would give the most.
      if (-inside * logIn[window] <= best || window < FIRST_WINDOW || halfWidth > widest) continue;
      const near = contrast(inside, fuller(under, over), 1);
      const far = contrast(inside, fuller(below, above), window);
      if (near <= best && far <= best) continue;
      best = Math.max(near, far);
      plane.halfWidth = halfWidth;
    }
    return best;
  }

  return { points, distances, centre, cell, plane, enter, chooseWindow };
});
