// The floor under every kernel's time: one pass over a cloud, and one round trip.
import { slices, threadsFor } from '../../src/kernels/webgpu/slices.js';
import source from './plain-read.wgsl';

export async function plainRead(job, { dim, chunks }) {
  const shader = { name: 'plain-read', source, parameters: { dim } };
  const largest = chunks[0].count;
  const threads = job.runtime.software
    ? threadsFor(largest, 64, 2 ** 11)
    : threadsFor(largest, 8, 2 ** 16);
  const sums = job.storage(16 * threads);
  for (const { texture, count } of chunks) {
    for (const { uniform, workgroups } of slices(count, { iterations: dim + 2, threads })) {
      await job.dispatch(shader, { points: texture, slice: uniform, sums }, workgroups);
    }
  }
  await job.fetch(sums, new Float32Array(4));
}
