// The kernels on a WebGPU device. Each is a function of a `Job`, in a file named after its shader.
import { uploadCloud } from './cloud.js';
import { expect } from './expect.js';
import type { Job } from './job.js';
import type * as OnDemand from './on-demand.js';
import { probe } from './probe.js';
import { Runtime } from './runtime.js';
import type { GpuKernels } from './types.js';

export type { GpuKernels } from './types.js';

type Kernel<Rest extends unknown[], Result> = (job: Job, ...rest: Rest) => Promise<Result>;

export function createGpuKernels(device: GPUDevice): GpuKernels {
  const runtime = new Runtime(device);

  function queued<Rest extends unknown[], Result>(kernel: Kernel<Rest, Result>): (...rest: Rest) => Promise<Result> {
    return (...rest) => runtime.run((job) => kernel(job, ...rest));
  }

  function later<Rest extends unknown[], Result>(pick: (all: typeof OnDemand) => Kernel<Rest, Result>): (...rest: Rest) => Promise<Result> {
    return queued(async (job, ...rest: Rest) => pick(await import('./on-demand.js'))(job, ...rest));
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
    loadBuffer: later((kernels) => kernels.loadBuffer),
    readBufferPoints: later((kernels) => kernels.readBufferPoints),
    writeLabels: later((kernels) => kernels.writeLabels),
    windowPeaks: later((kernels) => kernels.windowPeaks),
    softMoments: later((kernels) => kernels.softMoments),
    softWeights: later((kernels) => kernels.softWeights),
    assignNearest: later((kernels) => kernels.assignNearest),
    probe: queued(probe),
    expect: queued(expect),
    dispose: () => runtime.dispose(),
  };
}
