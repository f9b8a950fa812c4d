// The robust method's shaders against their f64 twins: a real fit runs on the CPU, and each call is repeated on the adapter.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createCpuKernels } from '../../src/kernels/cpu/cpu.js';
import { curveThrough, MOST_TIED, lastStep, movesOf, skewed } from '../../src/kernels/curve.js';
import { Sum, sumWords } from '../../src/kernels/mixture.js';
import { Found, foundWords } from '../../src/kernels/search.js';
import { createGpuKernels } from '../../src/kernels/webgpu/webgpu.js';
import { evenRuns } from '../../src/kernels/bulk.js';
import { identityAxes } from '../../src/math/pose.js';
import { Random } from '../../src/math/random.js';
import { fitOverview } from '../../src/methods/robust/overview.js';
import { fitRobust } from '../../src/methods/robust/robust.js';
import { boxFaces } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { largestGap, load, randomScene, ROUTES, useRoute, wrapDevice } from './support.js';

const share = (length, holds) =>
  Array.from({ length }, (_, k) => holds(k)).filter(Boolean).length / (length || 1);

function expectSumsClose(actual, expected, dim) {
  const words = sumWords(dim);
  const isClose = (k) =>
    Math.abs(actual[k] - expected[k]) <=
    1e-4 + 2e-3 * Math.abs(expected[k]) + (k % words === Sum.Gain ? 0.05 : 0);
  expect(actual.length).toBe(expected.length);
  // A point on the very edge of a slab may fall either way.
  if (expected.length > 0) expect(share(expected.length, isClose)).toBeGreaterThan(0.97);
}

/** Kernels that answer as the CPU does, and hold the adapter to that. `calls` counts what was compared. */
function twinned(gpu, calls) {
  const cpu = createCpuKernels();
  const twins = new Map();
  const both =
    (name, check) =>
    async (...rest) => {
      const expected = await cpu[name](...rest);
      const actual = await gpu[name](...rest.map((each) => twins.get(each) ?? each));
      calls[name] = (calls[name] ?? 0) + 1;
      check(actual, expected, ...rest);
      return expected;
    };
  const paired = (actual, expected) => {
    expect(actual.count).toBe(expected.count);
    twins.set(expected, actual);
    expected.release = () => actual.release();
  };
  return {
    load: both('load', paired),
    bulk: both('bulk', (actual, expected) => {
      expect(actual.weight).toBe(expected.weight);
      for (const name of ['mean', 'covariance', 'skew'])
        expect(largestGap(actual[name], expected[name])).toBeLessThan(1e-5);
    }),
    extent: both('extent', (actual, expected) => {
      for (const end of ['low', 'high'])
        expect(largestGap(actual[end], expected[end])).toBeLessThan(1e-5);
    }),
    sort: both('sort', (actual, expected) => {
      expect(actual.valid).toBe(expected.valid);
      expect(share(expected.count, (i) => actual.keys[i] === expected.keys[i])).toBeGreaterThan(
        0.98,
      );
      paired(actual, expected);
    }),
    bounds: both('bounds', (actual, expected) =>
      expect(largestGap(actual, expected)).toBeLessThan(1e-5),
    ),
    pick: both('pick', paired),
    search: both('search', (actual, expected, { dim }, { homes }) => {
      const at = (climber, word) => climber * foundWords(dim) + word;
      const good = [...homes.keys()].filter((climber) => expected[at(climber, Found.Score)] > 10);
      const agrees = (k) =>
        [Found.Score, Found.Inliers, Found.Variance].every(
          (word) => Math.abs(actual[at(good[k], word)] / expected[at(good[k], word)] - 1) < 0.02,
        );
      // A near tie between two draws may fall either way.
      if (good.length >= 10) expect(share(good.length, agrees)).toBeGreaterThan(0.75);
    }),
    expect: both('expect', (actual, expected, { dim }) => {
      expectSumsClose(actual.sums, expected.sums, dim);
      expect(largestGap(actual.profiles, expected.profiles)).toBeLessThanOrEqual(2);
    }),
    locate: both('locate', (actual, expected) => {
      expect(share(expected.length, (i) => actual[i] === expected[i])).toBeGreaterThan(0.998);
      expect(share(expected.length, (i) => expected[i] >= 0)).toBeGreaterThan(0.9);
    }),
    label: both('label', (actual, expected, { dim }) => {
      expectSumsClose(actual.sums, expected.sums, dim);
      expect(
        share(expected.labels.length, (i) => actual.labels[i] === expected.labels[i]),
      ).toBeGreaterThan(0.998);
    }),
  };
}

