import { describe, expect, it } from 'vitest';
import { runJob } from '../../src/kernels/webgpu/job.js';
import { Runtime } from '../../src/kernels/webgpu/runtime.js';
import { createGpuKernels } from '../../src/kernels/webgpu/webgpu.js';
import { FAULTS } from './faulty-devices.js';
import { call, load, openRoute, randomScene, ROUTES, useRoute, wrapDevice } from './support.js';

const scene = randomScene({ seed: 1, dim: 3, count: 777, planes: 3 });
const assign = (kernels, { planes, ...points } = scene) =>
  call(kernels, points, 'assignNearest', planes, 0.1);

/** Tracks the buffers and textures made through it, and refuses those that `refuses` picks as a full device would. */
function watched(device, refuses = () => false) {
  const state = { live: new Set(), made: 0, refused: 0 };
  const members = FAULTS.allocation(device, (descriptor) => {
    const refused = refuses(descriptor);
    if (refused) state.refused++;
    return refused;
  });
  const tracked = (method) => (descriptor) => {
    const resource = members[method](descriptor);
    const destroy = resource.destroy.bind(resource);
    state.made++;
    state.live.add(resource);
    return Object.assign(resource, { destroy: () => state.live.delete(resource) && destroy() });
  };
  const gpu = createGpuKernels(
    wrapDevice(device, {
      ...members,
      createBuffer: tracked('createBuffer'),
      createTexture: tracked('createTexture'),
    }),
  );
  return { gpu, state };
}

describe.each(ROUTES)('on %s', (route) => {
  const context = useRoute(route);

  it('reuses its memory over 500 loads and passes, and frees it all', async () => {
    const { gpu, state } = watched(context.device);
    await assign(gpu);
    const { made } = state;
    for (let i = 0; i < 500; i++) await assign(gpu);
    expect(state.made).toBe(made);
    expect(gpu.usage.readbacks).toBe(501);
    gpu.dispose();
    expect(state.live.size).toBe(0);
    await expect(assign(gpu)).rejects.toMatchObject({ code: 'disposed' });
  });

  it('keeps only so much idle memory', async () => {
    const { gpu, state } = watched(context.device);
    (await gpu.load(17 * 2 ** 20, 3, () => {})).release();
    await gpu.load(0, 3, () => {});
    expect([state.made, state.live.size]).toEqual([17, 14]);
    gpu.dispose();
  });

  it('gives concurrent calls their own results', async () => {
    const scenes = [1, 2, 3, 4].map((seed) =>
      randomScene({ seed, dim: 3, count: 500 + seed, planes: seed }),
    );
    const together = await Promise.all(scenes.map((each) => assign(context.gpu, each)));
    for (const [k, each] of scenes.entries())
      expect(together[k]).toEqual(await assign(context.gpu, each));
  });

  it('reads a large buffer back in pieces', async () => {
    const runtime = new Runtime(context.device, true);
    const words = new Uint32Array(9_000_001).map((_, i) => i);
    const back = new Uint32Array(words.length);
    await runJob(runtime, async (job) => {
      const buffer = job.scratch(words.byteLength);
      job.write(buffer, 0, words);
      await job.fetch(buffer, back);
    });
    runtime.dispose();
    expect(back.findIndex((word, i) => word !== i)).toBe(-1);
    expect(runtime.usage.readbacks).toBe(3);
  });

  it('takes smaller chunks when memory is refused', async () => {
    const large = randomScene({ seed: 2, dim: 3, count: 100_003, planes: 3 });
    const { gpu, state } = watched(context.device, ({ size }) => size[1] > 64);
    const [actual, expected] = [await assign(gpu, large), await assign(context.gpu, large)];
    expect(state.refused).toBeGreaterThan(0);
    expect(actual.labels.every((label, i) => label === expected.labels[i])).toBe(true);
    expect(actual.cost).toBeCloseTo(expected.cost, 2);
    gpu.dispose();
  });

  it('says so when no size will do, and works again afterwards', async () => {
    let full = true;
    const { gpu, state } = watched(context.device, () => full);
    await expect(assign(gpu)).rejects.toMatchObject({ code: 'out-of-memory' });
    expect(state.live.size).toBe(0);
    full = false;
    expect(await assign(gpu)).toEqual(await assign(context.gpu));
    gpu.dispose();
  });

  it('rejects on a validation error, which the device owner never sees', async () => {
    const { device, gpu } = context;
    const buffer = device.createBuffer({ size: 120, usage: 0x80 });
    buffer.destroy();
    device.pushErrorScope('validation');
    await expect(
      gpu.readBufferPoints({ buffer, dim: 3, count: 10 }, Uint32Array.of(1)),
    ).rejects.toMatchObject({ code: 'gpu-error' });
    expect(await device.popErrorScope()).toBeNull();
    expect(gpu.lost).toBe(false);
  });

  it("leaves the device owner's errors to the owner", async () => {
    const { device, gpu } = context;
    const pending = assign(gpu);
    await null;
    device.pushErrorScope('validation');
    device.createBuffer({ size: 4, usage: 0 });
    expect((await pending).cost).toBeGreaterThan(0);
    expect(await device.popErrorScope()).not.toBeNull();
  });

  it("passes on a writer's error and stays usable", async () => {
    const error = new Error('stop');
    await expect(
      context.gpu.load(9, 3, () => {
        throw error;
      }),
    ).rejects.toBe(error);
    expect((await assign(context.gpu)).cost).toBeGreaterThan(0);
  });

  it.each([1, 3, 6])('rejects when the device is lost at command buffer %i', async (fatal) => {
    const { device, close } = await openRoute(route);
    let left = Infinity;
    const createCommandEncoder = () => (--left === 0 && close(), device.createCommandEncoder());
    const gpu = createGpuKernels(wrapDevice(device, { createCommandEncoder }));
    const cloud = await load(gpu, scene);
    left = fatal;
    await expect(gpu.assignNearest(cloud, scene.planes, 1)).rejects.toMatchObject({
      code: 'device-lost',
    });
    expect(gpu.lost).toBe(true);
    await expect(gpu.writeLabels(new Int32Array(4))).rejects.toMatchObject({ code: 'device-lost' });
    gpu.dispose();
  });

  it('times each shader where the device has timestamps', async () => {
    context.gpu.timings = {};
    await assign(context.gpu);
    const timing = { dispatches: 1, ms: expect.any(Number) };
    expect(context.gpu.timings).toEqual(
      route === 'swiftshader' ? { 'assign-nearest': timing, reduce: timing } : {},
    );
  });
});
