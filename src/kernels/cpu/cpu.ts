// The kernels in f64 on the host: the reference that the shaders are held to, and the path for machines with no adapter.
import { boxAround, evenRuns, type Box } from '../bulk.js';
import type { Cloud, Kernels } from '../kernels.js';
import { assignNearest } from './assign-nearest.js';
import { loadCloud, type CpuCloud } from './cloud.js';
import { bounds, expectPoints, heldBounds, labelPoints, locate, search } from './compiled.js';
import { softMoments } from './soft-moments.js';
import { softWeights } from './soft-weights.js';
import { pick, sort, type CpuSortedCloud, type CpuTiledCloud } from './sorted-cloud.js';
import { bulk } from './spread.js';
import { openTally } from './tally.js';
import { windowPeaks } from './window-peaks.js';

/** As JavaScript, short calls are optimised sooner and better than one long loop. */
const RUN = 2048;

function extent(cloud: CpuCloud, axes: number[][], reach: number): Box {
  return boxAround(bounds(cloud, evenRuns(cloud.count, RUN), axes, reach), cloud.dim);
}

export function createCpuKernels(): Kernels {
  const usage = { readbacks: 0, kernelMs: 0 };

  function timed<Held, Rest extends unknown[], Result>(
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
    load: async (...given) => loadCloud(...given),
    windowPeaks: timed(windowPeaks),
    softMoments: timed(softMoments),
    softWeights: timed(softWeights),
    assignNearest: timed(assignNearest),
    bulk: timed(bulk),
    extent: timed(extent),
    sort: timed(sort),
    bounds: timed(({ points }: CpuSortedCloud, starts, axes) => heldBounds(points, starts, axes)),
    pick: timed(pick),
    search: timed(({ points }: CpuSortedCloud, batch) => search(points, batch)),
    openTally: async (layout) => openTally(layout, usage),
    expect: timed(({ points }: CpuTiledCloud, table, profiled) =>
      expectPoints(points, table, profiled),
    ),
    label: timed(({ sorted }: CpuSortedCloud, _, table, most) => labelPoints(sorted, table, most)),
    locate: timed(locate),
  };
}
