/** A file's content, piece by piece. A piece is never reused, so a caller may keep them all. */
export type ByteChunks = AsyncIterable<Uint8Array<ArrayBuffer>>;

const encoder = new TextEncoder();

export function utf8(text: string): Uint8Array<ArrayBuffer> {
  return encoder.encode(text);
}

const GATHERED_BYTES = 1 << 16;

/** Joins runs of small pieces, each of which would cost a call to the system. Large ones pass as they are. */
export async function* gathered(chunks: ByteChunks): ByteChunks {
  const pending = new Uint8Array(GATHERED_BYTES);
  let size = 0;
  for await (const chunk of chunks) {
    const large = chunk.length > GATHERED_BYTES / 4;
    if (size > 0 && (large || size + chunk.length > GATHERED_BYTES)) {
      yield pending.slice(0, size);
      size = 0;
    }
    if (large) yield chunk;
    else {
      pending.set(chunk, size);
      size += chunk.length;
    }
  }
  if (size > 0) yield pending.slice(0, size);
}
