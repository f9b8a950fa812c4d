// The kernels on a WebGPU device. Each is a function of a `Job`, in a file named after its shader.
import { uploadCloud } from './cloud.js';
import { expect, label } from './expect.js';
import { runJob, type Job } from './job.js';
import { locate } from './locate.js';
import { prepare } from './prepare.js';
import { Runtime } from './runtime.js';
import { search } from './search.js';
import { sort } from './sort.js';
import { bounds, bulk, extent } from './spread.js';
import { openTally } from './tally.js';
import { pick } from './tiles.js';
import type { GpuKernels } from './types.js';

export type { GpuKernels } from './types.js';

type Kernel<Rest extends unknown[], Result> = (job: Job, ...rest: Rest) => Promise<Result>;

// A default fit needs none of these, so a page downloads them on first use.
const paper = (): Promise<typeof import('./paper.js')> => import('./paper.js');
const bufferPoints = (): Promise<typeof import('./buffer-points.js')> =>
  import('./buffer-points.js');

export function createGpuKernels(device: GPUDevice, isShared = true): GpuKernels {
  const runtime = new Runtime(device, isShared);

  function queued<Rest extends unknown[], Result>(
    kernel: Kernel<Rest, Result>,
  ): (...rest: Rest) => Promise<Result> {
    return (...rest) => runJob(runtime, (job) => kernel(job, ...rest));
  }

  function deferred<Rest extends unknown[], Result>(
    load: () => Promise<Kernel<Rest, Result>>,
  ): (...rest: Rest) => Promise<Result> {
    return queued(async (job, ...rest: Rest) => (await load())(job, ...rest));
  }

  return {
    backend: 'webgpu',
    usage: runtime.usage,
    get lost() {
      return runtime.loss.message !== undefined;
    },
    get timings() {
      return runtime.timings;
    },
    set timings(timings) {
      runtime.timings = timings;
    },
    load: queued(uploadCloud),
    loadBuffer: deferred(async () => (await bufferPoints()).loadBuffer),
    readBufferPoints: deferred(async () => (await bufferPoints()).readBufferPoints),
    writeLabels: deferred(async () => (await import('./labels.js')).writeLabels),
    windowPeaks: deferred(async () => (await paper()).windowPeaks),
    softMoments: deferred(async () => (await paper()).softMoments),
    softWeights: deferred(async () => (await paper()).softWeights),
    assignNearest: deferred(async () => (await paper()).assignNearest),
    prepare: queued(prepare),
    bulk: queued(bulk),
    extent: queued(extent),
    sort: queued(sort),
    bounds: queued(bounds),
    pick: queued(pick),
    search: queued(search),
    expect: queued(expect),
    label: queued(label),
    locate: queued(locate),
    openTally: queued(openTally),
    dispose: () => runtime.dispose(),
  };
}
