import type { Sample } from './guess.js';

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
export function isMatrixOfHeights(sample: Sample): boolean {
  const columns = sample.slice(0, COLUMNS_LOOKED_AT);
  if (columns.length < NARROWEST || columns[0].length < 3) return false;
  const step = (a: readonly number[], b: readonly number[]): number =>
    quantile(
      b.map((value, row) => Math.abs(value - a[row])),
      0.5,
    );
  const across = columns.slice(1).map((column, k) => step(columns[k], column));
  const down = columns.map((column) => step(column, column.slice(1)));
  const spread = quantile(columns.flat(), 0.95) - quantile(columns.flat(), 0.05);
  // The steps among the first three columns and to the fourth are what would tell coordinates from the rest.
  const steepest = Math.max(...across.slice(0, NARROWEST));
  if (Math.max(steepest, ...down.slice(0, NARROWEST)) <= spread / 4) {
    if (steepest <= 8 * quantile(across, 0.5) || steepest <= 8 * quantile(down, 0.5)) return true;
  }
  return (
    sample.length > WIDE &&
    steepest <= 2 * quantile(across, 0.5) &&
    steepest <= 2 * quantile(down, 0.5)
  );
}
