import { type BinaryTable, checkRecordsFit } from '../binary/records.js';
import { chooseColumns } from '../columns/layout.js';
import { plural } from '../faults.js';
import type { Reading } from '../reading.js';
import { readCompression } from '../laz/chunks.js';
import { chooseNodes } from '../laz/copc.js';
import { describeExtent, recordsInside } from './box.js';
import { readLasCrs } from './crs.js';
import { lasFields } from './fields.js';
import { readLasHeader } from './header.js';
import { findVlr, type LasHeader, lasPointsEnd, roomForPoints } from './layout.js';
import { lasRecords } from './records.js';

/** The part of the file that `box` and `depth` ask for. */
async function choosePart(reading: Reading, header: LasHeader): Promise<Partial<BinaryTable>> {
  const { source, options } = reading;
  const { box, depth } = options;
  if (!box && depth === undefined) return {};
  const part = box && {
    select: (block: Uint8Array) => recordsInside(header, box, block),
    noneSelected: `No point lies in the box. The header gives ${describeExtent(header)}.`,
  };
  const info = header.compressed && header.pointFormat > 5 && findVlr(header, 'copc', 1);
  if (!info) {
    if (depth !== undefined) reading.refuseOption(`${reading.nameOf('depth')} needs COPC`);
    return { ...part };
  }
  await readCompression(source, header);
  const chunks = await chooseNodes(reading, header, info);
  const count = chunks.reduce((sum, chunk) => sum + chunk.count, 0);
  const { decodeChunks } = await import('../laz/laz.js');
  return { ...part, count, blocks: () => decodeChunks(source, header, chunks, count) };
}

export async function openLas(reading: Reading): Promise<BinaryTable> {
  const { source, warnings } = reading;
  const header = await readLasHeader(source);
  const { compressed, pointsStart, recordLength, count } = header;
  warnings.push(...header.warnings);
  if (!compressed) {
    checkRecordsFit(source, pointsStart, recordLength, count, lasPointsEnd(source, header));
    const spare = (roomForPoints(source, header) ?? count) - count;
    if (spare > 0)
      warnings.push(
        `The file has room for ${plural(spare, 'more point')} than its header counts. They were not read.`,
      );
  }
  const fields = await lasFields(source, header);
  const names = fields.map(({ name }) => name);
  const layout = chooseColumns(reading, names);
  layout.tags = {
    ...layout.tags,
    classification: names.indexOf('classification'),
    returnNumber: names.indexOf('return_number'),
    withheld: names.indexOf('withheld'),
  };
  return {
    fields,
    layout,
    crs: await readLasCrs(source, header),
    littleEndian: true,
    count,
    recordLength,
    blocks: () => lasRecords(source, header),
    ...(await choosePart(reading, header)),
  };
}
