// Points that a reader works out, as a table whose records are rows of f64.
import { chooseColumns } from '../columns/layout.js';
import type { Reading } from '../reading.js';
import type { ReadPoints } from '../sink.js';
import { packFields } from './fields.js';
import type { BinaryTable } from './records.js';
import { readTable } from './table.js';

export const XYZ = ['x', 'y', 'z'];
export const NORMAL = ['nx', 'ny', 'nz'];
export const RGB = ['red', 'green', 'blue'];

export function computedTable(
  reading: Reading,
  names: readonly string[],
  count: number,
  rows: () => AsyncIterable<Float64Array> | Iterable<Float64Array>,
): BinaryTable {
  return {
    ...packFields(names.map((name) => ({ name, type: 'f8' }))),
    layout: chooseColumns(reading, names),
    littleEndian: true,
    count,
    async *blocks() {
      for await (const { buffer, byteOffset, byteLength } of rows())
        yield new Uint8Array(buffer, byteOffset, byteLength);
    },
  };
}

export const pointsFromRows = (
  reading: Reading,
  names: readonly string[],
  rows: Float64Array,
): Promise<ReadPoints> =>
  readTable(
    reading,
    computedTable(reading, names, rows.length / names.length, () => (rows.length ? [rows] : [])),
  );
