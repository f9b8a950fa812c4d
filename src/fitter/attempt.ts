import { blocksOf, streamChunks } from '../input/blocks.js';
import { bufferChunks } from '../input/buffer-chunks.js';
import { HostSource } from '../input/host.js';
import type { Problem } from '../methods/problem.js';
import { UNMAPPED, type Chunk } from '../points/chunk.js';
import type { Input } from '../points/check-points.js';
import { Selection } from '../input/selection.js';
import { blockSize, type Block } from '../input/source.js';
import type { GpuKernels } from '../kernels/webgpu/types.js';
import { Random } from '../math/random.js';
import type { FitOptions, Progress } from '../types.js';
import type { Engine } from './engines.js';
import type { Watch } from './watch.js';

/** One attempt at one fit. */
export interface Attempt extends Engine {
  input: Input;
  options: FitOptions;
  selection: Selection;
  random: Random;
  watch: Watch;
}

/** One reading of all the points. Its progress runs from `from` to `to` of the whole fit. */
export interface Pass {
  stage: Progress['stage'];
  from: number;
  to: number;
  withNormals?: boolean;
  /** Points a block, where the default is too many. */
  size?: number;
}

export function createAttempt(
  input: Input,
  options: FitOptions,
  engine: Engine,
  watch: Watch,
): Attempt {
  return {
    ...engine,
    input,
    options,
    watch,
    selection: new Selection(input.dim, input.count, options),
    random: new Random(options.seed ?? 0),
  };
}

/** All the input's points, block by block, with the excluded ones as NaN. */
export async function* readBlocks(
  { input, options, selection, watch, gpu }: Attempt,
  pass: Pass,
): AsyncGenerator<Block> {
  const size = Math.min(input.count, pass.size ?? blockSize(input.dim));
  const checkpoint = watch.between(pass.from, pass.to);
  await checkpoint(pass.stage, 0);
  const chunks =
    input.kind === 'host'
      ? input.chunks
      : input.kind === 'stream'
        ? streamChunks(input.stream, options.signal)
        : bufferChunks(gpu as GpuKernels, input.points, size);
  for await (const block of blocksOf(chunks, size, !!pass.withNormals)) {
    selection.blank(block.positions, block.first);
    yield block;
    await checkpoint(pass.stage, (block.first + block.count) / input.count);
  }
}

/** Has a method work on some points that are in the frame already. */
export async function withProblem<Result>(
  { kernels, random }: Attempt,
  chunks: Chunk[],
  options: FitOptions,
  checkpoint: Problem['checkpoint'],
  method: (problem: Problem) => Promise<Result>,
): Promise<Result> {
  const source = new HostSource(kernels, chunks);
  const { cloud } = await source.load(UNMAPPED);
  const take: Problem['take'] = (indices) => source.take(indices, UNMAPPED);
  return method({
    kernels,
    cloud,
    take,
    resolution: 0,
    unit: 1,
    options,
    random,
    checkpoint,
  }).finally(() => cloud.release());
}
