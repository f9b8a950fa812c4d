// Waiting for a device. Implementations differ in when they look for finished work.

/** How to wait for a device whose host would otherwise spin. */
export const waitStyles = new WeakMap<
  GPUDevice,
  <Result>(promise: Promise<Result>) => Promise<Result>
>();

/** The gap between nudges, as a share of the wait so far. A long wait then makes few submits. */
const PATIENCE = 1 / 16;

/** Firefox looks every 100 ms (its bug 1870699), and at each submit, even an empty one. */
function nudgeUntil<Result>(queue: GPUQueue, promise: Promise<Result>): Promise<Result> {
  const start = performance.now();
  const nudge = (): void => {
    queue.submit([]);
    timer = setTimeout(nudge, 1 + PATIENCE * (performance.now() - start));
  };
  let timer = setTimeout(nudge, 1);
  return promise.finally(() => clearTimeout(timer));
}

export const waitFor = <Result>(device: GPUDevice, promise: Promise<Result>): Promise<Result> =>
  waitStyles.get(device)?.(promise) ?? nudgeUntil(device.queue, promise);
