// A gzip file is a row of members (RFC 1952), and none says how long it is. So the next one is told by its header.
import type { ByteSource } from './source.js';

const HEADER_BYTES = 10;
/** Small, as each piece may be unpacked whole before the limits are looked at. */
const BLOCK = 1 << 16;

export const hasSignature = (bytes: Uint8Array, at = 0): boolean =>
  bytes[at] === 0x1f && bytes[at + 1] === 0x8b && bytes[at + 2] === 8;

/** With no reserved flag and a known level. Packed data looks so by chance once in 7 GB. */
const looksLikeHeader = (bytes: Uint8Array, at: number): boolean =>
  hasSignature(bytes, at) && bytes[at + 3] < 32 && bytes[at + 8] <= 4;

/** Gives a file in pieces that stop where a member may start. */
export class MemberCutter {
  private offset = -1;
  private bytes: Uint8Array = new Uint8Array(0);

  constructor(private readonly source: ByteSource) {}

  /** Some bytes from `start` on, which are none at the end of the file or at a header. Those up to `passed` do not count. */
  async pieceAt(start: number, passed: number): Promise<Uint8Array> {
    const offset = start - (start % BLOCK);
    if (offset !== this.offset) this.bytes = await this.source.read(offset, BLOCK + HEADER_BYTES);
    this.offset = offset;
    const own = this.bytes.subarray(0, BLOCK);
    let end = own.indexOf(0x1f, Math.max(start, passed + 1) - offset);
    while (end >= 0 && !looksLikeHeader(this.bytes, end)) end = own.indexOf(0x1f, end + 1);
    return own.subarray(start - offset, end < 0 ? BLOCK : end);
  }
}
