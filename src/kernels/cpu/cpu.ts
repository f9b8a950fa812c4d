// The kernels in f64 on the host: the reference that the shaders are held to, and the path for machines with no adapter.
import { boxAround, evenRuns, type Box } from '../bulk.js';
import type { Curve, SortedCloud } from '../curve.js';
import type { Cloud, Kernels } from '../kernels.js';
import type { Expectation, MixtureTable } from '../mixture.js';
import { assignNearest } from './assign-nearest.js';
import { CpuCloud, loadCloud } from './cloud.js';
import { bounds, expectPoints, labelPoints, locate, search, sortPoints } from './compiled.js';
import { softMoments } from './soft-moments.js';
import { softWeights } from './soft-weights.js';
import type { Copies } from './sort.js';
import { bulk } from './spread.js';
import { pick, type CpuTiledCloud } from './tiles.js';
import { openTally } from './tally.js';
import { windowPeaks } from './window-peaks.js';

/** Short calls are optimised sooner and better than one long loop. */
const RUN = 2048;

function extent(cloud: CpuCloud, axes: number[][], reach: number): Box {
  return boxAround(bounds(cloud, evenRuns(cloud.count, RUN), axes, reach), cloud.dim);
}

function sort(cloud: CpuCloud, curve: Curve): CpuCloud & SortedCloud & Copies {
  const { positions, ...rest } = sortPoints(cloud, curve);
  return Object.assign(new CpuCloud(positions, cloud.dim), rest, { valid: rest.order.length });
}

function expect(cloud: CpuTiledCloud, table: MixtureTable, profiled: number): Expectation {
  const { sums, profiles, pairOf } = expectPoints(cloud, table, profiled);
  cloud.pairOf = pairOf;
  return { sums, profiles };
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
    load: async (count, dim, write) => loadCloud(count, dim, write),
    windowPeaks: timed(windowPeaks),
    softMoments: timed(softMoments),
    softWeights: timed(softWeights),
    assignNearest: timed(assignNearest),
    bulk: timed(bulk),
    extent: timed(extent),
    sort: timed(sort),
    bounds: timed((cloud: CpuCloud, starts, axes) => bounds(cloud, starts, axes, Infinity)),
    pick: timed(pick),
    search: timed(search),
    openTally: async (layout) => openTally(layout, usage),
    expect: timed(expect),
    label: timed((sorted: CpuCloud & Copies, cloud, table, most) =>
      labelPoints(sorted, cloud as CpuTiledCloud, table, most),
    ),
    locate: timed(locate),
  };
}
