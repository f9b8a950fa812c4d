// Decides which of the input's points go to the kernels for the fit itself.
import { BufferSource } from '../input/buffer.js';
import { HostSource } from '../input/host.js';
import { Sampler } from '../input/sampler.js';
import type { Source } from '../input/source.js';
import type { GpuKernels } from '../kernels/webgpu/types.js';
import { stratifiedIndices } from '../math/random.js';
import { allocate } from '../result/allocate.js';
import type { BufferPoints } from '../types.js';
import { readBlocks, type Attempt } from './attempt.js';

/** Host inputs with more coordinates than this (16.8 million points in 3D) are fitted on a sample, as streams are. */
const MOST_HELD = 3 * 2 ** 24;
/** The most coordinates in that sample (4.2 million points in 3D). */
const MOST_SAMPLED = 3 * 2 ** 22;
/** Small enough to stay in the processor's cache between being copied and being looked at. */
const SCAN_BLOCK = 2 ** 14;
const GLANCE = 256;

export interface Held {
  source: Source;
  /** The input index of each of the source's points, rising, unless it has them all. */
  rows?: Uint32Array;
  /** Of the whole input, where a pass has counted them. */
  invalid?: number;
  /** The share of the usable points that the source has. Below 1, the rest are labelled in a second pass. */
  share: number;
  /** How much of the whole fit is done. */
  progress: number;
}

async function sample(attempt: Attempt): Promise<Held> {
  const { dim, count } = attempt.input;
  const capacity = Math.min(count, 2 * Math.floor(MOST_SAMPLED / dim / 2));
  const sampler = new Sampler(dim, capacity, attempt.random);
  const progress = 0.35;
  let invalid = 0;
  for await (const block of readBlocks(attempt, {
    stage: 'read',
    from: 0,
    to: progress,
    withNormals: true,
    size: 4 * SCAN_BLOCK,
  })) {
    sampler.add(block);
    invalid += block.invalid;
  }
  const { rows, usable } = sampler;
  return {
    source: new HostSource(attempt.kernels, [sampler.chunk]),
    rows,
    invalid,
    share: usable ? rows.length / usable : 1,
    progress,
  };
}

async function usableRows(
  attempt: Attempt,
  progress: number,
): Promise<{ rows: Uint32Array; invalid: number }> {
  const { dim, count } = attempt.input;
  // Pages that are never written cost no memory.
  const rows = allocate(Uint32Array, count, 'the selected points');
  let [kept, invalid] = [0, 0];
  for await (const block of readBlocks(attempt, {
    stage: 'read',
    from: 0,
    to: progress,
    size: SCAN_BLOCK,
  })) {
    const { positions, first } = block;
    for (let i = 0; i < block.count; i++)
      if (!Number.isNaN(positions[i * dim])) rows[kept++] = first + i;
    invalid += block.invalid;
  }
  return { rows: rows.subarray(0, kept), invalid };
}

/** Roughly, from a glance. */
async function usableShare(source: Source, { random }: Attempt): Promise<number> {
  const { positions } = await source.probe(stratifiedIndices(source.count, GLANCE, random));
  return 1 - positions.filter(Number.isNaN).length / positions.length;
}

/** Where few of a buffer's points are usable, a method's samples would be nearly all NaN, so those few come to the host. */
async function holdBuffer(attempt: Attempt, points: BufferPoints): Promise<Held> {
  const source = new BufferSource(attempt.gpu as GpuKernels, points, attempt.selection);
  const few =
    (await usableShare(source, attempt)) < 0.25 &&
    (await source.extract(Math.floor(MOST_SAMPLED / points.dim)));
  if (!few) return { source, share: 1, progress: 0 };
  return {
    source: new HostSource(attempt.kernels, [few.chunk]),
    rows: few.rows,
    invalid: few.invalid,
    share: 1,
    progress: 0,
  };
}

export async function holdPoints(attempt: Attempt): Promise<Held> {
  const { input, kernels, selection } = attempt;
  if (input.kind === 'buffer') return holdBuffer(attempt, input.points);
  if (input.kind === 'stream' || input.count * input.dim > MOST_HELD) return sample(attempt);
  const source = new HostSource(kernels, input.chunks);
  if (!selection.narrows && (await usableShare(source, attempt)) >= 0.5)
    return { source, share: 1, progress: 0 };
  const progress = 0.03;
  const { rows, invalid } = await usableRows(attempt, progress);
  return { source: new HostSource(kernels, input.chunks, rows), rows, invalid, share: 1, progress };
}
