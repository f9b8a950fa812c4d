// What outlives a kernel call: the device's state, pipelines and idle memory.
import { HyperplanesError } from '../../errors.js';
import { describeDevice, prefersStorage } from './adapter.js';
import { Pool } from './pool.js';
import type { Program } from './program.js';
import type { GpuKernels, KernelTimings } from './types.js';
import { waitFor } from './wait.js';

/** One watcher a device, so that a long-lived shared device does not hold on to every runtime that used it. */
const losses = new WeakMap<GPUDevice, { message?: string }>();

function watchForLoss(device: GPUDevice): { message?: string } {
  const known = losses.get(device);
  if (known) return known;
  const loss: { message?: string } = {};
  losses.set(device, loss);
  void device.lost.then(({ message, reason }) => (loss.message = message || reason));
  return loss;
}

export class Runtime {
  readonly usage: GpuKernels['usage'] = { readbacks: 0, kernelMs: 0 };
  readonly pool: Pool;
  readonly programs = new Map<string, Program | Promise<Program>>();
  readonly loss: { message?: string };
  readonly software: boolean;
  /** Whether shaders read their textures as storage, and not through the sampling unit. */
  readonly readsStorage: boolean;
  timings?: KernelTimings;
  private queries?: GPUQuerySet;
  private sums = new Float32Array(0);
  private disposed = false;
  private queue: Promise<unknown> = Promise.resolve();

  /** A device that `isShared` has other users. */
  constructor(
    readonly device: GPUDevice,
    readonly isShared: boolean,
  ) {
    this.pool = new Pool(device);
    this.loss = watchForLoss(device);
    this.software = describeDevice(device).software;
    this.readsStorage = prefersStorage(device.adapterInfo, device.limits);
  }

  /** Runs `work` after all that was queued before. */
  enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }

  /** Runs `action` once the jobs asked for so far are done. */
  afterJobs(action: () => void): void {
    this.queue = this.queue.then(action);
  }

  /** Waits for the device, on its account. */
  async wait<Result>(promise: Promise<Result>): Promise<Result> {
    const start = performance.now();
    try {
      return await waitFor(this.device, promise);
    } finally {
      this.usage.kernelMs += performance.now() - start;
    }
  }

  /** Room on the host for a step's sums, in place of the last step's. New arrays would bring on collections. */
  sumsFor(length: number): Float32Array {
    if (this.sums.length < length) this.sums = new Float32Array(length + (length >> 2));
    return this.sums.subarray(0, length);
  }

  /** A pair of timestamps, while timings are asked for and the device has them. */
  timestamps(): GPUQuerySet | undefined {
    if (!this.timings || !this.device.features.has('timestamp-query')) return undefined;
    return (this.queries ??= this.device.createQuerySet({ type: 'timestamp', count: 2 }));
  }

  assertUsable(): void {
    if (this.disposed) throw new HyperplanesError('disposed', 'The fitter has been disposed');
    if (this.loss.message !== undefined)
      throw new HyperplanesError('device-lost', `The WebGPU device was lost: ${this.loss.message}`);
  }

  dispose(): void {
    this.disposed = true;
    this.pool.destroyAll();
    this.programs.clear();
    this.queries?.destroy();
  }
}
