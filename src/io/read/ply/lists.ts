// Binary PLY elements whose records vary in length.
import { readScalar, sizeOf } from '../binary/fields.js';
import { faultAt } from '../faults.js';
import type { NumberList } from '../number-list.js';
import { BLOCK_BYTES, type ByteSource, viewOf } from '../source.js';
import { cornerList, type Element } from './header.js';

/** How far a walk has come: in bytes of the file, and in records. */
export interface Stride {
  end: number;
  done: number;
  scalars: Uint8Array;
}

/**
 * Steps through the records block by block, and stops early where the file does. `keep` asks for their scalars, or is
 * a list to which each face's length and corners are added.
 */
export async function* walk(
  source: ByteSource,
  element: Element,
  position: number,
  little: boolean,
  keep?: 'scalars' | NumberList,
): AsyncGenerator<Stride> {
  const steps = element.properties.map(({ type, lengthType }, k) => ({
    type,
    size: sizeOf(type),
    lengthType,
    lead: sizeOf(lengthType ?? type),
    corners: typeof keep === 'object' && k === cornerList(element) ? keep : undefined,
  }));
  for (let done = 0, want = BLOCK_BYTES; done < element.count;) {
    const bytes = await source.read(position, want);
    const view = viewOf(bytes);
    const scalars = new Uint8Array(keep === 'scalars' ? bytes.length : 0);
    let [end, kept, listed] = [0, 0, typeof keep === 'object' ? keep.length : 0];
    records: for (let at = 0, to = 0; done < element.count; done++, end = at, kept = to) {
      for (const { type, size, lengthType, lead, corners } of steps) {
        if (at + lead > bytes.length) break records;
        const items = lengthType ? readScalar(view, at, lengthType, little) : 0;
        if (!Number.isInteger(items) || items < 0)
          throw faultAt(source, 'byte', position + at, `a list has the length ${items}`);
        if (keep === 'scalars' && !lengthType)
          for (let k = 0; k < size; k++) scalars[to++] = bytes[at + k];
        at += lead + items * size;
        if (at > bytes.length) break records;
        if (!corners) continue;
        corners.push(items);
        for (let k = items; k > 0; k--) corners.push(readScalar(view, at - k * size, type, little));
      }
      if (typeof keep === 'object') listed = keep.length;
    }
    // A record that the block cut will be read again.
    if (typeof keep === 'object') keep.length = listed;
    if (end > 0) yield { end: (position += end), done, scalars: scalars.subarray(0, kept) };
    else if (bytes.length < want) return;
    else if (8 * want > 64 * BLOCK_BYTES)
      throw faultAt(source, 'byte', position, 'one record is longer than 64 MiB');
    else want *= 8;
  }
}
