import { HyperplanesError } from '../../errors.js';
import type { ByteSource } from './source.js';
import type { FileReport, ReadChoices, ReadOptions } from './types.js';

const LONGEST_TURN_MS = 50;

/** One reading of one file. */
export class Reading {
  readonly notes: string[] = [];
  readonly warnings: string[] = [];
  suggested?: ReadChoices;
  /** The coordinates' columns, as the `columns` option would pick them. */
  axes: (string | number)[] = [1, 2, 3];
  /** The file stores its coordinates as f32. */
  singlePrecision = false;
  private turnStart = performance.now();

  constructor(
    readonly source: ByteSource,
    readonly options: ReadOptions,
  ) {}

  get report(): Omit<FileReport, 'format'> {
    const { notes, warnings, suggested } = this;
    return { notes, warnings, ...(suggested && { suggested }) };
  }

  /** An option in the words of the front end. */
  nameOf(option: keyof ReadChoices): string {
    return this.options.optionNames?.[option] ?? `the ${option} option`;
  }

  noteOnce(message: string): void {
    if (!this.notes.includes(message)) this.notes.push(message);
  }

  warnOnce(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  refuseOption(cause: string): never {
    throw new HyperplanesError('invalid-option', `${this.source.name}: ${cause}.`);
  }

  /** For a fault that has no one place in the file. */
  refuseFile(cause: string, remedy: string): never {
    throw new HyperplanesError('invalid-file', `${this.source.name}: ${cause}. ${remedy}`);
  }

  /** Reports progress and heeds an abort. Bytes in memory never wait, so it also lets other tasks run. */
  async advance(fraction: number): Promise<void> {
    this.options.onProgress?.(fraction);
    if (performance.now() - this.turnStart > LONGEST_TURN_MS) {
      // A timer would be throttled to one a second in a background tab.
      const { port1, port2 } = new MessageChannel();
      await new Promise((resolve) => {
        port1.onmessage = resolve;
        port2.postMessage(0);
      });
      port1.close();
      this.turnStart = performance.now();
    }
    this.options.signal?.throwIfAborted();
  }
}
