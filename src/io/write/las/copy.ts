import { HyperplanesError } from '../../../errors.js';
import type { FitResult } from '../../../types.js';
import {
  BASE_RECORD_LENGTHS,
  paddedText,
  readLasHeader,
  type LasHeader,
  type Vlr,
} from '../../read/las/header.js';
import { lasRecords } from '../../read/las/records.js';
import { BLOCK_BYTES, viewOf, type ByteSource } from '../../read/source.js';
import type { ByteChunks } from '../bytes.js';
import { FIELD_SIZE, isExtraBytes, placeFields, type Slot } from './extra-bytes.js';
import { AT, putText, SOFTWARE } from './layout.js';

/** A run of the source's bytes. */
type Extent = [start: number, end: number];

const WAVEFORMS_INSIDE = 2;
const MAX_LENGTH = 0xffff;

export async function isLas(source: ByteSource): Promise<boolean> {
  return paddedText(await source.read(0, 4), 0, 4) === 'LASF';
}

/** A LAS or LAZ file as plain LAS, with the label among each point's extra bytes and all else as it was. */
export async function* copyLas(
  source: ByteSource,
  { labels, distances }: Pick<FitResult, 'labels' | 'distances'>,
  onProgress?: (fraction: number) => void,
): ByteChunks {
  const header = await readLasHeader(source);
  const { count, recordLength, pointFormat, vlrs, evlrs } = header;
  if (count !== labels.length) {
    throw new HyperplanesError(
      'invalid-points',
      `The result has ${labels.length} labels, but ${source.name} has ${count} points.`,
    );
  }
  const described = await Promise.all(
    [...vlrs, ...evlrs]
      .filter(isExtraBytes)
      .map((vlr) => source.read(vlr.dataStart, vlr.dataLength)),
  );
  const { slots, size, vlr } = placeFields(
    !!distances,
    BASE_RECORD_LENGTHS[pointFormat],
    recordLength,
    described,
  );
  if (size > MAX_LENGTH || vlr.length > MAX_LENGTH) {
    throw new HyperplanesError(
      'unsupported-format',
      `The points of ${source.name} have no room for another field. Write PLY or CSV.`,
    );
  }

  const before = vlrs.filter(isKept).map(extentOf);
  // LAS 1.0 has a signature here, and some programs their own data.
  const gap: Extent = [vlrs.map(extentOf).at(-1)?.[1] ?? header.bytes.length, header.pointsStart];
  const pointsStart = header.bytes.length + lengthOf([...before, gap]) + vlr.length;
  const bytes = Uint8Array.from(header.bytes);
  const view = viewOf(bytes);
  putText(bytes, AT.software, 32, SOFTWARE);
  view.setUint32(AT.pointOffset, pointsStart, true);
  view.setUint32(AT.vlrCount, before.length + 1, true);
  bytes[AT.pointFormat] = pointFormat;
  view.setUint16(AT.recordLength, size, true);
  const after = placeTail(source, header, view, pointsStart + count * size);

  yield bytes;
  yield* copied(source, before);
  yield vlr;
  yield* copied(source, [gap]);
  let done = 0;
  for await (const block of lasRecords(source, header)) {
    const [from, to] = [done, (done += block.length / recordLength)];
    const labelled = withField(block, slots[0], labels.subarray(from, to));
    yield distances
      ? withField(labelled, slots[1], new Int32Array(distances.slice(from, to).buffer))
      : labelled;
    onProgress?.(done / count);
  }
  yield* copied(source, after);
}

/** The records of the compression and of COPC's index would lie about the copy. */
function isKept(vlr: Vlr): boolean {
  return !isExtraBytes(vlr) && vlr.userId !== 'laszip encoded' && vlr.userId !== 'copc';
}

function extentOf({ start, dataStart, dataLength }: Vlr): Extent {
  return [start, dataStart + dataLength];
}

function lengthOf(extents: Extent[]): number {
  return extents.reduce((sum, [start, end]) => sum + end - start, 0);
}

/** Finds what follows the points, and tells the new header `view` that it now begins at `start`. */
function placeTail(
  source: ByteSource,
  { bytes, minorVersion, evlrs }: LasHeader,
  view: DataView,
  start: number,
): Extent[] {
  const tail = evlrs.filter(isKept).map(extentOf);
  if (minorVersion >= 4 && bytes.length >= AT.count) {
    view.setBigUint64(AT.evlrStart, BigInt(tail.length ? start : 0), true);
    view.setUint32(AT.evlrCount, tail.length, true);
  }
  if (minorVersion < 3 || bytes.length < AT.evlrStart) return tail;
  const waveforms = Number(view.getBigUint64(AT.waveformStart, true));
  const listed = tail.some(([from]) => from === waveforms);
  // LAS 1.3 keeps them after the points with no list of extended records.
  if (
    !listed &&
    bytes[AT.globalEncoding] & WAVEFORMS_INSIDE &&
    waveforms > 0 &&
    waveforms < source.size
  ) {
    tail.push([waveforms, evlrs.find((vlr) => vlr.start > waveforms)?.start ?? source.size]);
  }
  const index = tail.findIndex(([from]) => from === waveforms);
  view.setBigUint64(
    AT.waveformStart,
    BigInt(index < 0 ? 0 : start + lengthOf(tail.slice(0, index))),
    true,
  );
  return tail;
}

async function* copied(source: ByteSource, extents: Extent[]): ByteChunks {
  for (const [start, end] of extents) {
    for (let at = start; at < end; at += BLOCK_BYTES)
      yield new Uint8Array(await source.read(at, Math.min(BLOCK_BYTES, end - at)));
  }
}

/** Records with one 32-bit word put into each. */
function withField(
  block: Uint8Array,
  { at, replaced }: Slot,
  values: Int32Array,
): Uint8Array<ArrayBuffer> {
  const length = block.length / values.length;
  const size = length - replaced + FIELD_SIZE;
  const bytes = new Uint8Array(values.length * size);
  const [from, to] = [viewOf(block), viewOf(bytes)];
  for (let i = 0, read = 0, put = 0; i < values.length; i++, read += length, put += size) {
    // By words, as `set` would need a new subarray for each record.
    let k = 0;
    for (; k + 4 <= at; k += 4) to.setInt32(put + k, from.getInt32(read + k, true), true);
    for (; k < at; k++) bytes[put + k] = block[read + k];
    to.setInt32(put + at, values[i], true);
    for (k += replaced; k < length; k++) bytes[put + k - replaced + FIELD_SIZE] = block[read + k];
  }
  return bytes;
}
