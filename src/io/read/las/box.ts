import { viewOf } from '../source.js';
import type { ReadChoices } from '../types.js';
import type { LasHeader } from './layout.js';

/** The records of a block that lie in the box or on its sides. */
export function recordsInside(
  { recordLength, scale, offset }: LasHeader,
  { min, max }: NonNullable<ReadChoices['box']>,
  block: Uint8Array,
): Uint8Array {
  const view = viewOf(block);
  const kept = new Uint8Array(block.length);
  let length = 0;
  records: for (let at = 0; at < block.length; at += recordLength) {
    for (let k = 0; k < min.length; k++) {
      const value = view.getInt32(at + 4 * k, true) * scale[k] + offset[k];
      if (value < min[k] || value > max[k]) continue records;
    }
    for (let k = 0; k < recordLength; k++) kept[length++] = block[at + k];
  }
  return kept.subarray(0, length);
}

/** What the header says of the points' extent, for a message. */
export function describeExtent({ bytes }: LasHeader): string {
  const value = (at: number): number => Number(viewOf(bytes).getFloat64(at, true).toFixed(3));
  return [...'xyz']
    .map((axis, k) => `${axis} from ${value(187 + 16 * k)} to ${value(179 + 16 * k)}`)
    .join(', ');
}
