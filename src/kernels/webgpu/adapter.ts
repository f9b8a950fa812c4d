// Getting a device from a `GPU` object, wherever that came from.

export interface OpenedDevice {
  device: GPUDevice;
  name: string;
  software: boolean;
  close(): void;
}

export interface DeviceRequest {
  hardwareOnly: boolean;
  /** Hears, in whole sentences, of an obstacle that the user can remove. */
  onObstacle?: (advice: string) => void;
}

/** Resolves to undefined where there is no such adapter. */
export type DeviceOpener = (want: DeviceRequest) => Promise<OpenedDevice | undefined>;

// Mesa's adapters do not own up through `isFallbackAdapter`.
const SOFTWARE = /swiftshader|llvmpipe|lavapipe|softpipe|basic.render|\bwarp\b/i;

function describeAdapter(info?: GPUAdapterInfo): { name: string; software: boolean } {
  const parts = [info?.vendor, info?.architecture, info?.device].filter(Boolean).join(' ');
  // Dawn gives the device's name as a slug, and the driver as the description. Others give a number, or only the vendor.
  const name =
    (info?.device && Number.isNaN(Number(info.device))
      ? info.device.replace(/-$/, '')
      : info?.description || parts) || 'unnamed adapter';
  return {
    name,
    software: Boolean(info?.isFallbackAdapter) || SOFTWARE.test(`${parts} ${info?.description}`),
  };
}

export function describeDevice(device: GPUDevice): { name: string; software: boolean } {
  return describeAdapter(device.adapterInfo);
}

/** The most textures that a shader binds. By default only four may be storage. */
const MOST_TEXTURES = 6;

export const isLlvmpipe = (name: string): boolean => /llvmpipe/i.test(name);

/**
 * llvmpipe reads a storage texture three times as fast as a sampled one. Asking for it as the `device`, as Dawn gives it, leaves
 * out wgpu, whose OpenGL backend cannot pass such a texture to a function.
 */
export function prefersStorage(
  info: GPUAdapterInfo | undefined,
  limits: GPUSupportedLimits,
): boolean {
  return isLlvmpipe(info?.device ?? '') && limits.maxStorageTexturesPerShaderStage >= MOST_TEXTURES;
}

/** Opens the best adapter that `gpu` has. It rejects where the adapter refuses a device. */
export async function openDevice(gpu: GPU, want: DeviceRequest): Promise<OpenedDevice | undefined> {
  // The kernels keep within compatibility mode, and asking for it admits OpenGL ES and Direct3D 11 adapters as well.
  const adapter = await gpu.requestAdapter({
    powerPreference: 'high-performance',
    featureLevel: 'compatibility',
  });
  if (!adapter) return undefined;
  const description = describeAdapter(adapter.info);
  if (want.hardwareOnly && description.software) return undefined;
  const device = await adapter.requestDevice({
    requiredFeatures: adapter.features.has('timestamp-query') ? ['timestamp-query'] : [],
    ...(prefersStorage(adapter.info, adapter.limits) && {
      requiredLimits: { maxStorageTexturesPerShaderStage: MOST_TEXTURES },
    }),
  });
  return { device, ...description, close: () => device.destroy() };
}

export const openBrowserDevice: DeviceOpener = async (want) => {
  const gpu = globalThis.navigator?.gpu as GPU | undefined;
  if (!gpu && globalThis.isSecureContext === false)
    want.onObstacle?.('Browsers offer WebGPU only on HTTPS and localhost.');
  return gpu && openDevice(gpu, want).catch(() => undefined);
};
