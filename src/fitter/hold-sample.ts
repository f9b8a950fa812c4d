// An even sample of an input that is a stream, or too large to hold.
import { HostSource } from '../input/host.js';
import { Sampler } from '../input/sampler.js';
import { readBlocks, type Attempt } from './attempt.js';
import type { Held } from './held.js';

/** Up to `most` points, read in blocks of `size`. */
export async function holdSample(attempt: Attempt, most: number, size: number): Promise<Held> {
  const { dim, count } = attempt.input;
  const capacity = Math.min(count, most);
  const sampler = new Sampler(dim, capacity, attempt.random);
  const progress = attempt.options.method === 'paper' ? 0.35 : 0.1;
  let invalid = 0;
  for await (const block of readBlocks(attempt, {
    stage: 'read',
    from: 0,
    to: progress,
    withNormals: true,
    size,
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
