import { type BinaryTable, checkRecordsFit } from '../binary/records.js';
import { faultAt, plural } from '../faults.js';
import type { Job } from '../job.js';
import { readLasCrs } from './crs.js';
import { lasFields } from './fields.js';
import { readLasHeader } from './header.js';
import { lasPointsEnd, lasRecords } from './records.js';

const WAVEFORMS_INSIDE = 2;

export async function openLas({ source, warnings }: Job): Promise<BinaryTable> {
  const header = await readLasHeader(source);
  const { compressed, pointsStart, recordLength, count } = header;
  if (!compressed) {
    const end = lasPointsEnd(source, header);
    checkRecordsFit(source, pointsStart, recordLength, count, end);
    const spare =
      header.bytes[6] & WAVEFORMS_INSIDE
        ? 0
        : Math.floor((end - pointsStart) / recordLength) - count;
    if (spare > 0 && count === 0) {
      const remedy = 'Its writer did not finish: repair the header, as `lasinfo -repair` does.';
      throw faultAt(
        source,
        'byte',
        107,
        `the header counts no points, but the file has room for ${spare}`,
        remedy,
      );
    }
    if (spare > 0)
      warnings.push(
        `The file has room for ${plural(spare, 'more point')} than its header counts. They were not read.`,
      );
  }
  return {
    fields: await lasFields(source, header),
    crs: await readLasCrs(source, header),
    littleEndian: true,
    count,
    recordLength,
    blocks: () => lasRecords(source, header),
  };
}
