// Rasters of heights in text: Esri's ASCII grid, or a bare matrix. Each cell gives a point at its centre.
import { pointsFromRows, XYZ } from './binary/computed.js';
import { cutShort, plural, quote } from './faults.js';
import type { Reading } from './reading.js';
import { NumberList } from './number-list.js';
import type { ReadPoints } from './sink.js';
import { WordRows } from './text/words.js';

export const GRID_KEYWORD = /^(ncols|nrows|[xy]ll(corner|center)|cellsize|dx|dy|nodata_value)$/i;

interface GridHeader {
  columns: number;
  count: number;
  /** The centre of the lower left cell, and a cell's size. */
  origin: number[];
  cell: number[];
}

function rasterOf(header: Map<string, number>, rows: WordRows): GridHeader {
  const need = (key: string, value = header.get(key)): number =>
    Number.isFinite(value) ? (value as number) : rows.refuse(`the grid's header has no ${key}`);
  const [columns, height] = [need('ncols'), need('nrows')];
  const cell = ['dx', 'dy'].map((key) => need('cellsize', header.get(key)));
  if (![columns, height].every(Number.isInteger) || Math.min(columns, height, ...cell) <= 0)
    rows.refuse('ncols and nrows must be whole numbers above 0, and cellsize above 0');
  const origin = ['x', 'y'].map(
    (axis, k) => header.get(`${axis}llcenter`) ?? need(`${axis}llcorner`) + cell[k] / 2,
  );
  return { columns, count: columns * height, origin, cell };
}

export async function readGrid(reading: Reading): Promise<ReadPoints> {
  const rows = await WordRows.open(reading);
  const header = new Map<string, number>();
  const heights = new NumberList(reading, 1);
  let raster: GridHeader | undefined;
  await rows.forEach(() => {
    if (!raster && rows.spelled(0) === undefined) {
      const key = rows.text(0);
      if (!GRID_KEYWORD.test(key)) rows.refuse(`${quote(key)} is no keyword of a grid`);
      header.set(key.toLowerCase(), rows.number(1));
      return;
    }
    raster ??= header.size
      ? rasterOf(header, rows)
      : { columns: rows.count, count: Infinity, origin: [0, 0], cell: [1, 1] };
    // Under a header, lines may break anywhere.
    if (!header.size && rows.count !== raster.columns)
      rows.refuse(
        `the row has ${plural(rows.count, 'value')} where the first has ${raster.columns}`,
      );
    if (heights.length + rows.count > raster.count)
      rows.refuse(`the grid has more than the ${raster.count} cells that its header counts`);
    for (let cell = 0; cell < rows.count; cell++) heights.push(rows.number(cell));
  });
  const { columns, count, origin, cell } = raster ?? rasterOf(header, rows);
  if (!header.size)
    reading.notes.push('Took the cells of the grid to be 1 wide, with the top row first.');
  else if (heights.length < count)
    throw cutShort(reading.source, 'line', rows.line, count, heights.length, 'cell');

  const noData = header.get('nodata_value') ?? NaN;
  const points = new NumberList(reading);
  const top = heights.length / columns - 1;
  heights.values.forEach((height, i) => {
    points.push(origin[0] + (i % columns) * cell[0]);
    points.push(origin[1] + (top - Math.floor(i / columns)) * cell[1]);
    // The header and the cells may print the same f32 to different lengths.
    points.push(Math.fround(height) === Math.fround(noData) ? NaN : height);
  });
  return pointsFromRows(reading, XYZ, points.values);
}
