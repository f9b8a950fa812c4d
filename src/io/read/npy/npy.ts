// NumPy's .npy: an array of shape (points, dimensions), or a structured array with named fields.
import { MOST_DIM } from '../../../manifold/vector.js';
import { type Field, packFields, readScalar, scalarType, sizeOf } from '../binary/fields.js';
import { type BinaryTable, checkRecordsFit, fixedRecords } from '../binary/records.js';
import { allWhole } from '../columns/guess.js';
import { chooseColumns, findTags, type ColumnLayout, pickOthers } from '../columns/layout.js';
import { endsInside, faultAt, quote, unsupported } from '../faults.js';
import type { Reading } from '../reading.js';
import { type ByteSource, latin1, viewOf } from '../source.js';
import { structuredParts } from './dtype.js';

const LONGEST_HEADER = 1 << 16;
const SAMPLE_ROWS = 1000;
const RESHAPE = 'Save a numeric array of shape (points, dimensions).';

async function readHeader(
  source: ByteSource,
): Promise<{ descr: string; shape: number[]; fortran: boolean; start: number }> {
  const head = await source.read(0, LONGEST_HEADER);
  if (head[0] !== 0x93 || latin1(head.subarray(1, 6)) !== 'NUMPY')
    throw faultAt(source, 'byte', 0, 'it does not start as a .npy file does');
  if (head.length < 12) throw endsInside(source, 'the header');
  const start =
    head[6] === 1 ? 10 + viewOf(head).getUint16(8, true) : 12 + viewOf(head).getUint32(8, true);
  if (start > source.size) throw endsInside(source, 'the header');
  const text = new TextDecoder().decode(head.subarray(10, start)).replaceAll('"', "'");
  const descr = /'descr':\s*('[^']*'|\[.*\])/.exec(text)?.[1];
  const order = /'fortran_order':\s*(True|False)/.exec(text)?.[1];
  const shape = /'shape':\s*\(([\d\s,L]*)\)/.exec(text)?.[1];
  if (!descr || !order || shape === undefined)
    throw faultAt(source, 'byte', 10, 'the header lacks descr, fortran_order or shape');
  return {
    descr,
    shape: (shape.match(/\d+/g) ?? []).map(Number),
    fortran: order === 'True',
    start,
  };
}

/** Every column is a dimension, unless whole numbers follow three real ones, as intensity and colour do. */
async function unnamedLayout(
  reading: Reading,
  { fields, littleEndian, count }: BinaryTable,
  start: number,
): Promise<ColumnLayout> {
  let dim = fields.length;
  if (dim > 3) {
    const rows = Math.min(count, SAMPLE_ROWS);
    const whole = [];
    for (const { at, stride, type } of fields) {
      const view = viewOf(await reading.source.read(start + at, rows * stride));
      whole.push(
        allWhole(
          Array.from({ length: rows }, (_, row) =>
            readScalar(view, row * stride, type, littleEndian),
          ),
        ),
      );
    }
    if (!whole.slice(0, 3).includes(true) && whole.slice(3).every(Boolean)) dim = 3;
    reading.notes.push(
      dim === 3
        ? `Took columns 1, 2, 3 as the coordinates. The rest hold whole numbers, as intensity and colour do. ${pickOthers(reading)}`
        : `Took all ${dim} columns as coordinates. None of them should be intensity, colour or a normal. ${pickOthers(reading)}`,
    );
  }
  const coordinates = Array.from({ length: dim }, (_, column) => column);
  return {
    coordinates,
    tags: findTags(
      reading,
      fields.map(({ name }) => name),
    ),
  };
}

export async function openNpy(reading: Reading): Promise<BinaryTable> {
  const { source, options } = reading;
  const { descr, shape, fortran, start } = await readHeader(source);
  const parts = descr.startsWith('[') ? structuredParts(descr) : undefined;
  const littleEndian = parts ? !parts.some(({ bigEndian }) => bigEndian) : !descr.startsWith("'>");
  const product = (sizes: number[]): number => sizes.reduce((a, b) => a * b, 1);
  const table = (fields: Field[], recordLength: number, count: number): BinaryTable => {
    checkRecordsFit(source, start, recordLength, count);
    return {
      fields,
      littleEndian,
      count,
      recordLength,
      blocks: () => fixedRecords(source, start, recordLength, count),
    };
  };
  if (
    parts?.some(({ type }) => type) &&
    parts.every(({ bigEndian }) => bigEndian !== littleEndian)
  ) {
    const { fields, recordLength } = packFields(parts);
    return table(fields, recordLength, product(shape));
  }

  const type = scalarType(descr.slice(1, -1).replace(/^[<>|=]/, ''));
  if (!type) throw unsupported(source, `the NumPy type ${quote(descr)}`, RESHAPE);
  const [count, width, size] = [product(shape.slice(0, -1)), shape[shape.length - 1], sizeOf(type)];
  const widest = options.columns ? LONGEST_HEADER : MOST_DIM;
  if (shape.length < 2 || width < 2 || width > widest || (fortran && shape.length > 2)) {
    const remedy =
      count <= MOST_DIM && shape.length === 2
        ? 'If each row is an axis, save its transpose.'
        : `${RESHAPE} If it is a grid of heights, save it as text and set ${reading.nameOf('format')} to grid.`;
    const cause = `an array of shape (${shape.join(', ')}) is no list of points in 2 to ${MOST_DIM} dimensions`;
    throw faultAt(source, 'byte', 10, cause, remedy);
  }
  const { fields, recordLength } = packFields(
    Array.from({ length: width }, () => ({ name: '', type })),
  );
  const array = table(fields, recordLength, count);
  if (fortran) {
    array.fields = fields.map((field) => ({ ...field, at: field.at * count, stride: size }));
    array.blocks = () => fixedRecords(source, start, count * recordLength, Math.min(count, 1));
    array.whole = true;
  }
  array.layout = options.columns
    ? chooseColumns(
        reading,
        fields.map(({ name }) => name),
      )
    : await unnamedLayout(reading, array, start);
  return array;
}
