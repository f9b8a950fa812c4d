// Runs in Firefox: fits that between them need every shader, on its adapter and on the CPU.
import { createFitter } from '../../dist/browser/wasm.js';
import { createWorkerFitter } from '../../dist/browser/worker.js';
import { generatePaperData } from '../../dist/browser/paper.js';
import { house } from '../../examples/house.js';

export default async function run() {
  const adapter = await navigator.gpu?.requestAdapter();
  if (!adapter) throw new Error('Firefox has no adapter. It needs a Vulkan driver.');
  const device = await adapter.requestDevice();
  const shaders = new Set();
  const create = device.createShaderModule.bind(device);
  Object.defineProperties(device, {
    // So it gets the shaders that a real GPU does.
    adapterInfo: { value: { vendor: 'a card' } },
    createShaderModule: { value: (shader) => shaders.add(shader.label) && create(shader) },
  });

  const small = house(20);
  const { STORAGE, COPY_DST } = GPUBufferUsage;
  const buffer = device.createBuffer({
    size: small.positions.byteLength,
    usage: STORAGE | COPY_DST,
  });
  device.queue.writeBuffer(buffer, 0, small.positions);
  const inBuffer = { buffer, count: small.positions.length / 3, dim: 3 };

  const [cpu, gpu, worker] = await Promise.all([
    createFitter({ backend: 'cpu' }),
    createFitter({ backend: 'webgpu', device }),
    createWorkerFitter({ backend: 'webgpu' }),
  ]);
  const fits = {};
  for (const [name, points, { fitter = gpu, given = points, ...options } = {}] of [
    ['a million points', house(2500)],
    ['a buffer', small, { given: inBuffer }],
    ['a worker', small, { fitter: worker }],
    ['eight dimensions', generatePaperData({ dim: 8, planes: 2, count: 2000, delta: 0.02 })],
    ["the paper's method", small, { method: 'paper', window: 0.1, softWeights: true }],
  ]) {
    const results = [await fitter.fit(given, options), await cpu.fit(points, options)];
    fits[name] = results.map(({ hyperplanes }) => hyperplanes.map(({ count }) => count));
  }
  return { fits, shaders: [...shaders] };
}
