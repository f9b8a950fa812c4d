// How a LAZ file is compressed, and where its chunks lie. Each chunk can be decoded by itself.
import type { HyperplanesError } from '../../../errors.js';
import { endsInside, faultAt, unsupported } from '../faults.js';
import { BASE_RECORD_LENGTHS, findVlr, type LasHeader } from '../las/layout.js';
import { type ByteSource, viewOf } from '../source.js';
import { IntegerDecoder } from './arithmetic.js';

export interface LazChunk {
  start: number;
  length: number;
  count: number;
}

export interface Compression {
  layered: boolean;
  /** Points a chunk, where it is not layered. */
  chunkSize: number;
  /** Where the chunks start and, if the file says, where they end. */
  start: number;
  end?: number;
}

const [UNCHUNKED, POINTWISE, LAYERED] = [1, 2, 3];
const VARIABLE_CHUNKS = 0xffffffff;
/** The layers of each layered point format, before one more for every extra byte. */
const LAYERS: Partial<Record<number, number>> = { 6: 9, 7: 10, 8: 11 };
const DECOMPRESS = 'Decompress it to LAS first, with laszip or PDAL.';
const ITEMS_AT = 34;

export const damagedAt = (source: ByteSource, position: number): HyperplanesError =>
  faultAt(
    source,
    'byte',
    position,
    'the compressed points are damaged, or do not match the count in the header',
  );

async function readTableStart(source: ByteSource, at: number): Promise<number | undefined> {
  if (at + 8 > source.size) throw endsInside(source, 'the compressed points');
  const start = Number(viewOf(await source.read(at, 8)).getBigInt64(0, true));
  if (start > source.size)
    throw endsInside(source, `the compressed points, which should run to byte ${start}`);
  // A writer that could not seek back leaves -1 here, and an interrupted one this field's own place.
  return start > at ? start : undefined;
}

export async function readCompression(source: ByteSource, header: LasHeader): Promise<Compression> {
  const { pointFormat, pointsStart } = header;
  const vlr = findVlr(header, 'laszip encoded', 22204);
  if (!vlr || vlr.dataLength < ITEMS_AT + 6)
    throw faultAt(source, 'byte', 104, 'the points are compressed, but no LASzip record says how');
  if (pointFormat > 3 && !LAYERS[pointFormat])
    throw unsupported(source, `LAZ with waveforms (point format ${pointFormat})`, DECOMPRESS);
  const view = viewOf(await source.read(vlr.dataStart, Math.min(vlr.dataLength, 1024)));
  const [compressor, chunkSize] = [view.getUint16(0, true), view.getUint32(12, true)];
  const layered = pointFormat > 3;

  // laz-perf never looks at an item's version, and would decode any other into wrong points.
  // LASzip takes a layered item of version 2 for one of version 3.
  const end = Math.min(view.byteLength, ITEMS_AT + 6 * view.getUint16(ITEMS_AT - 2, true));
  for (let at = ITEMS_AT; at + 6 <= end; at += 6) {
    const version = view.getUint16(at + 4, true);
    if (version !== 2 && !(layered && version === 3))
      throw unsupported(source, `LAZ with items of version ${version}`, DECOMPRESS);
  }
  const known = layered
    ? compressor === LAYERED
    : compressor === UNCHUNKED ||
      (compressor === POINTWISE && chunkSize > 0 && chunkSize !== VARIABLE_CHUNKS);
  if (!known) {
    const kind = `this kind of LAZ (compressor ${compressor}, chunk size ${chunkSize})`;
    throw unsupported(source, kind, DECOMPRESS);
  }
  return compressor === UNCHUNKED
    ? { layered, chunkSize: Infinity, start: pointsStart }
    : {
        layered,
        chunkSize,
        start: pointsStart + 8,
        end: await readTableStart(source, pointsStart),
      };
}

/** A layered chunk starts with one raw record, its count of points and the sizes of its layers. */
const layeredHeadLength = ({ pointFormat, recordLength }: LasHeader): number =>
  recordLength +
  4 +
  4 * ((LAYERS[pointFormat] ?? 0) + recordLength - BASE_RECORD_LENGTHS[pointFormat]);

/** What the head of a layered chunk says, if `bytes` hold it. */
export function measureLayered(
  header: LasHeader,
  bytes: Uint8Array,
): Omit<LazChunk, 'start'> | undefined {
  const head = layeredHeadLength(header);
  if (bytes.length < head) return undefined;
  const view = viewOf(bytes);
  let length = head;
  for (let at = header.recordLength + 4; at < head; at += 4) length += view.getUint32(at, true);
  return { count: view.getUint32(header.recordLength, true), length };
}

/** Steps from each layered chunk to the next, through `total` points or else to the end. It needs no table. */
export async function* layeredChunks(
  source: ByteSource,
  header: LasHeader,
  { start, end }: Compression,
  total?: number,
): AsyncGenerator<LazChunk> {
  const limit = end ?? source.size;
  let left = total ?? Infinity;
  while (total === undefined ? start < limit : left > 0) {
    const chunk = measureLayered(header, await source.read(start, layeredHeadLength(header)));
    if (!chunk?.count || chunk.count > left || start + chunk.length > limit)
      throw damagedAt(source, start);
    yield { start, ...chunk };
    start += chunk.length;
    left -= chunk.count;
  }
  if (end !== undefined && start !== end) throw damagedAt(source, start);
}

/** The chunks that are not layered, if the table is there and adds up. */
export async function tabledChunks(
  source: ByteSource,
  { count, recordLength }: LasHeader,
  { start, end, chunkSize }: Compression,
): Promise<LazChunk[] | undefined> {
  const expected = Math.ceil(count / chunkSize);
  if (end === undefined || expected * recordLength > end - start) return undefined;
  const table = await source.read(end, 16 + 8 * expected);
  if (table.length < 8 || viewOf(table).getUint32(4, true) !== expected) return undefined;
  const lengths = new IntegerDecoder(table.subarray(8));
  const chunks: LazChunk[] = [];
  for (let left = count, length = 0; left > 0; left -= chunkSize, start += length) {
    length = lengths.next(length);
    if (length < recordLength) return undefined;
    chunks.push({ start, length, count: Math.min(left, chunkSize) });
  }
  return start === end ? chunks : undefined;
}
