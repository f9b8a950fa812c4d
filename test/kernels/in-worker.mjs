// Fits on WebGPU in a worker thread, with the built package, and prints the outcome.
import { isMainThread, SHARE_ENV, Worker } from 'node:worker_threads';

if (isMainThread) {
  new Worker(new URL(import.meta.url), process.argv[2] === 'share' ? { env: SHARE_ENV } : {});
} else {
  const { fit } = await import('hyperplanes');
  const line = [0, 1, 2].map((x) => [x, x]);
  console.log(
    await fit(line, { method: 'paper', window: 0.1, phases: 'initial', backend: 'webgpu' }).then(
      ({ adapter }) => `ran on ${adapter}`,
      ({ code, message }) => `${code}: ${message}`,
    ),
  );
}
