import type { ColumnHeads } from './guess.js';
import { findAxes, findSeries, plainName } from './names.js';

/** With fewer columns, a table is far more likely to list points. */
const NARROWEST = 6;
/** With more, it cannot be all coordinates. */
const WIDE = 16;
const COLUMNS_LOOKED_AT = 64;

function quantile(values: number[], share: number): number {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  return sorted[Math.floor(share * (sorted.length - 1))];
}

/** In a raster a cell is like its neighbours, beside it as well as below. In a list of points, columns differ in kind. */
function areCellsAlike(columns: ColumnHeads): boolean {
  if (columns.length < NARROWEST || columns[0].length < 3) return false;
  const step = (a: readonly number[], b: readonly number[]): number =>
    quantile(
      b.map((value, row) => Math.abs(value - a[row])),
      0.5,
    ) ?? 0;
  const across = columns.slice(1).map((column, k) => step(columns[k], column));
  const down = columns.map((column) => step(column, column.slice(1)));
  const [usualAcross, usualDown] = [across, down].map((steps) => quantile(steps, 0.5));
  const spread = quantile(columns.flat(), 0.95) - quantile(columns.flat(), 0.05);
  // The steps among the first columns are what would tell coordinates from the rest.
  const steepest = Math.max(...across.slice(0, NARROWEST));
  const smooth =
    Math.max(steepest, ...down.slice(0, NARROWEST)) <= spread / 4 &&
    steepest <= 8 * Math.max(usualAcross, usualDown);
  const level = columns.length > WIDE && steepest <= 2 * Math.min(usualAcross, usualDown);
  return smooth || level;
}

export function isMatrixOfHeights(names: readonly string[], sample: ColumnHeads): boolean {
  const plain = names.map(plainName);
  if (plain.some(Boolean) && (plain.length <= WIDE || findAxes(plain) || findSeries(plain)))
    return false;
  const columns = sample
    .filter((column) => column.some(Number.isFinite))
    .slice(0, COLUMNS_LOOKED_AT);
  // The first column may number the rows, or give their northings.
  return areCellsAlike(columns) || (columns.length > WIDE && areCellsAlike(columns.slice(1)));
}
