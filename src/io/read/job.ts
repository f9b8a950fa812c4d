import type { ByteSource } from './source.js';
import type { ReadOptions } from './types.js';

const LONGEST_TURN_MS = 50;

/** One reading of one file. */
export class Job {
  readonly notes: string[] = [];
  readonly warnings: string[] = [];
  private turnStart = performance.now();

  constructor(
    readonly source: ByteSource,
    readonly options: ReadOptions,
  ) {}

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
