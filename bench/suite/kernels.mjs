// Each kernel's throughput, beside a plain read of the cloud that it runs on.
import { loadPacked } from '../../src/kernels/packed.js';
import { COPY_DST, STORAGE } from '../../src/kernels/webgpu/flags.js';
import { Runtime } from '../../src/kernels/webgpu/runtime.js';
import { normalized } from '../../src/manifold/vector.js';
import { Random, stratifiedIndices } from '../../src/math/random.js';
import { generateScene } from '../../src/scenes/index.js';
import { deviceTimes, warm } from './measure.mjs';
import { plainRead } from './plain-read.mjs';

const PAPER = { planes: 8, normals: 64, weights: { kernel: 'inverse-square', unit: 1 } };

/** Fits the points, and keeps the heaviest call of `probe` and of each pass of `expect`. Their clouds stay loaded, in `clouds`. */
async function captureCalls({ gpu, fit }, points, clouds) {
  const { load, probe, expect } = gpu;
  const calls = new Map();
  function keep(kernel, cloud, size, unit, run, ...rest) {
    const kept = calls.get(kernel);
    if (!kept || cloud.count * size > kept.cloud.count * kept.size) {
      const copy = structuredClone(rest);
      calls.set(kernel, { kernel, cloud, size, unit, run: () => run(cloud, ...copy) });
    }
    return run(cloud, ...rest);
  }
  Object.assign(gpu, {
    async load(...rest) {
      const cloud = await load(...rest);
      clouds.push(cloud);
      return Object.assign(cloud, { release() {} });
    },
    probe: (cloud, batch) => keep('probe', cloud, batch.homes.length, 'candidates', probe, batch),
    expect: (cloud, planes, pass) =>
      keep(`expect (${pass})`, cloud, planes.length, 'planes', expect, planes, pass),
  });
  try {
    await fit(points);
  } finally {
    Object.assign(gpu, { load, probe, expect });
    for (const cloud of clouds) delete cloud.release;
  }
  return [...calls.values()];
}

function paperCalls(gpu, cloud) {
  const random = new Random(0);
  const direction = () => normalized([random.gaussian(), random.gaussian(), random.gaussian()]);
  const planes = Array.from({ length: PAPER.planes }, () => ({
    normal: direction(),
    origin: [0, 0, 0],
  }));
  const normals = Float64Array.from(Array.from({ length: PAPER.normals }, direction).flat());
  const search = { normals, window: 0.01, reach: 2, taken: [], maxPoints: Infinity };
  const onPlanes = (kernel, argument) => ({
    kernel,
    cloud,
    size: planes.length,
    unit: 'planes',
    run: () => gpu[kernel](cloud, planes, argument),
  });
  return [
    {
      kernel: 'windowPeaks',
      cloud,
      size: PAPER.normals,
      unit: 'normals',
      run: () => gpu.windowPeaks(cloud, search),
    },
    onPlanes('softMoments', PAPER.weights),
    onPlanes('softWeights', PAPER.weights),
    onPlanes('assignNearest', Infinity),
  ];
}

function inputCalls({ gpu, opened: { device } }, cloud, positions, buffer) {
  const { count, dim } = cloud;
  const indices = stratifiedIndices(count, count, new Random(0));
  const discard = (loaded) => loaded.release();
  return [
    // `load` resolves once its writes are queued.
    {
      kernel: 'load',
      cloud,
      run: () =>
        loadPacked(gpu, { positions, dim })
          .then(discard)
          .then(() => device.queue.onSubmittedWorkDone()),
    },
    {
      kernel: 'loadBuffer',
      cloud,
      run: () =>
        gpu.loadBuffer({ buffer, count, dim }, { centre: [0, 0, 0], unit: 1 }).then(discard),
    },
    {
      kernel: 'readBufferPoints',
      cloud,
      run: () => gpu.readBufferPoints({ buffer, count, dim }, indices),
    },
  ];
}

export async function kernels({ webgpu }, { points, runs }) {
  const {
    gpu,
    opened: { device },
  } = webgpu;
  const { positions } = generateScene('room', { count: points });
  const floats = Float32Array.from(positions);
  const buffer = device.createBuffer({ size: floats.byteLength, usage: STORAGE | COPY_DST });
  device.queue.writeBuffer(buffer, 0, floats);
  const reader = new Runtime(device);
  const [clouds, rows] = [[], []];

  async function measure(timer, work, times) {
    const { ms } = await warm(work, times);
    const shaders = Object.values((await deviceTimes(timer, device, work)) ?? {});
    return {
      ms,
      deviceMs: shaders.length ? shaders.reduce((sum, shader) => sum + shader.ms, 0) : undefined,
    };
  }

  try {
    const captured = await captureCalls(webgpu, { positions, dim: 3 }, clouds);
    const whole = clouds.find(({ count }) => count === points);
    for (const { run, cloud, ...call } of [
      ...captured,
      ...paperCalls(gpu, whole),
      ...inputCalls(webgpu, whole, floats, buffer),
    ]) {
      const read = await measure(
        reader,
        () => runJob(reader, (job) => plainRead(job, cloud)),
        3 * runs,
      );
      rows.push({ ...call, points: cloud.count, ...(await measure(gpu, run, runs)), read });
    }
  } finally {
    for (const cloud of clouds) cloud.release();
    reader.dispose();
    buffer.destroy();
  }
  return rows;
}
