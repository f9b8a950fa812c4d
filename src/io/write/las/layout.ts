// Byte positions of the ASPRS LAS 1.4 specification, as far as writing needs them.
import { viewOf } from '../../read/source.js';
import { utf8 } from '../bytes.js';

/** Where the public header's fields start. */
export const AT = {
  globalEncoding: 6,
  version: 24,
  system: 26,
  software: 58,
  creationDay: 90,
  creationYear: 92,
  headerSize: 94,
  pointOffset: 96,
  vlrCount: 100,
  pointFormat: 104,
  recordLength: 105,
  legacyCount: 107,
  legacyByReturn: 111,
  scale: 131,
  offset: 155,
  bounds: 179,
  waveformStart: 227,
  evlrStart: 235,
  evlrCount: 243,
  count: 247,
  byReturn: 255,
} as const;

export const SOFTWARE = 'hyperplanes';

/** Fills a fixed-width, zero-padded text field. */
export function putText(bytes: Uint8Array, at: number, width: number, text: string): void {
  bytes.fill(0, at, at + width).set(utf8(text).subarray(0, width), at);
}

export const VLR_HEADER_SIZE = 54;

/** A variable-length record that holds `parts`, one after another. */
export function recordOf(
  user: string,
  id: number,
  description: string,
  parts: Uint8Array[],
): Uint8Array<ArrayBuffer> {
  const size = parts.reduce((sum, { length }) => sum + length, 0);
  const bytes = new Uint8Array(VLR_HEADER_SIZE + size);
  putText(bytes, 2, 16, user);
  viewOf(bytes).setUint16(18, id, true);
  viewOf(bytes).setUint16(20, size, true);
  putText(bytes, 22, 32, description);
  let at = VLR_HEADER_SIZE;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}
