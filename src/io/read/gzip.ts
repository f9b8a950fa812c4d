// Unpacks a gzip file into memory, within limits.
import { HyperplanesError } from '../../errors.js';
import { faultAt } from './faults.js';
import type { Reading } from './reading.js';
import { type ByteSource, memorySource } from './source.js';

/** Points pack to between a half and a twentieth. Deflate itself reaches a thousandth. */
const MOST_GROWTH = 100;
const ALWAYS_ALLOWED = 64 * 2 ** 20;
const MOST_BYTES = 4 * 2 ** 30;
/** Small, as each piece may be unpacked whole before the limits are looked at. */
const PIECE = 1 << 16;

export async function isGzip(source: ByteSource): Promise<boolean> {
  const [first, second, method] = await source.read(0, 3);
  return first === 0x1f && second === 0x8b && method === 8;
}

export async function gunzip(reading: Reading): Promise<ByteSource> {
  const { source } = reading;
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const parts: Uint8Array[] = [];
  let [packed, unpacked] = [0, 0];

  async function feed(): Promise<void> {
    while (packed < source.size) {
      const piece = await source.read(packed, PIECE);
      packed += piece.length;
      await writer.write(piece as Uint8Array<ArrayBuffer>);
      await reading.advance(0);
    }
    await writer.close();
  }

  async function collect(): Promise<void> {
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      parts.push(step.value);
      unpacked += step.value.length;
      if (unpacked <= Math.min(MOST_BYTES, ALWAYS_ALLOWED + MOST_GROWTH * packed)) continue;
      const limit = unpacked > MOST_BYTES ? '4 GiB' : `${MOST_GROWTH} times its size`;
      const remedy = 'If it does hold points, unpack it first.';
      throw faultAt(source, 'byte', packed, `it unpacks to more than ${limit}`, remedy);
    }
  }

  try {
    await Promise.all([feed(), collect()]);
  } catch (error) {
    reader.cancel().catch(() => {});
    reading.options.signal?.throwIfAborted();
    if (error instanceof HyperplanesError) throw error;
    throw faultAt(source, 'byte', packed, 'the gzip data is damaged or cut short');
  }
  return memorySource(source.name, parts);
}
