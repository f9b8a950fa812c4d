import type { CoordinateSystem } from '../../../types.js';
import type { ColumnLayout } from '../columns/layout.js';
import { cutShort, endsInside } from '../faults.js';
import { BLOCK_BYTES, type ByteSource } from '../source.js';
import type { Field } from './fields.js';

/** What every binary format comes down to. */
export interface BinaryTable {
  fields: Field[];
  littleEndian: boolean;
  /** As the header has it. Only the blocks prove it. */
  count: number;
  /** A block of `n * recordLength` bytes holds `n` points. */
  recordLength: number;
  blocks(): AsyncIterable<Uint8Array>;
  /** The file is stored column after column, so its only block is all of it. */
  whole?: boolean;
  /** Keeps only some of a block's records, so that `count` is an upper bound. `noneSelected` warns where it keeps none at all. */
  select?(block: Uint8Array): Uint8Array;
  noneSelected?: string;
  /** For a format whose columns have no names to go by. */
  layout?: ColumnLayout;
  /** Of the first three fields. */
  crs?: CoordinateSystem;
}

export function checkRecordsFit(
  source: ByteSource,
  start: number,
  recordLength: number,
  count: number,
  end = source.size,
  noun?: string,
): void {
  const held = Math.max(0, Math.floor((end - start) / recordLength));
  if (count > held) throw cutShort(source, 'byte', end, count, held, noun);
}

export async function* fixedRecords(
  source: ByteSource,
  start: number,
  recordLength: number,
  count: number,
): AsyncGenerator<Uint8Array> {
  const batch = Math.ceil(BLOCK_BYTES / recordLength);
  for (let done = 0; done < count; done += batch) {
    const length = Math.min(batch, count - done) * recordLength;
    const block = await source.read(start + done * recordLength, length);
    if (block.length < length) throw endsInside(source, 'the points');
    yield block;
  }
}
