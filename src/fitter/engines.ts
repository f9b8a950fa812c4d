// Which kernels a fit runs on, and the life of the device behind them. A page downloads only the kernels that it runs.
import { HyperplanesError } from '../errors.js';
import type { Kernels } from '../kernels/kernels.js';
import {
  describeDevice,
  isLlvmpipe,
  type DeviceOpener,
  type OpenedDevice,
} from '../kernels/webgpu/adapter.js';
import type { GpuKernels } from '../kernels/webgpu/types.js';
import type { FitterOptions } from '../types.js';

/** `'auto'` takes a hardware adapter from this many points up. Below it, compiling and readbacks outweigh the work. */
export const HARDWARE_ADAPTER_FROM = 50_000;
/** With no hardware adapter, `'auto'` takes llvmpipe from this many points up, and the CPU kernels below. */
export const SOFTWARE_ADAPTER_FROM = 500_000;
/** Once it is open and its shaders are compiled, it wins sooner. */
const OPEN_ADAPTER_FROM = 300_000;

export interface Engine {
  kernels: Kernels;
  /** The same kernels, where they run on a device. */
  gpu?: GpuKernels;
  adapter?: string;
}

export class Engines {
  readonly backend: NonNullable<FitterOptions['backend']>;
  readonly shared?: GPUDevice;
  private host?: Engine;
  private current?: OpenedDevice & { gpu: GpuKernels };
  private sharedLost = false;
  /** What a search has failed to find, so that `'auto'` does not look again. */
  private missing?: 'hardware' | 'any';

  constructor(
    { backend = 'auto', device }: FitterOptions,
    private readonly open: DeviceOpener,
  ) {
    this.backend = backend;
    this.shared = device;
  }

  /** The engine for `count` points. With `sharedOnly`, the points or labels are on the caller's device and no other will do. */
  async acquire(count: number, sharedOnly = false): Promise<Engine> {
    if (this.backend === 'cpu') return this.cpu();
    if (this.current?.gpu.lost) this.dropLost();
    const strict = this.backend === 'webgpu';
    if (this.shared && !this.sharedLost)
      return this.use(
        this.current ?? { device: this.shared, ...describeDevice(this.shared), close() {} },
      );
    if (this.shared && (strict || sharedOnly))
      throw new HyperplanesError(
        'device-lost',
        'The device given to the fitter is lost: make a new fitter',
      );
    if (!strict && count < HARDWARE_ADAPTER_FROM) return this.cpu();
    const hardwareOnly = !strict && count < SOFTWARE_ADAPTER_FROM;
    if (this.current)
      return !strict && count < OPEN_ADAPTER_FROM && this.current.software
        ? this.cpu()
        : this.use(this.current);
    if (this.missing === 'any' || (this.missing && hardwareOnly)) return this.cpu();
    let obstacle: string | undefined;
    const opened = await this.open({ hardwareOnly, onObstacle: (advice) => (obstacle ??= advice) });
    // No other software adapter is known to beat the CPU kernels, and SwiftShader loses at every size.
    if (opened && !strict && opened.software && !isLlvmpipe(opened.name)) {
      opened.close();
    } else if (opened) {
      if (opened.software && !strict) this.missing = 'hardware';
      return this.use(opened);
    }
    if (strict)
      throw new HyperplanesError(
        'no-adapter',
        `No WebGPU adapter was found. ${obstacle ? `${obstacle} Otherwise use` : 'Use'} backend 'auto' or 'cpu', or see 'hyperplanes doctor'`,
      );
    this.missing = hardwareOnly ? 'hardware' : 'any';
    return this.cpu();
  }

  async cpu(): Promise<Engine> {
    return (this.host ??= { kernels: (await import('../kernels/cpu/cpu.js')).createCpuKernels() });
  }

  /** Forgets a device that was lost. */
  dropLost(): void {
    this.sharedLost = true;
    this.close();
  }

  /** Frees the kernels, and the device unless it is the caller's. The next `acquire` opens another. */
  close(): void {
    this.current?.gpu.dispose();
    this.current?.close();
    this.current = undefined;
  }

  private async use(opened: OpenedDevice): Promise<Engine> {
    try {
      this.current ??= {
        ...opened,
        gpu: (await import('../kernels/webgpu/webgpu.js')).createGpuKernels(
          opened.device,
          opened.device === this.shared,
        ),
      };
    } catch (error) {
      opened.close();
      throw error;
    }
    return { kernels: this.current.gpu, gpu: this.current.gpu, adapter: opened.name };
  }
}
