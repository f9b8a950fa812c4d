// `fit` and `createFitter`, given a platform's way to open a device.
import { disposable } from '../disposable.js';
import { checkFitterOptions } from '../input/check-options.js';
import { isList } from '../points/describe.js';
import type { DeviceOpener } from '../kernels/webgpu/adapter.js';
import type { Fit, FitOptions, Fitter, FitterOptions, PointInput } from '../types.js';
import { Engines } from './engines.js';
import { QueuedFitter } from './fitter.js';

/** How long the one-shot `fit` keeps its device for a next call. An open device keeps Node alive, so this is short. */
const LINGER_MS = 250;

export async function openFitter(
  open: DeviceOpener,
  options: FitterOptions = {},
): Promise<Fitter<true>> {
  checkFitterOptions(options);
  const engines = new Engines(options, open);
  await engines.acquire(0);
  const fitter = new QueuedFitter(engines);
  return disposable({
    fit: (points: PointInput, fitOptions?: FitOptions) => fitter.fit(points, fitOptions),
    dispose: () => fitter.dispose(),
  });
}

export function oneShotFit(open: DeviceOpener): Fit<FitOptions & FitterOptions> {
  const kept = new Map<string, { fitter: QueuedFitter; timer?: ReturnType<typeof setTimeout> }>();
  return async (points: PointInput, options: FitOptions & FitterOptions = {}) => {
    if (typeof options !== 'object' || !options || isList(options)) checkFitterOptions(options);
    const { backend = 'auto', device, ...fitOptions } = options;
    checkFitterOptions({ backend, device });
    if (device) {
      const fitter = await openFitter(open, { backend, device });
      return fitter.fit(points, fitOptions).finally(fitter.dispose);
    }
    const entry = kept.get(backend) ?? { fitter: new QueuedFitter(new Engines({ backend }, open)) };
    kept.set(backend, entry);
    try {
      return await entry.fitter.fit(points, fitOptions);
    } finally {
      clearTimeout(entry.timer);
      entry.timer = setTimeout(() => entry.fitter.rest(), LINGER_MS);
      // In Node the timer itself must not hold the process.
      entry.timer.unref?.();
    }
  };
}
