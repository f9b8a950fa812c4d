import { describe, expect, it } from 'vitest';
import { COPY_DST, COPY_SRC, MAP_READ, STORAGE } from '../../src/kernels/webgpu/flags.js';
import { createGpuKernels } from '../../src/kernels/webgpu/webgpu.js';
import { call, expectMomentsClose, randomScene, ROUTES, useRoute, wrapDevice } from './support.js';

describe.each(ROUTES)('on %s', (route) => {
  const context = useRoute(route);

  function interleave({ positions, dim, count }, stride, offset) {
    const data = new Float32Array(offset + (count - 1) * stride + dim).fill(NaN);
    for (let i = 0; i < count; i++)
      data.set(positions.subarray(i * dim, (i + 1) * dim), offset + i * stride);
    const buffer = context.device.createBuffer({
      size: data.byteLength,
      usage: STORAGE | COPY_DST,
    });
    context.device.queue.writeBuffer(buffer, 0, data);
    return { buffer, dim, count, stride, offset };
  }

  /** The loaded cloud must behave as the host's `expected` points do. */
  async function expectCloud(cloud, gpu, { planes, dim }, expected) {
    const actual = await gpu.assignNearest(cloud, planes, Infinity);
    const twin = await call(gpu, { dim, positions: expected }, 'assignNearest', planes, Infinity);
    expect(actual.labels).toEqual(twin.labels);
    expectMomentsClose(actual.moments, twin.moments, 1e-5);
  }

  it.each([2, 3, 5])(
    'reads and loads interleaved %iD points through several bindings',
    async (dim) => {
      const limits = { maxStorageBufferBindingSize: 4096, minStorageBufferOffsetAlignment: 256 };
      const createBindGroup = (descriptor) => {
        for (const { resource } of descriptor.entries)
          expect(resource.size ?? 0).toBeLessThanOrEqual(4096);
        return context.device.createBindGroup(descriptor);
      };
      const gpu = createGpuKernels(wrapDevice(context.device, { limits, createBindGroup }));
      const scene = randomScene({ seed: dim, dim, count: 1501, planes: 3 });
      const pointAt = (i) => [...scene.positions.subarray(i * dim, (i + 1) * dim)];
      const points = interleave(scene, dim + 4, 7);
      const indices = [1500, 0, 700, 700, 13];
      expect([...(await gpu.readBufferPoints(points, Uint32Array.from(indices)))]).toEqual(
        indices.flatMap(pointAt),
      );

      const cloud = await gpu.loadBuffer(points, { centre: new Array(dim).fill(0.25), unit: 2 });
      expect(cloud.invalid).toBe(scene.positions.filter((value) => !Number.isFinite(value)).length);
      await expectCloud(
        cloud,
        gpu,
        scene,
        scene.positions.map((value) => (value - 0.25) / 2),
      );
      gpu.dispose();
      expect(await context.gpu.readBufferPoints(points, Uint32Array.of(13))).toEqual(
        Float32Array.from(pointAt(13)),
      );
    },
  );

  it('reads the far end of a buffer larger than a real binding', async () => {
    const { device, gpu } = context;
    const [count, stride] = [1_100_000, 32];
    const buffer = device.createBuffer({ size: 4 * stride * count, usage: STORAGE | COPY_DST });
    expect(buffer.size).toBeGreaterThan(device.limits.maxStorageBufferBindingSize);
    device.queue.writeBuffer(buffer, 4 * stride * (count - 1), Float32Array.of(1, 2, 3));
    const cloud = await gpu.loadBuffer(
      { buffer, dim: 3, count, stride },
      { centre: [0, 0, 0], unit: 4, subset: [5, count - 1] },
    );
    const { labels, moments } = await gpu.assignNearest(
      cloud,
      [{ normal: [0, 0, 1], origin: [0, 0, 0] }],
      1,
    );
    expect([labels[5], labels[count - 1]]).toEqual([0, 0]);
    expect(moments[0]).toMatchObject({ weight: 2, mean: [0.125, 0.25, 0.375] });
    buffer.destroy();
  });

  it('applies a matrix to UTM coordinates, a turned clip box, a subset and a limit', async () => {
    const scene = randomScene({ seed: 9, dim: 3, count: 2001, planes: 3 });
    const centre = [500_000.3, 5_000_000.7, 100];
    const matrix = [0, 2, 0, 0, -2, 0, 0, 0, 0, 0, 2, 0, centre[0] + 1, centre[1], centre[2], 1];
    const toBox = {
      rows: [
        [0, 1, 0],
        [1, 0, 0],
        [0, 0, 1],
      ],
      shift: [-centre[1], -centre[0], 0],
    };
    const clip = { min: [-1, -Infinity, 0], max: [1.5, 2, Infinity], toBox };
    const subset = Array.from({ length: 1000 }, (_, k) => 2 * k);
    const cloud = await context.gpu.loadBuffer(
      { ...interleave(scene, 3, 0), matrix },
      { centre, unit: 4, limit: 0.9, clip, subset },
    );
    const expected = new Float32Array(scene.positions.length).fill(NaN);
    for (const i of subset) {
      const [x, y, z] = scene.positions.subarray(3 * i, 3 * i + 3);
      const point = [1 - 2 * y, 2 * x, 2 * z];
      const size = point.reduce((sum, value) => sum + Math.abs(value / 4), 0);
      if (point[1] >= -1 && point[1] <= 1.5 && point[0] <= 2 && size < 0.9)
        expected.set(
          point.map((value) => value / 4),
          3 * i,
        );
    }
    await expectCloud(cloud, context.gpu, scene, expected);
  });

  it("writes labels to a new buffer or the caller's", async () => {
    const { device, gpu } = context;
    const labels = Int32Array.of(9, 3, -1, 0).subarray(1);
    const own = device.createBuffer({ size: 16, usage: COPY_DST | COPY_SRC });
    expect(await gpu.writeLabels(labels, own)).toBe(own);
    for (const buffer of [own, await gpu.writeLabels(labels)]) {
      const staging = device.createBuffer({ size: 12, usage: MAP_READ | COPY_DST });
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(buffer, 0, staging, 0, 12);
      device.queue.submit([encoder.finish()]);
      await staging.mapAsync(MAP_READ);
      expect([...new Int32Array(staging.getMappedRange())]).toEqual([3, -1, 0]);
    }
  });

  it('names what is wrong with a buffer', async () => {
    const { device, gpu } = context;
    const [storage, target] = [STORAGE, COPY_DST].map((usage) =>
      device.createBuffer({ size: 24, usage }),
    );
    const read = (buffer, count) =>
      gpu.readBufferPoints({ buffer, dim: 3, count }, Uint32Array.of(0));
    await expect(read(target, 2)).rejects.toThrow(/STORAGE/);
    await expect(read(storage, 3)).rejects.toThrow(/36 bytes/);
    await expect(gpu.writeLabels(new Int32Array(2), storage)).rejects.toThrow(/COPY_DST/);
    await expect(gpu.writeLabels(new Int32Array(7), target)).rejects.toThrow(/28 bytes/);
  });
});
