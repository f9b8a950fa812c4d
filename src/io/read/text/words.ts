// Formats whose rows are words and numbers between spaces: PTX, OBJ, STL and grids.
import { faultAt, quote } from '../faults.js';
import type { Reading } from '../reading.js';
import { decodeHead } from './encoding.js';
import { RowScanner } from './scanner.js';

/** Commas between digits are decimal marks where points are not, and something else parts the numbers. */
function hasDecimalCommas(head: string): boolean {
  const text = head.replace(/^\s*#.*$/gm, '');
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  return count(/\d,\d/g) > count(/\d\.\d/g) && !/\d,\d+,\d|[a-z],-?\d/i.test(text);
}

/** Reads such a file as a spreadsheet or a program in its user's locale may have saved it. */
export class WordRows extends RowScanner {
  private constructor(
    private readonly reading: Reading,
    commas: boolean,
  ) {
    super(' ', { mark: commas ? ',' : '.', certain: false });
    for (const sign of commas ? ';|"' : ';|",') this.spaced[sign.charCodeAt(0)] = 32;
  }

  /** Each byte's stand-in. */
  private readonly spaced = Uint8Array.from({ length: 256 }, (_, byte) => byte);

  static async open(reading: Reading): Promise<WordRows> {
    return new WordRows(
      reading,
      hasDecimalCommas(decodeHead(await reading.source.read(0, 1 << 16))),
    );
  }

  override feed(bytes: Uint8Array, last: boolean): void {
    const { spaced } = this;
    const plain = new Uint8Array(bytes.length);
    for (let at = 0; at < bytes.length; at++) plain[at] = spaced[bytes[at]];
    super.feed(plain, last);
  }

  /** Calls `onRow` on each row that is neither empty nor a comment. */
  forEach(onRow: () => void): Promise<void> {
    return this.scan(this.reading, () => {
      while (this.next()) if (this.count > 0) onRow();
    });
  }

  number(cell: number): number {
    if (cell >= this.count)
      this.refuse(this.terminated ? 'the row has too few values' : 'the file is cut short');
    const value = this.plain(cell);
    if (!Number.isNaN(value)) return value;
    return this.spelled(cell) ?? this.refuse(`${quote(this.text(cell))} is not a number`);
  }

  refuse(cause: string): never {
    throw faultAt(this.reading.source, 'line', this.line, cause);
  }
}
