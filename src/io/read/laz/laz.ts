// The records of a LAZ or COPC file, in order.
import type { LasHeader } from '../las/layout.js';
import type { ByteSource } from '../source.js';
import {
  type LazChunk,
  damagedAt,
  layeredChunks,
  measureLayered,
  readCompression,
  tabledChunks,
} from './chunks.js';
import { compileLazPerf, hostLazPerf } from './laz-perf.js';
import { DecoderPool, workerCount } from './pool.js';
import { ByteWindow } from './window.js';

/** Of a chunk that is decoded in one piece. The usual 50,000 points take 2 MB. */
const MOST_CHUNK_BYTES = 16 * 2 ** 20;
/** Fewer points are decoded before workers would have started. */
const WORTH_WORKERS = 200_000;
/** Chunks being fetched or decoded: enough to keep the workers, or a network, busy. */
const AHEAD = 12;

/** `count` is of the points in all of `chunks`. */
export async function* decodeChunks(
  source: ByteSource,
  header: LasHeader,
  chunks: Iterable<LazChunk> | AsyncIterable<LazChunk>,
  count: number,
): AsyncGenerator<Uint8Array> {
  const { pointFormat, recordLength } = header;
  const layered = pointFormat > 3;
  const module = await compileLazPerf();
  const decoder = await hostLazPerf(module);
  const pool = new DecoderPool(module, decoder);

  async function decode({ start, length, count }: LazChunk): Promise<Uint8Array> {
    const bytes = await source.read(start, length);
    const head = layered ? measureLayered(header, bytes) : { count, length };
    const agrees = head?.count === count && head.length === length;
    const decoded = agrees && (await pool.decode({ bytes, count, pointFormat, recordLength }));
    if (!decoded || decoded.used !== length) throw damagedAt(source, start);
    return decoded.records;
  }

  const pending: Promise<Uint8Array>[] = [];
  let ahead = 0;
  try {
    for await (const chunk of chunks) {
      if (Math.max(chunk.length, chunk.count * recordLength) > MOST_CHUNK_BYTES) {
        yield* pending.splice(0);
        const end = chunk.start + chunk.length;
        const window = new ByteWindow(source, header, decoder, chunk.start, end);
        yield* window.chunk(chunk.count, layered ? chunk.length : undefined);
        if (window.position !== end) throw damagedAt(source, window.position);
        continue;
      }
      // The first chunk goes alone, as a stream is opened by a look at it.
      if (ahead > 0 && count >= WORTH_WORKERS) pool.grow(workerCount());
      const records = decode(chunk);
      records.catch(() => {});
      pending.push(records);
      if (pending.length > ahead) yield* pending.splice(0, 1);
      ahead = AHEAD;
    }
    yield* pending;
  } finally {
    pool.stop();
  }
}

export async function* lazRecords(
  source: ByteSource,
  header: LasHeader,
): AsyncGenerator<Uint8Array> {
  const { count } = header;
  const compression = await readCompression(source, header);
  if (count === 0) return;
  const chunks = compression.layered
    ? layeredChunks(source, header, compression, count)
    : await tabledChunks(source, header, compression);
  if (chunks) return yield* decodeChunks(source, header, chunks, count);

  // Chunks follow one another with no gap, so each starts where the decoder left the last.
  const { start, end, chunkSize } = compression;
  const decoder = await hostLazPerf(await compileLazPerf());
  const window = new ByteWindow(source, header, decoder, start, end ?? source.size);
  for (let left = count; left > 0; left -= chunkSize)
    yield* window.chunk(Math.min(left, chunkSize));
  if (end !== undefined && window.position !== end) throw damagedAt(source, window.position);
}
