// Splits text into rows and cells without making strings.
import { faultAt } from '../faults.js';
import type { Reading } from '../reading.js';
import { BLOCK_BYTES, concatenate } from '../source.js';
import { parseDecimal } from './decimal.js';
import { decodeCell, textBlocks } from './encoding.js';
import { type NumberStyle, parseSpelled, SPREADSHEET_ERROR } from './spelling.js';

// An enum's members are inlined. A bundler turns top-level constants into variables, which the inner loops would have to load.
enum Byte {
  Tab = 9,
  Feed = 10,
  Return = 13,
  EndOfFile = 26,
  Space = 32,
  Quote = 34,
  Hash = 35,
  Percent = 37,
  Slash = 47,
  Backtick = 96,
  A = 97,
  N = 110,
}

/** A space stands for any run of spaces and tabs. */
export type Delimiter = '\t' | ';' | '|' | ' ' | ',';

export class RowScanner {
  /** The line on which the row starts, from 1. */
  line = 0;
  /** Cells in the row; 0 for a comment. */
  count = 0;
  /** Cells up to the last that is not empty. */
  filled = 0;
  /** Whether a line end follows the row. */
  terminated = true;
  private starts: Int32Array = new Int32Array(64);
  private ends: Int32Array = new Int32Array(64);
  private bytes: Uint8Array = new Uint8Array(0);
  private rowStart = 0;
  private at = 0;
  private nextLine = 1;
  private last = false;
  private readonly separator: number;
  private readonly mark: number;

  /** Lines up to `skippedLines` count as comments, so that a stray quote in them does no harm. */
  constructor(
    delimiter: Delimiter,
    readonly style: NumberStyle,
    private readonly skippedLines = 0,
  ) {
    this.separator = delimiter.charCodeAt(0);
    this.mark = style.mark.charCodeAt(0);
  }

  /** Adds the next bytes to the unfinished row, if there is one. */
  feed(bytes: Uint8Array, last: boolean): void {
    this.bytes =
      this.at < this.bytes.length ? concatenate([this.bytes.subarray(this.at), bytes]) : bytes;
    this.at = 0;
    this.last = last;
  }

  /** Moves to the next row. False means that no whole row is left in the bytes so far. */
  next(): boolean {
    const { bytes } = this;
    const size = bytes.length;
    let at = this.at;
    if (at >= size) return false;
    this.line = this.nextLine;
    this.rowStart = at;
    this.count = this.filled = 0;
    while (at < size && bytes[at] === Byte.Space) at++;
    if (this.line > this.skippedLines && at < size && !this.startsComment(at)) at = this.split(at);
    if (at < 0) return this.rewind();
    while (at < size && bytes[at] !== Byte.Feed && bytes[at] !== Byte.Return) at++;
    // A return at the very end may yet be followed by its line feed.
    if (!this.last && (at >= size || (at === size - 1 && bytes[at] === Byte.Return)))
      return this.rewind();
    this.terminated = at < size;
    this.at =
      at + (at + 1 < size && bytes[at] === Byte.Return && bytes[at + 1] === Byte.Feed ? 2 : 1);
    this.nextLine++;
    return true;
  }

  /** The cell's value where it is a plain number, and otherwise NaN. */
  plain(cell: number): number {
    return parseDecimal(this.bytes, this.starts[cell], this.ends[cell], this.mark);
  }

  startsWithLetter(cell: number): boolean {
    return this.bytes[this.starts[cell]] > 64;
  }

  /** Whether the cell is just this lower-case letter, in either case. */
  isLetter(cell: number, letter: number): boolean {
    return (
      this.ends[cell] - this.starts[cell] === 1 && (this.bytes[this.starts[cell]] | 32) === letter
    );
  }

  /** The whole number before any slash in the cell, as in `12/7/3`, or NaN. */
  wholeStart(cell: number): number {
    const { bytes } = this;
    let end = this.starts[cell];
    while (end < this.ends[cell] && bytes[end] !== Byte.Slash) end++;
    const value = parseDecimal(bytes, this.starts[cell], end, this.mark);
    return Number.isInteger(value) ? value : NaN;
  }

  isNan(cell: number): boolean {
    const { bytes } = this;
    const at = this.starts[cell];
    return (
      this.ends[cell] - at === 3 &&
      (bytes[at] | 32) === Byte.N &&
      (bytes[at + 1] | 32) === Byte.A &&
      (bytes[at + 2] | 32) === Byte.N
    );
  }

  /** NaN for a missing value, and undefined for text that is no number. */
  spelled(cell: number): number | undefined {
    return parseSpelled(this.text(cell), this.style);
  }

