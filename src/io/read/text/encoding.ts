// Text arrives as UTF-8, UTF-16 or a legacy code page. The scanner sees ASCII-compatible bytes in every case.
import { BLOCK_BYTES, type ByteSource, latin1 } from '../source.js';

export function detectEncoding(head: Uint8Array): {
  encoding: 'utf-8' | 'utf-16le' | 'utf-16be';
  markLength: number;
} {
  const [a, b, c, d] = head;
  if (a === 0xef && b === 0xbb && c === 0xbf) return { encoding: 'utf-8', markLength: 3 };
  if (a === 0xff && b === 0xfe) return { encoding: 'utf-16le', markLength: 2 };
  if (a === 0xfe && b === 0xff) return { encoding: 'utf-16be', markLength: 2 };
  // With no mark, ASCII in UTF-16 still has a zero in every other byte.
  if (a > 0 && b === 0 && c > 0 && d === 0) return { encoding: 'utf-16le', markLength: 0 };
  if (a === 0 && b > 0 && c === 0 && d > 0) return { encoding: 'utf-16be', markLength: 0 };
  return { encoding: 'utf-8', markLength: 0 };
}

export const decodeHead = (head: Uint8Array): string =>
  new TextDecoder(detectEncoding(head).encoding).decode(head);

/** A few control characters may stray into text. */
export const isBinary = (head: string): boolean =>
  (head.match(/[^\P{Cc}\s]/gu)?.length ?? 0) > 1 + head.length / 50;

const utf8 = new TextDecoder();

/** What is not UTF-8 is taken as Latin-1. That can garble a name, but never a digit. */
export function decodeCell(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  return text.includes('\ufffd') ? latin1(bytes) : text;
}

export interface TextBlock {
  bytes: Uint8Array;
  /** The share of the file read so far; 1 only for the last block. */
  fraction: number;
}

export async function* textBlocks(source: ByteSource): AsyncGenerator<TextBlock> {
  const { encoding, markLength } = detectEncoding(await source.read(0, 4));
  const decoder = encoding === 'utf-8' ? undefined : new TextDecoder(encoding);
  for (let at = markLength, fraction = 0; fraction < 1; at += BLOCK_BYTES) {
    const bytes = await source.read(at, BLOCK_BYTES);
    fraction = Math.min(1, (at + BLOCK_BYTES) / source.size);
    yield {
      bytes: decoder
        ? new TextEncoder().encode(decoder.decode(bytes, { stream: fraction < 1 }))
        : bytes,
      fraction,
    };
  }
}
