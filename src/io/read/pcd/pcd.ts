// The Point Cloud Library's PCD: text, binary and binary_compressed.
import { packFields, type ScalarType, scalarType } from '../binary/fields.js';
import { type BinaryTable, checkRecordsFit, fixedRecords } from '../binary/records.js';
import { chooseNamedColumns } from '../columns/layout.js';
import { endsInside, faultAt, plural, quote } from '../faults.js';
import type { Reading } from '../reading.js';
import type { OpenedFile } from '../opened.js';
import { viewOf } from '../source.js';
import { readCountedRows } from '../text/counted.js';
import { readHeaderLines } from '../text/header-lines.js';
import { expandLzf, LZF_MOST_GROWTH } from './lzf.js';

interface PcdField {
  name: string;
  type: ScalarType;
  /** Values in the field, and the bytes of them all. */
  count: number;
  size: number;
}

const MOST_VALUES = 1 << 16;

export async function openPcd(reading: Reading): Promise<OpenedFile> {
  const { source } = reading;
  const { lines, end } = await readHeaderLines(source, 'DATA');
  const entry = (key: string): string[] | undefined =>
    lines.find(({ words }) => words[0].toUpperCase() === key)?.words.slice(1);
  const lastLine = lines[lines.length - 1].line;
  const refuse = (key: string, cause: string): never => {
    throw faultAt(
      source,
      'line',
      lines.find(({ words }) => words[0].toUpperCase() === key)?.line ?? lastLine,
      cause,
    );
  };
  const whole = (key: string, text: string): number =>
    /^\d+$/.test(text) ? Number(text) : refuse(key, `${key} holds ${quote(text)}, not a count`);

  const names = entry('FIELDS') ?? entry('COLUMNS') ?? refuse('FIELDS', 'the header has no FIELDS');
  const [sizes, kinds, counts] = [
    ['SIZE', '4'],
    ['TYPE', 'F'],
    ['COUNT', '1'],
  ].map(([key, usual]) => {
    const values = entry(key) ?? names.map(() => usual);
    return values.length === names.length
      ? values
      : refuse(key, `${key} lists ${values.length} values for ${plural(names.length, 'field')}`);
  });
  const fields = names.map((name, k): PcdField => {
    const type =
      scalarType(kinds[k].toLowerCase() + sizes[k]) ??
      refuse('TYPE', `PCD has no type ${quote(kinds[k])} of size ${quote(sizes[k])}`);
    const count = whole('COUNT', counts[k]);
    return { name, type, count, size: count * Number(sizes[k]) };
  });
  const values = fields.reduce((sum, field) => sum + field.count, 0);
  if (values < 2 || values > MOST_VALUES) refuse('COUNT', `a point has ${plural(values, 'value')}`);

  const [points, width, height = 1] = ['POINTS', 'WIDTH', 'HEIGHT'].map(
    (key) => entry(key)?.map((text) => whole(key, text))[0],
  );
  const count =
    points ?? (width ?? refuse('POINTS', 'the header has neither POINTS nor WIDTH')) * height;
  if (width && width * height !== count) {
    reading.warnings.push(
      `The header's WIDTH and HEIGHT make ${width * height} points, but POINTS is ${count}.`,
    );
  }

  const encoding = (entry('DATA')?.[0] ?? '').toLowerCase();
  if (encoding === 'ascii') {
    // PCL leaves its padding fields, named _, out of text, and some other writers fill them.
    const cells = fields.flatMap(({ name, count }) =>
      Array.from({ length: count }, (_, k) => ({ name: k ? '' : name, padding: name === '_' })),
    );
    const columns = cells.filter(({ padding }) => !padding);
    const rows = {
      layout: chooseNamedColumns(reading, columns),
      width: columns.length,
      padding: cells.flatMap(({ padding }, cell) => (padding ? [cell] : [])),
      fractionalColors: true,
    };
    return () => readCountedRows(reading, lastLine, [{ noun: 'point', count, points: rows }]);
  }
  const packed = packFields(fields.filter((field) => field.count > 0));
  if (encoding === 'binary') {
    checkRecordsFit(source, end, packed.recordLength, count);
    return {
      ...packed,
      layout: chooseNamedColumns(reading, packed.fields),
      littleEndian: true,
      count,
      blocks: () => fixedRecords(source, end, packed.recordLength, count),
    };
  }
  if (encoding !== 'binary_compressed')
    refuse('DATA', `DATA is ${quote(encoding)}, not ascii, binary or binary_compressed`);
  return compressedTable(
    reading,
    end,
    fields.filter((field) => field.count > 0),
    count,
  );
}

/** Two sizes, then LZF data that holds all of one field before the next. */
async function compressedTable(
  reading: Reading,
  start: number,
  declared: PcdField[],
  count: number,
): Promise<BinaryTable> {
  const { source } = reading;
  if (start + 8 > source.size) throw endsInside(source, 'the compressed points');
  const sizes = viewOf(await source.read(start, 8));
  const [stored, expanded] = [sizes.getUint32(0, true), sizes.getUint32(4, true)];
  if (start + 8 + stored > source.size)
    throw endsInside(
      source,
      `the compressed points, which should run to byte ${start + 8 + stored}`,
    );
  // PCL drops padding fields here, and some other writers keep them.
  const parts =
    packFields(declared).recordLength * count === expanded
      ? declared
      : declared.filter(({ name }) => name !== '_');
  const { fields, recordLength } = packFields(parts);
  if (recordLength * count !== expanded || expanded > stored * LZF_MOST_GROWTH) {
    throw faultAt(
      source,
      'byte',
      start,
      `the sizes of the compressed data do not fit the header's ${plural(count, 'point')}`,
    );
  }
  return {
    fields: fields.map((field, k) => ({ ...field, at: field.at * count, stride: parts[k].size })),
    littleEndian: true,
    count,
    recordLength,
    layout: chooseNamedColumns(reading, fields),
    whole: true,
    async *blocks() {
      const block = expandLzf(await source.read(start + 8, stored), expanded);
      if (!block) throw faultAt(source, 'byte', start + 8, 'the compressed points are damaged');
      if (count > 0) yield block;
    },
  };
}
