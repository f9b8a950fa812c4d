import { endsInside, faultAt, quote } from '../faults.js';
import { BLOCK_BYTES, type ByteSource, latin1 } from '../source.js';
import { decodeHead, detectEncoding } from './encoding.js';

export interface HeaderLine {
  line: number;
  words: string[];
}

/** Reads the text header of PLY or PCD up to the line that starts with `last`. `end` is where binary data would start. */
export async function readHeaderLines(
  source: ByteSource,
  last: string,
  first?: string,
): Promise<{ lines: HeaderLine[]; end: number }> {
  const head = await source.read(0, BLOCK_BYTES);
  const { encoding, markLength } = detectEncoding(head);
  const text = encoding === 'utf-8' ? latin1(head.subarray(markLength)) : decodeHead(head);
  const lines: HeaderLine[] = [];
  let line = 0;
  let bareReturns = false;
  for (const { 0: whole, 1: content, 2: ending, index } of text.matchAll(
    /([^\r\n]*)(\r\n?|\n|$)/g,
  )) {
    const words = content.trim().split(/\s+/);
    line++;
    bareReturns ||= ending === '\r';
    if (!words[0] || /^(#|```)/.test(words[0])) continue;
    if (first && lines.length === 0 && words[0].toLowerCase() !== first) {
      throw faultAt(
        source,
        'line',
        line,
        `the file should start with "${first}", not ${quote(words[0])}`,
      );
    }
    lines.push({ line, words });
    if (words[0].toLowerCase() !== last.toLowerCase()) continue;
    // Where lines end in a bare return, a line feed after the last one is already data.
    return {
      lines,
      end: markLength + index + whole.length - (bareReturns && ending === '\r\n' ? 1 : 0),
    };
  }
  if (head.length < BLOCK_BYTES) throw endsInside(source, `the header, before ${last}`);
  throw faultAt(source, 'byte', head.length, `the header has no ${last}`);
}