  text(cell: number): string {
    return cell < this.count
      ? decodeCell(this.bytes.subarray(this.starts[cell], this.ends[cell]))
          .replaceAll('""', '"')
          .trim()
      : '';
  }

  cells(): string[] {
    return Array.from({ length: this.count }, (_, cell) => this.text(cell));
  }

  rowText(): string {
    return decodeCell(this.bytes.subarray(this.rowStart, this.at)).trim();
  }

  /** Drops cells, moving the later ones forward. */
  remove(first: number, count: number): void {
    this.starts.copyWithin(first, first + count, this.count);
    this.ends.copyWithin(first, first + count, this.count);
    this.count -= count;
  }

  /** Feeds the whole file through, and calls `onRows` to take the rows of each block with `next`. */
  async scan(reading: Reading, onRows: (fraction: number) => void): Promise<void> {
    for await (const { bytes, fraction } of textBlocks(reading.source)) {
      this.feed(bytes, fraction === 1);
      onRows(fraction);
      if (this.bytes.length - this.at > (this.last ? 0 : 4 * BLOCK_BYTES)) {
        throw faultAt(
          reading.source,
          'line',
          this.nextLine,
          'the row never ends',
          'Close its quote, or put each point on a line of its own.',
        );
      }
      await reading.advance(fraction);
    }
  }

  private rewind(): false {
    this.nextLine = this.line;
    return false;
  }

  private startsComment(at: number): boolean {
    const { bytes } = this;
    const first = bytes[at];
    if (first === Byte.Hash) return !SPREADSHEET_ERROR.test(decodeCell(bytes.subarray(at, at + 8)));
    return (
      first === Byte.Percent ||
      first === Byte.EndOfFile ||
      ((first === Byte.Slash || first === Byte.Backtick) && bytes[at + 1] === first)
    );
  }

  /** Finds the row's cells and gives where they end, or -1 inside an open quote. */
  private split(at: number): number {
    const { bytes, separator } = this;
    const size = bytes.length;
    const spaced = separator === Byte.Space;
    for (;;) {
      let byte: number = Byte.Feed;
      for (; at < size; at++) {
        byte = bytes[at];
        if (byte !== Byte.Space && (byte !== Byte.Tab || separator === Byte.Tab)) break;
      }
      if (
        spaced &&
        (at >= size ||
          byte === Byte.Feed ||
          byte === Byte.Return ||
          (byte === Byte.Hash && this.startsRemark(at)))
      )
        return at;
      const start = at;
      const closing = byte === Byte.Quote ? this.closingQuote(at + 1) : 0;
      if (closing < 0) return -1;
      if (closing > 0) at = closing;
      for (; at < size; at++) {
        byte = bytes[at];
        if (byte === separator) break;
        if (byte > Byte.Hash) continue;
        if (byte === Byte.Feed || byte === Byte.Return || (spaced && byte === Byte.Tab)) break;
        if (byte === Byte.Hash && this.startsRemark(at)) break;
      }
      let end = at;
      while (end > start && (bytes[end - 1] === Byte.Space || bytes[end - 1] === Byte.Tab)) end--;
      const quoted = closing > 0 && end === closing + 1 ? 1 : 0;
      this.addCell(start + quoted, end - quoted);
      if (at >= size || byte === Byte.Feed || byte === Byte.Return || byte === Byte.Hash) return at;
      at++;
    }
  }

  /** A remark after the numbers: a hash after a digit and a space, and not the start of a hex colour or an error value. */
  private startsRemark(at: number): boolean {
    const { bytes } = this;
    let before = at - 1;
    while (
      before > this.rowStart &&
      (bytes[before] === Byte.Space || (bytes[before] === Byte.Tab && this.separator !== Byte.Tab))
    )
      before--;
    if (before === at - 1 || !(bytes[before] >= 48 && bytes[before] <= 57)) return false;
    return (
      !/^#[\da-f]{6}\b/i.test(decodeCell(bytes.subarray(at, at + 8))) && this.startsComment(at)
    );
  }

  private closingQuote(at: number): number {
    const { bytes } = this;
    for (; at < bytes.length; at++) {
      if (bytes[at] === Byte.Feed) this.nextLine++;
      else if (bytes[at] === Byte.Quote && bytes[++at] !== Byte.Quote) return at - 1;
    }
    return -1;
  }

  private addCell(start: number, end: number): void {
    if (this.count === this.starts.length) {
      [this.starts, this.ends] = [this.starts, this.ends].map((old) => {
        const grown = new Int32Array(2 * old.length);
        grown.set(old);
        return grown;
      });
    }
    this.starts[this.count] = start;
    this.ends[this.count++] = end;
    if (end > start) this.filled = this.count;
  }
}
