// Each shader against its f64 twin, on both software adapters.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createCpuKernels } from '../../src/kernels/cpu/cpu.js';
import { createGpuKernels } from '../../src/kernels/webgpu/webgpu.js';
import { addScaled, dot, quadraticForm } from '../../src/manifold/vector.js';
import { momentsOf } from '../../src/math/moments.js';
import {
  call,
  expectMomentsClose,
  largestGap,
  randomNormal,
  randomScene,
  ROUTES,
  useRoute,
  wrapDevice,
} from './support.js';

const cpu = createCpuKernels();
const KERNELS = ['inverse-square', 'inverse', 'exponential'];
/** What f32 may do to a distance of about 1. */
const ROUNDING = 2e-6;

async function checkAssignment(gpu, scene, cut) {
  const { planes, positions, dim } = scene;
  const [actual, expected] = await Promise.all(
    [gpu, cpu].map((kernels) => call(kernels, scene, 'assignNearest', planes, cut)),
  );
  const members = planes.map(() => []);
  let ties = 0;
  actual.labels.forEach((label, i) => {
    members[label]?.push(i);
    if (label === expected.labels[i]) return;
    const gap = (plane) =>
      plane
        ? Math.abs(
            dot(
              plane.normal,
              addScaled(positions.subarray(i * dim, (i + 1) * dim), plane.origin, -1),
            ),
          )
        : cut;
    expect(Math.abs(gap(planes[label]) - gap(planes[expected.labels[i]]))).toBeLessThan(ROUNDING);
    ties += Number(label < 0 || expected.labels[i] < 0);
  });
  expect(actual.labels.length).toBe(scene.count);
  expect(actual.moments.map(({ weight }) => weight)).toEqual(members.map(({ length }) => length));
  expectMomentsClose(
    actual.moments,
    members.map((indices) => momentsOf(positions, dim, indices)),
    1e-5,
  );
  expect(Math.abs(actual.cost - expected.cost)).toBeLessThan(
    ROUNDING * (1 + expected.cost) + (ties && ties * cut),
  );
}

async function checkSoftPhase(gpu, scene, kernel) {
  const { planes } = scene;
  const weights = { kernel, unit: 7 };
  const previous = planes.map(({ normal, origin }) => ({
    normal,
    origin: addScaled(origin, normal, 0.002),
  }));
  const both = (...rest) => Promise.all([gpu, cpu].map((kernels) => call(kernels, scene, ...rest)));
  const [actual, expected] = await both('softMoments', planes, weights, previous);
  expectMomentsClose(actual.moments, expected.moments, 1e-4);
  // Beside two planes at once, 1/D magnifies the rounding of D.
  expect(Math.abs(actual.change - expected.change)).toBeLessThan(5e-3);
  expect(largestGap(...(await both('softWeights', planes, weights)))).toBeLessThan(5e-3);
}

/** Everything lies on a binary grid, where f32 is exact, so the counts must be too. */
async function checkWindows(gpu, scene, { normals, window, maxPoints = Infinity, taken = 0 }) {
  const { dim, random } = scene;
  const snap = (steps) => (value) => Math.round(value * steps) / steps;
  const snapped = { dim, positions: scene.positions.map(snap(2048)) };
  const search = {
    normals: Float64Array.from(
      Array.from({ length: normals }, () => randomNormal(random, dim)).flat(),
      snap(64),
    ),
    taken: scene.planes.slice(0, taken).map(({ normal, origin }) => ({
      normal: normal.map(snap(64)),
      origin: origin.map(snap(64)),
    })),
    window,
    reach: 1,
    maxPoints,
  };
  expect(await call(gpu, snapped, 'windowPeaks', search)).toEqual(
    await call(cpu, snapped, 'windowPeaks', search),
  );
}

