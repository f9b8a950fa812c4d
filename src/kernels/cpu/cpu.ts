// The kernels in f64 on the host: the reference that the shaders are held to, and the path for machines with no adapter.
import type { Kernels } from '../kernels.js';
import { assignNearest } from './assign-nearest.js';
import { CpuCloud } from './cloud.js';
import { expect } from './expect.js';
import { probe } from './probe.js';
import { softMoments } from './soft-moments.js';
import { softWeights } from './soft-weights.js';
import { openTally } from './tally.js';
import { windowPeaks } from './window-peaks.js';

export function createCpuKernels(): Kernels {
  const usage = { readbacks: 0, kernelMs: 0 };

  function timed<Rest extends unknown[], Result>(
    kernel: (cloud: CpuCloud, ...rest: Rest) => Result,
  ) {
    return async (cloud: CpuCloud, ...rest: Rest): Promise<Result> => {
      const start = performance.now();
      const result = kernel(cloud, ...rest);
      usage.kernelMs += performance.now() - start;
      return result;
    };
  }

  return {
    backend: 'cpu',
    usage,
    load: async (count, dim, write) => new CpuCloud(count, dim, write),
    windowPeaks: timed(windowPeaks),
    softMoments: timed(softMoments),
    softWeights: timed(softWeights),
    assignNearest: timed(assignNearest),
    openTally: async (layout) => openTally(layout, usage),
    probe: timed(probe),
    expect: timed(expect),
  };
}
