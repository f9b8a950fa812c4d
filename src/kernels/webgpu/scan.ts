import source from '../../../shaders/scan.wgsl';
import type { Job } from './job.js';
import { workgroupsFor } from './slices.js';

export const SCAN = { name: 'scan', source, parameters: {} };

/** Turns the first `count` words of a buffer into their exclusive prefix sums. */
export async function scan(job: Job, values: GPUBuffer, count: number): Promise<void> {
  const block = job.runtime.software ? 4096 : 8;
  const blocks = Math.ceil(count / block);
  const sums = job.storage(4 * blocks);
  const run = (spreading: number): Promise<void> =>
    job.dispatch(
      SCAN,
      { settings: Uint32Array.of(count, block, spreading), values, sums },
      workgroupsFor(blocks),
    );
  if (blocks > 1) {
    await run(0);
    await scan(job, sums, blocks);
  }
  await run(1);
  job.release(sums);
}
