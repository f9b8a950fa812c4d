// Takes an input that is too large to hold to the kernels, a block at a time.
import type { Frame } from '../input/frame.js';
import { HostSource } from '../input/host.js';
import { blockSize } from '../input/source.js';
import type { Cloud, PointWriter } from '../kernels/kernels.js';
import { packedChunk } from '../points/chunk.js';
import { readBlocks, type Attempt, type Pass } from './attempt.js';

/** Each cloud has the input's points from `first` on, in `frame`. */
export async function forEachCloud(
  attempt: Attempt,
  frame: Frame,
  pass: Pass,
  visit: (cloud: Cloud, first: number) => Promise<void>,
): Promise<void> {
  const { input, kernels, selection, watch } = attempt;
  const { dim } = input;
  const load = async (first: number, count: number, write: PointWriter): Promise<void> => {
    const cloud = await kernels.load(count, dim, write, true);
    await visit(cloud, first).finally(() => cloud.release());
  };
  if (input.kind !== 'host' || selection.narrows) {
    for await (const { positions, first, count } of readBlocks(attempt, pass))
      await load(
        first,
        count,
        new HostSource(kernels, [packedChunk(positions, dim)]).writer(frame),
      );
    return;
  }
  // The caller's arrays need no copy on the way.
  const write = new HostSource(kernels, input.chunks).writer(frame);
  const checkpoint = watch.between(pass.from, pass.to);
  for (let first = 0; first < input.count; first += blockSize(dim)) {
    await checkpoint(pass.stage, first / input.count);
    const count = Math.min(blockSize(dim), input.count - first);
    await load(first, count, (out, row, width) => write(out, first + row, width));
  }
}
