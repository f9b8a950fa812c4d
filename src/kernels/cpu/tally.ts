import { free } from '../../portable.js';
import type { Tally, TallyLayout } from '../tally.js';
import type { CpuCloud } from './cloud.js';
import { addToTally, openTallySums } from './tally.compiled.js';

/** Short calls are optimised sooner and better than one long loop. */
const BLOCK = 4096;

export function openTally(layout: TallyLayout, usage = { kernelMs: 0 }): Tally {
  const sums = openTallySums(layout);
  return {
    async add({ positions, dim, count }: CpuCloud, labels) {
      const start = performance.now();
      for (let first = 0; first < count; first += BLOCK) {
        const end = Math.min(count, first + BLOCK);
        addToTally(sums, positions.subarray(first * dim, end * dim), labels.subarray(first, end));
      }
      usage.kernelMs += performance.now() - start;
    },
    read: async () => sums.tallies,
    release: () => free(sums),
  };
}
