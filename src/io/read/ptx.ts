// Leica's PTX: scan after scan, each with its size, its pose and a row for every beam.
import { pointsFromRows, RGB, XYZ } from './binary/computed.js';
import { cutShort, plural } from './faults.js';
import type { Reading } from './reading.js';
import { NumberList } from './number-list.js';
import type { ReadPoints } from './sink.js';
import { WordRows } from './text/words.js';

/** Values on each line of a scan's header: columns, rows, the scanner's place and axes, and a 4 × 4 matrix. */
const HEADER_WIDTHS = [1, 1, 3, 3, 3, 3, 4, 4, 4, 4];
const MATRIX_AT = 14;
const COLUMNS = [...XYZ, 'intensity', ...RGB];

export async function readPtx(reading: Reading): Promise<ReadPoints> {
  const rows = await WordRows.open(reading);
  const points = new NumberList(reading, COLUMNS.length);
  let header: number[] = [];
  let [headerLines, promised, count, widest] = [0, 0, 0, 0];

  function takeHeaderLine(): void {
    if (headerLines === 0) header = [];
    const width = HEADER_WIDTHS[headerLines];
    if (rows.count > width)
      rows.refuse(`the row has ${plural(rows.count, 'value')} where a scan's header has ${width}`);
    for (let cell = 0; cell < width; cell++) header.push(rows.number(cell));
    if (!header.every((value, k) => Number.isFinite(value) && (k > 1 || /^\d+$/.test(`${value}`))))
      rows.refuse("a scan's header holds a size or a pose that cannot be");
    headerLines = (headerLines + 1) % HEADER_WIDTHS.length;
    if (headerLines === 0) promised += header[0] * header[1];
  }

  function takePoint(): void {
    const [x, y, z] = [rows.number(0), rows.number(1), rows.number(2)];
    // A beam with no return is written as the origin. The matrix multiplies a row vector.
    const missed = x === 0 && y === 0 && z === 0;
    for (let at = MATRIX_AT; at < MATRIX_AT + 3; at++)
      points.push(
        missed ? NaN : x * header[at] + y * header[at + 4] + z * header[at + 8] + header[at + 12],
      );
    // A last row that lacks the intensity of the others may have lost digits of z too.
    points.push(rows.count > 3 || (!rows.terminated && widest > 3) ? rows.number(3) : 0);
    for (let cell = 4; cell < 7; cell++) points.push(rows.count >= 7 ? rows.number(cell) : 0);
    widest = Math.max(widest, rows.count);
    count++;
  }

  await rows.forEach(() => (count < promised ? takePoint() : takeHeaderLine()));
  if (headerLines > 0 || header.length === 0)
    rows.refuse("the file is cut short: it ends inside a scan's header");
  if (count < promised) throw cutShort(reading.source, 'line', rows.line, promised, count);
  const read = await pointsFromRows(reading, COLUMNS, points.values);
  if (widest < COLUMNS.length) delete read.colors;
  return read;
}
