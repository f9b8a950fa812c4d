// The public header block and the variable-length records of LAS 1.0 to 1.5.
import { endsInside, faultAt, plural, unsupported } from '../faults.js';
import { type ByteSource, latin1, viewOf } from '../source.js';
import { recoverCount } from './count.js';
import { BASE_RECORD_LENGTHS, type LasHeader, type Vlr } from './layout.js';

export { BASE_RECORD_LENGTHS, type LasHeader, type Vlr };

const SHORTEST_HEADER = 227;
const HEADER_1_4 = 375;
const MOST_RECORDS = 1 << 16;

/** A fixed-width, zero-padded string. */
export const paddedText = (bytes: Uint8Array, at: number, length: number): string =>
  latin1(bytes.subarray(at, at + length))
    .split('\0')[0]
    .trim();

export async function readLasHeader(source: ByteSource): Promise<LasHeader> {
  const head = await source.read(0, 1 << 16);
  if (paddedText(head, 0, 4) !== 'LASF')
    throw faultAt(source, 'byte', 0, 'a LAS file starts with "LASF" and this one does not');
  const view = viewOf(head);
  if (head.length < SHORTEST_HEADER || head.length < view.getUint16(94, true))
    throw endsInside(source, 'the LAS header');
  const [major, minorVersion] = head.subarray(24, 26);
  if (major !== 1 || minorVersion > 5)
    throw unsupported(source, `LAS ${major}.${minorVersion}`, 'Save it as LAS 1.4.');

  const headerSize = view.getUint16(94, true);
  const pointsStart = view.getUint32(96, true);
  const pointFormat = head[104] & 0x3f;
  const recordLength = view.getUint16(105, true);
  const triple = (at: number): number[] =>
    [0, 8, 16].map((step) => view.getFloat64(at + step, true));
  const [scale, offset] = [triple(131), triple(155)];
  if (headerSize < SHORTEST_HEADER || pointsStart < headerSize)
    throw faultAt(source, 'byte', 94, 'the points overlap the header');
  if (pointsStart > source.size) throw endsInside(source, 'the records before the points');
  if (pointFormat >= BASE_RECORD_LENGTHS.length)
    throw faultAt(source, 'byte', 104, `LAS has no point format ${pointFormat}`);
  if (recordLength < BASE_RECORD_LENGTHS[pointFormat]) {
    throw faultAt(
      source,
      'byte',
      105,
      `records of ${recordLength} bytes are too short for point format ${pointFormat}`,
    );
  }
  if (scale.includes(0) || ![...scale, ...offset].every(Number.isFinite)) {
    throw faultAt(source, 'byte', 131, 'a scale is zero, or a scale or offset is not finite');
  }

  const extended = minorVersion >= 4 && headerSize >= HEADER_1_4;
  const long = (at: number): number => (extended ? Number(view.getBigUint64(at, true)) : 0);
  const evlrCount = long(235) && view.getUint32(243, true);
  const evlrStart = evlrCount && long(235) >= pointsStart ? long(235) : 0;
  const header: LasHeader = {
    bytes: new Uint8Array(head.subarray(0, headerSize)),
    minorVersion,
    pointFormat,
    compressed: head[104] !== pointFormat,
    recordLength,
    count: long(247) || view.getUint32(107, true),
    pointsStart,
    scale,
    offset,
    vlrs: await readVlrs(source, headerSize, pointsStart, view.getUint32(100, true), false),
    evlrs: evlrStart ? await readVlrs(source, evlrStart, source.size, evlrCount, true) : [],
    evlrStart,
    warnings: [],
  };
  if (header.evlrs.length < evlrCount)
    header.warnings.push(
      'The records after the points are cut short or misplaced. A coordinate system in them is lost.',
    );
  if (header.count === 0) {
    const count = (header.count = await recoverCount(source, header));
    if (extended) viewOf(header.bytes).setBigUint64(247, BigInt(count), true);
    if (!extended || pointFormat < 6) viewOf(header.bytes).setUint32(107, count, true);
    if (count > 0)
      header.warnings.push(
        `The header counts no points, as if its writer had not finished. Read the ${plural(count, 'point')} that the file holds.`,
      );
  }
  return header;
}

async function readVlrs(
  source: ByteSource,
  start: number,
  end: number,
  count: number,
  extended: boolean,
): Promise<Vlr[]> {
  const size = extended ? 60 : 54;
  const vlrs: Vlr[] = [];
  while (vlrs.length < Math.min(count, MOST_RECORDS)) {
    // Some writers overstate the count; the points' offset says where the plain records really end.
    if (start + size > end) break;
    const bytes = await source.read(start, size);
    const view = viewOf(bytes);
    const dataStart = start + size;
    const dataLength = extended ? Number(view.getBigUint64(20, true)) : view.getUint16(20, true);
    if (dataStart + dataLength > end) {
      if (extended) break;
      throw faultAt(source, 'byte', start, 'a variable-length record runs into the points');
    }
    const [userId, description] = [paddedText(bytes, 2, 16), paddedText(bytes, size - 32, 32)];
    vlrs.push({
      userId,
      recordId: view.getUint16(18, true),
      description,
      start,
      dataStart,
      dataLength,
    });
    start = dataStart + dataLength;
  }
  return vlrs;
}