async function fitTwinned(gpu, dim) {
  const scene = randomScene({ seed: dim, dim, count: 1500, planes: 2 });
  scene.positions.copyWithin(0, 100 * dim, 150 * dim);
  const calls = {};
  const kernels = twinned(gpu, calls);
  const cloud = await load(kernels, scene);
  const pointAt = (i) => scene.positions.subarray(i * dim, (i + 1) * dim);
  const take = async (indices) => {
    const into = new Float64Array(indices.length * dim);
    indices.forEach((i, k) =>
      into.set(
        pointAt(i).map((x) => (pointAt(i).every(Number.isFinite) ? x : NaN)),
        k * dim,
      ),
    );
    return { positions: into };
  };
  const { planes } = await fitRobust({
    kernels,
    cloud,
    take,
    unit: 1,
    options: {},
    random: new Random(1),
    checkpoint: async () => {},
  });
  cloud.release();
  expect(planes).toHaveLength(2);
  expect(Object.keys(calls)).toEqual([
    'load',
    'bulk',
    'extent',
    'sort',
    'bounds',
    'search',
    'pick',
    'expect',
    'label',
  ]);
}

/** Labels a cloud by the tiles of its own fit. */
async function locateTwinned(gpu) {
  const parts = boxFaces([-0.5, -0.5, -0.5], [0.5, 0.5, 0.5]);
  const scene = sampleLayout({ dim: 3, noise: 0.001, parts }, 66_000, 0);
  const positions = Float32Array.from(scene.positions).fill(NaN, 0, 3);
  const cpu = createCpuKernels();
  const { map } = await fitOverview({
    kernels: cpu,
    cloud: await load(cpu, { positions, dim: 3 }),
    take: async (indices) => ({
      positions: Float64Array.from(
        [...indices].flatMap((i) => [...positions.slice(3 * i, 3 * i + 3)]),
      ),
    }),
    unit: 1,
    options: {},
    random: new Random(1),
    checkpoint: async () => {},
  });
  const kernels = twinned(gpu, {});
  const cloud = await load(kernels, { positions, dim: 3 });
  expect((await kernels.locate(cloud, map))[0]).toBe(-1);
  cloud.release();
}

async function expectSorted(gpu, count) {
  const random = new Random(count);
  const positions = new Float32Array(3 * count).map((_, k) =>
    k % 997 === 0 ? NaN : random.between(-1, 1),
  );
  positions.copyWithin(0, 3 * Math.ceil(count / 2), 3 * Math.ceil(0.6 * count));
  const axes = identityAxes(3);
  const curve = curveThrough(skewed(axes), [-2, -2, -2], [2, 2, 2]);
  const [actual, expected] = await Promise.all(
    [gpu, createCpuKernels()].map(async (kernels) => {
      const cloud = await load(kernels, { positions, dim: 3 });
      const sorted = await kernels.sort(cloud, curve);
      [sorted, cloud].forEach((each) => each.release());
      return sorted;
    }),
  );
  expect([actual.valid, actual.count]).toEqual([expected.valid, expected.count]);
  expect(largestGap(actual.keys, actual.keys.toSorted())).toBe(0);
  const known = new Set(expected.keys);
  expect(actual.keys.filter((key) => !known.has(key)).length).toBeLessThanOrEqual(count / 500);
}

/** Both kernels sort `given` to `expected`, as the box of each sorted point shows. The curve's cells are wide, so that many points tie. */
async function expectOrder(gpu, given, expected) {
  const axes = identityAxes(3);
  const curve = curveThrough(axes, [0, 0, 0], [2 ** 20, 2 ** 20, 2 ** 20]);
  for (const kernels of [gpu, createCpuKernels()]) {
    const cloud = await load(kernels, { positions: Float32Array.from(given.flat()), dim: 3 });
    const sorted = await kernels.sort(cloud, curve);
    const boxes = await kernels.bounds(sorted, evenRuns(sorted.count, 1), axes);
    const falling = Uint32Array.of(...[...expected.keys()].reverse(), 0);
    const singles = await kernels.bounds(sorted, falling, axes);
    [sorted, cloud].forEach((each) => each.release());
    expect([...boxes]).toEqual(expected.flatMap((point) => [...point, ...point]));
    expect([...singles]).toEqual(expected.toReversed().flatMap((point) => [...point, ...point]));
  }
}

/** Clumps of points that share a key and a place. */
async function expectUntied(gpu) {
  const random = new Random(1);
  const clump = (size, x) =>
    Array.from({ length: size }, () => [x + random.below(4), random.below(4), random.below(4)]);
  const points = [1, 2, 5, 40, MOST_TIED].flatMap((size, k) => clump(size, 2 ** 14 * k));
  const distinct = [...new Map(points.map((point) => [`${point}`, point])).values()];
  distinct.sort((p, q) => p[0] - q[0] || p[1] - q[1] || p[2] - q[2]);
  const pile = Array.from({ length: 3 * MOST_TIED }, () => [2 ** 19, 0, 0]);
  await expectOrder(gpu, [...pile, ...points.toReversed(), [NaN, 0, 0]], [...distinct, pile[0]]);
}

