// From binary records to points: all at once, or block by block.
import type { Points, PointStream } from '../../../types.js';
import { chooseColumns, type ColumnLayout } from '../columns/layout.js';
import type { Reading } from '../reading.js';
import { warnOfDegrees } from '../review/degrees.js';
import { blankNoData } from '../review/no-data.js';
import { warnOfRounding } from '../review/rounding.js';
import { PointSink, type ReadPoints } from '../sink.js';
import { viewOf } from '../source.js';
import { applyTags } from '../tags.js';
import { type Field, gather, gatherBytes } from './fields.js';
import type { BinaryTable } from './records.js';

function layoutOf(reading: Reading, { fields, layout: given }: BinaryTable): ColumnLayout {
  const layout =
    given ??
    chooseColumns(
      reading,
      fields.map(({ name }) => name),
    );
  reading.singlePrecision ||= layout.coordinates.every((column) => fields[column].type === 'f4');
  return layout;
}

/** A coordinate system holds only for the file's own axes, in their order. */
const crsOf = ({ crs }: BinaryTable, { coordinates }: ColumnLayout): Pick<Points, 'crs'> =>
  crs && coordinates.length <= 3 && coordinates.every((column, k) => column === k) ? { crs } : {};

function colorFields(
  { fields, littleEndian }: BinaryTable,
  { colors, packedColor }: ColumnLayout,
): Field[] | undefined {
  // Some writers declare signed bytes and still fill them up to 255.
  if (colors)
    return colors.map((column) =>
      fields[column].type === 'i1' ? { ...fields[column], type: 'u1' } : fields[column],
    );
  if (packedColor === undefined || fields[packedColor].type[1] !== '4') return undefined;
  const { name, at, stride } = fields[packedColor];
  return (littleEndian ? [2, 1, 0] : [1, 2, 3]).map((byte) => ({
    name,
    type: 'u1',
    at: at + byte,
    stride,
  }));
}

function append(
  sink: PointSink,
  table: BinaryTable,
  layout: ColumnLayout,
  block: Uint8Array,
): void {
  const view = viewOf(block);
  const count = block.length / table.recordLength;
  sink.reserve(count, table.count);
  const copy = (fields: Field[] | undefined, out: Parameters<typeof gather>[4]): void =>
    fields?.forEach((field, k) =>
      gather(
        view,
        field,
        table.littleEndian,
        count,
        out,
        sink.count * fields.length + k,
        fields.length,
      ),
    );
  const pick = (columns?: number[]): Field[] | undefined =>
    columns?.map((column) => table.fields[column]);
  copy(pick(layout.coordinates), sink.positions);
  copy(pick(layout.normals), sink.normals);
  copy(colorFields(table, layout), sink.colors);
  if (layout.label !== undefined) copy(pick([layout.label]), sink.labels);
  for (const { column, values } of sink.tags) {
    const out = values.subarray(sink.count, sink.count + count);
    gatherBytes(view, table.fields[column], table.littleEndian, out);
  }
  sink.count += count;
}

export async function readTable(reading: Reading, table: BinaryTable): Promise<ReadPoints> {
  const layout = layoutOf(reading, table);
  const colors = colorFields(table, layout);
  const sink = new PointSink(reading, colors ? layout : { ...layout, packedColor: undefined });
  // Only compressed points can outnumber this, and they make the sink grow as they are decoded.
  if (!table.select)
    sink.reserve(Math.min(table.count, Math.floor(reading.source.size / 2)), table.count);
  let seen = 0;
  for await (const block of table.blocks()) {
    append(sink, table, layout, table.select?.(block) ?? block);
    seen += block.length / table.recordLength;
    await reading.advance(seen / table.count);
  }
  if (sink.count === 0 && table.noneSelected) reading.warnings.push(table.noneSelected);
  return { ...sink.finish(colors?.[0].type[0] === 'f'), ...crsOf(table, layout) };
}

/** The chunks hold only what a fit uses: positions, normals and what is excluded. */
export async function streamTable(
  reading: Reading,
  table: BinaryTable,
  openBlocks: () => AsyncIterable<Uint8Array>,
): Promise<PointStream> {
  const { coordinates, normals, tags } = layoutOf(reading, table);
  const layout = { coordinates, normals, tags };
  async function* read(): AsyncGenerator<Points> {
    for await (const block of openBlocks()) {
      reading.options.signal?.throwIfAborted();
      const sink = new PointSink(reading, layout);
      append(sink, table, layout, block);
      const points = applyTags(reading, sink.finish(false));
      blankNoData(reading, points);
      yield points;
    }
  }
  for await (const first of read()) {
    warnOfDegrees(reading, first);
    warnOfRounding(reading, first);
    break;
  }
  return { dim: coordinates.length, count: table.count, read, ...crsOf(table, layout) };
}
