// The text bodies of PLY and PCD, whose headers say how many rows follow.
import type { ColumnLayout } from '../columns/layout.js';
import { cutShort, faultAt, plural } from '../faults.js';
import type { Reading } from '../reading.js';
import type { ReadPoints } from '../sink.js';
import { decodeHead } from './encoding.js';
import { RowReader } from './rows.js';
import { RowScanner } from './scanner.js';

interface PointRows {
  layout: ColumnLayout;
  /** Values in a row, lists left out. */
  width: number;
  /** Which properties are lists: a length, then that many values. */
  lists?: boolean[];
  /** The cells that a row may have beyond `width`, rising. */
  padding?: number[];
  fractionalColors: boolean;
}

/** A run of rows. Exactly one section of a file holds its points. */
export interface Section {
  noun: string;
  count: number;
  points?: PointRows;
  onRow?: (rows: RowScanner) => void;
}

export function warnOfMissing(
  reading: Reading,
  promised: number,
  held: number,
  noun: string,
): void {
  reading.warnings.push(
    `The file is cut short after its points: its header promises ${plural(promised, noun)} and it holds ${held}.`,
  );
}

/** Whether the row is a list of whole numbers after its length, as a face is. */
const isList = (rows: RowScanner): boolean =>
  rows.plain(0) === rows.count - 1 && rows.cells().every((cell) => /^\d+$/.test(cell));

function dropLists(rows: RowScanner, lists: boolean[]): boolean {
  let cell = 0;
  for (const list of lists) {
    if (cell >= rows.count) return false;
    const length = list ? rows.plain(cell) : 0;
    if (!Number.isInteger(length) || length < 0 || cell + length >= rows.count) return false;
    if (list) rows.remove(cell, length + 1);
    else cell++;
  }
  return true;
}

export async function readCountedRows(
  reading: Reading,
  headerLines: number,
  sections: Section[],
): Promise<ReadPoints> {
  const { source } = reading;
  // A program that prints in its user's locale writes decimal commas even here.
  const start = decodeHead(await source.read(0, 1 << 16))
    .split(/\r\n?|\n/)
    .slice(headerLines)
    .join(' ');
  const rows = new RowScanner(
    ' ',
    { mark: /\d,\d/.test(start) && !/\d\.\d/.test(start) ? ',' : '.', certain: false },
    headerLines,
  );
  const [{ layout, width, lists, padding = [], fractionalColors }] = sections.flatMap(
    ({ points }) => points ?? [],
  );
  const reader = new RowReader(reading, rows, layout);
  const waiting = sections.filter(({ count }) => count > 0);
  let section = waiting.shift();
  let [done, spare] = [0, 0];
  /** The last point's row is not cut, and is no face that has moved up into the place of a lost point. */
  let pointsWhole = false;
  await rows.scan(reading, () => {
    while (rows.next()) {
      if (rows.filled === 0) continue;
      if (!section) {
        spare++;
        continue;
      }
      section.onRow?.(rows);
      if (section.points) {
        if (padding.length > 0 && rows.count === width + padding.length)
          for (let k = padding.length - 1; k >= 0; k--) rows.remove(padding[k], 1);
        if (done + 1 === section.count) pointsWhole = rows.terminated && !isList(rows);
        if ((lists && !dropLists(rows, lists)) || rows.count !== width) {
          if (!rows.terminated && rows.count < width)
            throw cutShort(source, 'line', rows.line, section.count, done);
          throw faultAt(
            source,
            'line',
            rows.line,
            `the row has ${plural(rows.count, 'value')} where the header declares ${width}`,
          );
        }
        reader.take(section.count);
      }
      if (++done === section.count) [section, done] = [waiting.shift(), 0];
    }
  });
  if (section && !pointsWhole)
    throw cutShort(source, 'line', rows.line, section.count, done, section.noun);
  if (section) warnOfMissing(reading, section.count, done, section.noun);
  if (spare > 0)
    reading.warnings.push(
      `The file has ${plural(spare, 'more row')} than its header counts. They were not read.`,
    );
  return reader.finish(fractionalColors);
}
