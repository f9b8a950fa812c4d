// Passes over all of an input's points, in bounded memory.
import { HyperplanesError } from '../errors.js';
import type { PointStream } from '../types.js';
import { untilAborted } from './abort.js';
import { checkChunk } from '../points/check-points.js';
import { copyNormals, copyIncluded, UNMAPPED, type Chunk } from '../points/chunk.js';
import type { Block } from './source.js';

export async function* streamChunks(
  stream: PointStream,
  signal?: AbortSignal,
): AsyncGenerator<Chunk> {
  const { dim, count } = stream;
  const refuse = (fault: string): never => {
    throw new HyperplanesError('invalid-points', `The stream's read() ${fault}`);
  };
  const iterator =
    stream.read()?.[Symbol.asyncIterator]?.() ?? refuse('must return an async iterable');
  let seen = 0;
  try {
    for (
      let step = await untilAborted(iterator.next(), signal);
      !step.done;
      step = await untilAborted(iterator.next(), signal)
    ) {
      const chunk = checkChunk(step.value, `The stream's `);
      if (chunk.dim !== dim) refuse(`gave points of dim ${chunk.dim}, not ${dim}`);
      seen += chunk.count;
      if (seen > count) refuse(`gave more points than its count of ${count}`);
      yield chunk;
    }
  } finally {
    // Not awaited: after an abort the stream may be stalled in a read.
    Promise.resolve(iterator.return?.()).catch(() => undefined);
  }
  if (seen < count) refuse(`gave ${seen} points, and its count is ${count}`);
}

/** Recuts chunks of any size into blocks of `size` points. A block has normals while every chunk so far had them. */
export async function* blocksOf(
  chunks: Iterable<Chunk> | AsyncIterable<Chunk>,
  size: number,
  withNormals: boolean,
): AsyncGenerator<Block> {
  let positions = new Float64Array(0);
  let normals: Float32Array | undefined;
  let [first, count, invalid, dim] = [0, 0, 0, 0];
  const block = (): Block => ({
    first,
    count,
    invalid,
    positions: positions.subarray(0, count * dim),
    normals: normals?.subarray(0, count * dim),
  });
  for await (const chunk of chunks) {
    if (!chunk.count) continue;
    if (!dim) {
      dim = chunk.dim;
      positions = new Float64Array(size * dim);
      if (withNormals && chunk.normals) normals = new Float32Array(size * dim);
    }
    if (!chunk.normals) normals = undefined;
    for (let from = 0; from < chunk.count;) {
      const span = { chunk, from, to: Math.min(chunk.count, from + size - count), base: 0 };
      copyIncluded(span, UNMAPPED, positions.subarray(count * dim), () => invalid++);
      if (normals) copyNormals(span, normals.subarray(count * dim));
      count += span.to - from;
      from = span.to;
      if (count < size) continue;
      yield block();
      [first, count, invalid] = [first + size, 0, 0];
    }
  }
  if (count) yield block();
}
