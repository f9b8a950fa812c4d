// Decodes front to back through a small window: for chunks too large to hold, or whose ends no table gives.
import type { LasHeader } from '../las/layout.js';
import { BLOCK_BYTES, type ByteSource } from '../source.js';
import { damagedAt } from './chunks.js';
import type { ChunkDecoder } from './laz-perf.js';

export class ByteWindow {
  constructor(
    private readonly source: ByteSource,
    private readonly header: LasHeader,
    private readonly decoder: ChunkDecoder,
    public position: number,
    private readonly end: number,
  ) {}

  /** The records of the chunk that starts at `position`. The decoder takes in a layered one whole, with its first point. */
  async *chunk(count: number, layeredLength?: number): AsyncGenerator<Uint8Array> {
    const { source, decoder } = this;
    const { pointFormat, recordLength } = this.header;
    const most = Math.ceil(BLOCK_BYTES / 4 / recordLength);
    for (let done = 0; done < count; done += most) {
      const batch = Math.min(most, count - done);
      // Points never double in size.
      const wanted = layeredLength ? (done ? 0 : layeredLength) : 2 * batch * recordLength + 64;
      const length = Math.max(0, Math.min(wanted, this.end - this.position));
      const bytes = await source.read(this.position, length);
      const decoded = decoder.decode({
        bytes,
        count: batch,
        pointFormat,
        recordLength,
        resumes: done > 0,
      });
      if (!decoded) throw damagedAt(source, this.position);
      this.position += decoded.used;
      yield decoded.records;
    }
  }
}