/** More points with one key and place than are put in order. */
async function expectLeftInOrder(gpu) {
  const runs = Array.from({ length: 2 * MOST_TIED }, (_, k) => [3 - (k % 3), 0, 0]);
  const repeated = runs.flatMap((point, k) => (k % 5 ? [point] : [point, point]));
  await expectOrder(gpu, repeated, runs);
}

describe.each(ROUTES)('on %s', (route) => {
  const context = useRoute(route);

  it.each(route === 'llvmpipe' ? [2, 3, 4, 8, 16] : [3])(
    'every call of a fit in %iD matches its twin',
    (dim) => fitTwinned(context.gpu, dim),
  );

  it.each(route === 'llvmpipe' ? [5, 70_001, 1_100_000] : [3000])('sorts %i points', (count) =>
    expectSorted(context.gpu, count),
  );

  it('orders tied points by their coordinates, and takes repeats once', () =>
    expectUntied(context.gpu));

  it("takes once the points that differ only in f64's last digits, as its twin does", async () => {
    const positions = Float64Array.from(
      { length: 600 },
      (_, k) => (0.1 + 0.07 * (k % 10)) * (1 + k * Number.EPSILON),
    );
    const curve = curveThrough(identityAxes(2), [-1, -1], [1, 1]);
    for (const kernels of [context.gpu, createCpuKernels()]) {
      const cloud = await load(kernels, { positions, dim: 2 });
      const sorted = await kernels.sort(cloud, curve);
      expect([sorted.count, sorted.valid]).toEqual([5, 300]);
      [sorted, cloud].forEach((each) => each.release());
    }
  });

  it('leaves too many tied points as they came, but for repeats in a row', () =>
    expectLeftInOrder(context.gpu));

  it('sorts by bytes only on llvmpipe, and there only with room for its storage textures', async () => {
    const passOf = async (device) => {
      const gpu = createGpuKernels(device);
      gpu.usage.widest = {};
      await expectSorted(gpu, 3000).finally(() => gpu.dispose());
      return ['sort-bytes', 'sort-digits'].filter((name) => gpu.usage.widest[name]);
    };
    const cramped = wrapDevice(context.device, { limits: { maxStorageTexturesPerShaderStage: 4 } });
    expect(await passOf(context.device)).toEqual([
      route === 'llvmpipe' ? 'sort-bytes' : 'sort-digits',
    ]);
    expect(await passOf(cramped)).toEqual(['sort-digits']);
  });

  it('starts on all the shaders of a fit at once, and compiles each only once', async () => {
    const asked = [];
    const gpu = createGpuKernels(
      wrapDevice(context.device, {
        createComputePipelineAsync(descriptor) {
          asked.push(descriptor.label);
          return context.device.createComputePipelineAsync(descriptor);
        },
      }),
    );
    await gpu.prepare({ dim: 3, count: 1500 });
    const ahead = asked.splice(0);
    gpu.usage.widest = {};
    await fitTwinned(gpu, 3).finally(() => gpu.dispose());
    // A cloud that is posed on the host needs no bulk.
    expect(asked).toEqual(['bulk']);
    expect(new Set([...ahead, 'bulk'])).toEqual(new Set(Object.keys(gpu.usage.widest)));
  });

  it('locates points in the tiles of a sample as its twin does', () => locateTwinned(context.gpu));

  it('gives the same with the many short threads that a hardware adapter gets', async () => {
    const gpu = createGpuKernels(wrapDevice(context.device, { adapterInfo: { vendor: 'a card' } }));
    await fitTwinned(gpu, 3);
    await expectSorted(gpu, 20_000);
    await expectUntied(gpu);
    await expectLeftInOrder(gpu);
    gpu.dispose();
  });
});

it('spreads the bits of a step over any mask', () => {
  fc.assert(
    fc.property(fc.nat(2 ** 32 - 1), fc.nat(2 ** 22 - 1), (mask, number) => {
      const step = number & lastStep(mask);
      const spread =
        movesOf(mask).reduce(
          (bits, move, k) => bits ^ ((bits ^ (bits << (16 >> k))) & move),
          step,
        ) & mask;
      let expected = 0;
      for (let bit = 0, place = 0; bit < 32; bit++)
        if ((mask >>> bit) & 1) expected |= ((step >>> place++) & 1) << bit;
      expect(spread).toBe(expected);
    }),
    { seed: 1, numRuns: 500 },
  );
});
