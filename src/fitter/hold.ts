// Decides which of the input's points go to the kernels for the fit itself.
import { HostSource } from '../input/host.js';
import type { Source } from '../input/source.js';
import { MOST_SORTED } from '../kernels/curve.js';
import type { GpuKernels } from '../kernels/webgpu/types.js';
import { stratifiedIndices } from '../math/random.js';
import { allocate } from '../result/allocate.js';
import type { BufferPoints } from '../types.js';
import { readBlocks, type Attempt } from './attempt.js';
import type { Held } from './held.js';

/** The paper's method fits host inputs with more coordinates than this (16.8 million points in 3D) on a sample, as it does streams. */
const MOST_HELD = 3 * 2 ** 24;
/** The most points in a sample, which is also the most that the robust method takes at once. */
const mostSampled = (dim: number): number =>
  Math.min(MOST_SORTED, 2 * Math.floor((3 * MOST_SORTED) / dim / 2));
/** The points that stand for an array which is fitted by regions. */
const OVERVIEW = 2 ** 18;
/** Small enough to stay in the processor's cache between being copied and being looked at. */
const SCAN_BLOCK = 2 ** 14;
const GLANCE = 256;

const sample = async (attempt: Attempt): Promise<Held> =>
  (await import('./extras.js')).holdSample(attempt, mostSampled(attempt.input.dim), 4 * SCAN_BLOCK);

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

const needsRegions = ({ input, options }: Attempt): boolean =>
  options.method !== 'paper' && input.count > mostSampled(input.dim);

/** Where few of a buffer's points are usable, a method's samples would be nearly all NaN, so those few come to the host. */
async function holdBuffer(attempt: Attempt, points: BufferPoints): Promise<Held> {
  const { BufferSource } = await import('./extras.js');
  const source = new BufferSource(attempt.gpu as GpuKernels, points, attempt.selection);
  const few =
    (await usableShare(source, attempt)) < 0.25 && (await source.extract(mostSampled(points.dim)));
  if (!few) return needsRegions(attempt) ? sample(attempt) : { source, share: 1, progress: 0 };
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
  const isLarge = needsRegions(attempt);
  if (input.kind === 'stream' || (!isLarge && input.count * input.dim > MOST_HELD))
    return sample(attempt);
  const source = new HostSource(kernels, input.chunks);
  if (!selection.narrows && (await usableShare(source, attempt)) >= 0.5) {
    if (!isLarge) return { source, share: 1, progress: 0 };
    const rows = stratifiedIndices(input.count, OVERVIEW, attempt.random);
    return {
      source: new HostSource(kernels, input.chunks, rows),
      rows,
      share: rows.length / input.count,
      progress: 0,
    };
  }
  if (isLarge) return sample(attempt);
  const progress = 0.03;
  const { rows, invalid } = await usableRows(attempt, progress);
  return { source: new HostSource(kernels, input.chunks, rows), rows, invalid, share: 1, progress };
}
