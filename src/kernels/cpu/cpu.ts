// The kernels in f64 on the host: the reference that the shaders are held to, and the path for machines with no adapter.
import type { Cloud, Kernels } from '../kernels.js';
import { assignNearest } from './assign-nearest.js';
import { loadCloud } from './cloud.js';
import { expect, label } from './expect.js';
import { locate } from './locate.js';
import { search } from './search.js';
import { softMoments } from './soft-moments.js';
import { softWeights } from './soft-weights.js';
import { sort } from './sort.js';
import { bounds, bulk, extent } from './spread.js';
import { pick } from './tiles.js';
import { openTally } from './tally.js';
import { windowPeaks } from './window-peaks.js';

export function createCpuKernels(): Kernels {
  const usage = { readbacks: 0, kernelMs: 0 };

  function timed<Held extends Cloud, Rest extends unknown[], Result>(
    kernel: (cloud: Held, ...rest: Rest) => Result,
  ) {
    return async (cloud: Cloud, ...rest: Rest): Promise<Result> => {
      const start = performance.now();
      const result = kernel(cloud as Held, ...rest);
      usage.kernelMs += performance.now() - start;
      return result;
    };
  }

  return {
    backend: 'cpu',
    usage,
    load: async (count, dim, write) => loadCloud(count, dim, write),
    windowPeaks: timed(windowPeaks),
    softMoments: timed(softMoments),
    softWeights: timed(softWeights),
    assignNearest: timed(assignNearest),
    bulk: timed(bulk),
    extent: timed(extent),
    sort: timed(sort),
    bounds: timed(bounds),
    pick: timed(pick),
    search: timed(search),
    openTally: async (layout) => openTally(layout, usage),
    expect: timed(expect),
    label: timed(label),
    locate: timed(locate),
  };
}
