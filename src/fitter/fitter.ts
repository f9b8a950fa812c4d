import { HyperplanesError } from '../errors.js';
import { untilAborted } from '../input/abort.js';
import { checkOptions, refuseOption } from '../input/check-options.js';
import { checkPoints, type Input } from '../points/check-points.js';
import type { FitOptions, FitResult, PointInput } from '../types.js';
import type { Engines } from './engines.js';
import { createAttempt } from './attempt.js';
import { runAttempt } from './run.js';
import { Watch } from './watch.js';

/** Whether the CPU kernels could succeed where this was thrown. A refusal by the host's allocator has a RangeError as its cause. */
function isDeviceFault(error: unknown): error is HyperplanesError {
  if (!(error instanceof HyperplanesError)) return false;
  if (error.code === 'out-of-memory') return !(error.cause instanceof RangeError);
  return error.code === 'device-lost' || error.code === 'gpu-error';
}

/** Runs fits one after another, which bounds the memory in use and keeps each fit's statistics its own. */
export class QueuedFitter {
  private queue: Promise<unknown> = Promise.resolve();
  private pending = 0;
  private disposed = false;

  constructor(private readonly engines: Engines) {}

  async fit(points: PointInput, options: FitOptions = {}): Promise<FitResult> {
    this.checkAlive();
    const input = checkPoints(points);
    checkOptions(options, input);
    const sharedOnly = input.kind === 'buffer' || !!options.labelBuffer;
    if (sharedOnly && !this.engines.shared) {
      refuseOption(
        `${options.labelBuffer ? 'labelBuffer' : 'A GPUBuffer of points'} needs the option device, the GPUDevice that owns the buffer`,
      );
    }
    // A caller may change the object for its next fit while this one waits.
    const settled = { ...options };
    const ahead = this.queue;
    const result = untilAborted(ahead, settled.signal).then(() =>
      this.run(input, settled, sharedOnly),
    );
    this.queue = Promise.allSettled([ahead, result]).then(() => undefined);
    this.pending++;
    try {
      return await result;
    } finally {
      if (--this.pending === 0 && this.disposed) this.engines.close();
    }
  }

  dispose(): void {
    this.disposed = true;
    if (!this.pending) this.engines.close();
  }

  /** Closes the device, unless a fit is using it. */
  rest(): void {
    if (!this.pending) this.engines.close();
  }

  private checkAlive(): void {
    if (this.disposed) throw new HyperplanesError('disposed', 'The fitter has been disposed');
  }

  private async run(input: Input, options: FitOptions, sharedOnly: boolean): Promise<FitResult> {
    const { engines } = this;
    const watch = new Watch(options, () => this.checkAlive());
    await watch.checkpoint('upload', 0);
    const count = options.subset?.length ?? input.count;
    let losses = 0;
    let refusal: string | undefined;
    for (;;) {
      // A second loss suggests that this very fit is what the adapter cannot bear.
      const engine = await (refusal || losses > 1
        ? engines.cpu()
        : engines.acquire(count, sharedOnly));
      const { usage } = engine.kernels;
      const before = { ...usage };
      const account = (): void => {
        watch.usage.readbacks += usage.readbacks - before.readbacks;
        watch.usage.kernelMs += usage.kernelMs - before.kernelMs;
      };
      try {
        const result = await runAttempt(createAttempt(input, options, engine, watch)).finally(
          account,
        );
        if (refusal)
          result.warnings.push(`WebGPU failed, and the fit was done again on the CPU. ${refusal}`);
        else if (losses)
          result.warnings.push(
            `The WebGPU device was lost, and the fit was done again on ${engine.gpu ? 'a new device' : 'the CPU'}`,
          );
        return { ...result, stats: watch.finish() };
      } catch (error) {
        if (!engine.gpu || !isDeviceFault(error)) throw error;
        if (error.code === 'device-lost') {
          engines.dropLost();
          losses++;
        } else {
          refusal = error.message;
        }
        if (engines.backend === 'webgpu' || sharedOnly) throw error;
        // The device's memory is often the host's too, and the CPU kernels will need it.
        if (error.code === 'out-of-memory') engines.close();
      }
    }
  }
}
