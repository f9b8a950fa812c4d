import { checkRecordsFit, fixedRecords } from '../binary/records.js';
import type { ByteSource } from '../source.js';
import { type LasHeader, lasPointsEnd } from './layout.js';

/** Yields all the raw point records, decompressed, in blocks of whole records. Never change a block. */
export async function* lasRecords(
  source: ByteSource,
  header: LasHeader,
): AsyncGenerator<Uint8Array> {
  const { compressed, pointsStart, recordLength, count } = header;
  if (compressed) {
    const { lazRecords } = await import('../laz/laz.js');
    yield* lazRecords(source, header);
  } else {
    checkRecordsFit(source, pointsStart, recordLength, count, lasPointsEnd(source, header));
    yield* fixedRecords(source, pointsStart, recordLength, count);
  }
}
