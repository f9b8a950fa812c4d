/** A file's content, piece by piece. A piece is never reused, so a caller may keep them all. */
export type ByteChunks = AsyncIterable<Uint8Array<ArrayBuffer>>;

const encoder = new TextEncoder();

export function utf8(text: string): Uint8Array<ArrayBuffer> {
  return encoder.encode(text);
}
