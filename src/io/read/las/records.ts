import { checkRecordsFit, fixedRecords } from '../binary/records.js';
import type { ByteSource } from '../source.js';
import type { LasHeader } from './header.js';

/** Where the point records must end. */
export const lasPointsEnd = (source: ByteSource, { evlrs }: LasHeader): number =>
  evlrs[0]?.start ?? source.size;

/** Yields all the raw point records, decompressed, in blocks of whole records. Never change a block. */
export async function* lasRecords(
  source: ByteSource,
  header: LasHeader,
): AsyncGenerator<Uint8Array> {
  const { compressed, pointsStart, recordLength, count } = header;
  if (compressed) {
    const { lazRecords } = await import('./laz.js');
    yield* lazRecords(source, header);
  } else {
    checkRecordsFit(source, pointsStart, recordLength, count, lasPointsEnd(source, header));
    yield* fixedRecords(source, pointsStart, recordLength, count);
  }
}