describe.each(ROUTES)('on %s', (route) => {
  const context = useRoute(route);

  // SwiftShader takes seconds to compile each dimension's shaders.
  const isQuick = route === 'llvmpipe';

  describe.each(isQuick ? [2, 3, 4, 5, 16] : [3, 5])('in %iD', (dim) => {
    const scenes = fc
      .record({
        seed: fc.nat(),
        count: fc.integer({ min: 1, max: 2500 }),
        planes: fc.integer({ min: 1, max: 7 }),
      })
      .map((shape) => randomScene({ ...shape, dim }));
    const holds = (more, check) =>
      fc.assert(fc.asyncProperty(scenes, more, check), {
        seed: dim,
        numRuns: 8,
        endOnFailure: true,
      });

    it('assigns as its twin does', () =>
      holds(fc.constantFrom(0.03, 0.2, Infinity), (scene, cut) =>
        checkAssignment(context.gpu, scene, cut),
      ));

    it('weighs as its twin does', () =>
      holds(fc.constantFrom(...(dim === 3 ? KERNELS : [KERNELS[dim % 3]])), (scene, kernel) =>
        checkSoftPhase(context.gpu, scene, kernel),
      ));

    it('finds the windows that its twin does', () => {
      const searches = fc.record({
        normals: fc.integer({ min: 0, max: 70 }),
        window: fc.constantFrom(8, 2 ** -2, 2 ** -5, 2 ** -9),
        maxPoints: fc.constantFrom(Infinity, 0, 12),
        taken: fc.nat(3),
      });
      return holds(searches, (scene, search) => checkWindows(context.gpu, scene, search));
    });
  });

  it.each(isQuick ? [6, 7, 8, 9, 10, 11, 12, 13, 14, 15] : [2, 16])('assigns in %iD', (dim) =>
    checkAssignment(context.gpu, randomScene({ seed: dim, dim, count: 333, planes: 3 }), 0.2),
  );

  it('searches more normals than one dispatch takes', () =>
    checkWindows(context.gpu, randomScene({ seed: 1, dim: 3, count: 301, planes: 2 }), {
      normals: 2100,
      window: 2 ** -3,
      taken: 1,
    }));

  it('searches more bins than workgroup memory holds, or one workgroup can scan', async () => {
    const scene = randomScene({ seed: 2, dim: 3, count: 5001, planes: 2 });
    await checkWindows(context.gpu, scene, { normals: 35, window: 2 ** -10 });
    await checkWindows(context.gpu, scene, { normals: 2, window: 2 ** -20 });
  });

  it('takes more planes than a uniform holds, and more loop iterations than llvmpipe allows a thread', async () => {
    // There are 64 points a thread here, at over 1,100 iterations each.
    const scene = randomScene({ seed: 3, dim: 3, count: 8191, planes: 1100 });
    await checkAssignment(context.gpu, scene, Infinity);
    await checkWindows(context.gpu, scene, { normals: 3, window: 2 ** -11, taken: 1100 });
    await checkSoftPhase(
      context.gpu,
      { ...scene, planes: scene.planes.slice(0, 300) },
      'exponential',
    );
  });

  it('takes a cloud of several chunks', async () => {
    const scene = randomScene({ seed: 4, dim: 3, count: 2 ** 20 + 70_001, planes: 3 });
    await checkAssignment(context.gpu, scene, 0.2);
    await checkWindows(context.gpu, scene, { normals: 2, window: 2 ** -4, taken: 1 });
    await checkSoftPhase(
      context.gpu,
      { ...scene, planes: scene.planes.slice(0, 2) },
      'exponential',
    );
  });

  it('holds the sums of up to 32 planes in registers', () =>
    checkAssignment(
      context.gpu,
      randomScene({ seed: 9, dim: 3, count: 2 ** 18 + 1, planes: 19 }),
      0.2,
    ));

  it('takes a cloud larger than a binding', async () => {
    const [dim, count] = [16, 2 ** 21 + 12_345];
    expect(4 * dim * count).toBeGreaterThan(context.device.limits.maxStorageBufferBindingSize);
    const cloud = await context.gpu.load(count, dim, (out, first) =>
      out.fill(first < 2 ** 21 ? 0 : 0.5),
    );
    const normals = Float64Array.from({ length: dim }, (_, k) => Number(k === dim - 1));
    const found = await context.gpu.windowPeaks(cloud, {
      normals,
      window: 0.25,
      reach: 1,
      taken: [],
      maxPoints: 2 ** 20,
    });
    cloud.release();
    expect(found).toEqual({ voters: count, peaks: [{ count: 12_345, offset: 0.5 }] });
  });

  it('holds with the thread counts that hardware gets', async () => {
    const gpu = createGpuKernels(
      wrapDevice(context.device, { adapterInfo: { description: 'a card' } }),
    );
    await checkAssignment(gpu, randomScene({ seed: 5, dim: 3, count: 300_007, planes: 5 }), 0.2);
    gpu.dispose();
  });

  it('takes no planes, and no points', async () => {
    const scene = randomScene({ seed: 6, dim: 3, count: 70, planes: 2 });
    await checkAssignment(context.gpu, { ...scene, planes: [] }, Infinity);
    await checkAssignment(
      context.gpu,
      { ...scene, count: 0, positions: new Float32Array(0) },
      Infinity,
    );
  });

  it('measures a variance of 1e-12 beside one of 1', async () => {
    const { random, planes, positions } = randomScene({
      seed: 7,
      dim: 3,
      count: 50_000,
      planes: 1,
    });
    const [{ normal, origin }] = planes;
    for (let at = 0; at < positions.length; at += 3) {
      const point = origin.map(() => random.between(-1, 1));
      positions.set(
        addScaled(
          point,
          normal,
          dot(normal, origin) - dot(normal, point) + 1e-6 * random.gaussian(),
        ),
        at,
      );
    }
    const { moments } = await call(context.gpu, { positions, dim: 3 }, 'assignNearest', planes, 1);
    expect(quadraticForm(moments[0].covariance, normal) / 1e-12).toBeCloseTo(1, 1);
  });

  it('gives the same bits every time', async () => {
    const scene = randomScene({ seed: 8, dim: 3, count: 30_011, planes: 4 });
    const once = () =>
      call(context.gpu, scene, 'softMoments', scene.planes, { kernel: 'inverse-square', unit: 1 });
    const first = await once();
    expect(first.change).toBe(1);
    expect(await once()).toEqual(first);
  });
});
