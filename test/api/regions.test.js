// Clouds that are fitted region by region.
import { expect, test } from 'vitest';
import { createAttempt } from '../../src/fitter/attempt.js';
import { Bucket, Partition } from '../../src/fitter/partition.js';
import { splitPiles } from '../../src/fitter/piles.js';
import { fitByRegions } from '../../src/fitter/regions.js';
import { Watch } from '../../src/fitter/watch.js';
import { findFrame } from '../../src/input/frame.js';
import { HostSource } from '../../src/input/host.js';
import { createCpuKernels } from '../../src/kernels/cpu/cpu.js';
import { Random } from '../../src/math/random.js';
import { checkPoints } from '../../src/points/check-points.js';
import { UNMAPPED } from '../../src/points/chunk.js';
import { fit } from '../../src/node.js';
import { crossing } from '../robust/layouts.js';

test('each point has one region, of about equal counts, and those near a seam are in a margin too', () => {
  const random = new Random(0);
  const points = Array.from({ length: 100_000 }, () => [
    random.gaussian(),
    random.between(-3, 3),
    0.01 * random.gaussian(),
  ]);
  const partition = new Partition(points.slice(0, 5000), points.length, 21_000, 3);
  const regions = partition.regions.map(({ centre }) => ({
    own: new Bucket(centre, 10),
    margin: new Bucket(centre, 10),
  }));
  for (let first = 0; first < points.length; first += 30_000) {
    const positions = Float64Array.from(points.slice(first, first + 30_000).flat());
    partition.place({ positions, first }, UNMAPPED, regions);
  }
  expect(regions).toHaveLength(5);
  expect(
    regions.flatMap(({ own }) => [...own.rows.subarray(0, own.count)]).sort((a, b) => a - b),
  ).toEqual([...points.keys()]);
  for (const { own, margin } of regions) {
    expect(Math.abs(own.count / 20_000 - 1)).toBeLessThan(0.1);
    expect(margin.count).toBeGreaterThan(1000);
    const owned = new Set(own.rows.subarray(0, own.count));
    expect(margin.rows.subarray(0, margin.count).some((row) => owned.has(row))).toBe(false);
    expect(own.positions[0] + own.centre[0]).toBeCloseTo(points[own.rows[0]][0], 6);
  }
});

test('a region gets the same points whichever others are gathered with it', () => {
  const random = new Random(1);
  const points = Array.from({ length: 20_000 }, () => [random.gaussian(), random.uniform(), 0]);
  const partition = new Partition(points, points.length, 3000, 3);
  const gather = (isOpen) => {
    const regions = partition.regions.map(({ centre }, r) =>
      isOpen(r) ? { own: new Bucket(centre, 0), margin: new Bucket(centre, 0) } : undefined,
    );
    partition.place({ positions: Float64Array.from(points.flat()), first: 0 }, UNMAPPED, regions);
    return regions;
  };
  const together = gather(() => true);
  expect(together.map(({ own }) => own.count > 2000)).toEqual(Array(7).fill(true));
  together.forEach((region, k) => expect(gather((r) => r === k)[k]).toEqual(region));
});

test("regions start from an array's normals where random starts are hopeless", async () => {
  const { positions, labels, planes } = crossing(16, 6, 12_000, 0.02)(0);
  const normals = Float32Array.from([...labels].flatMap((label) => planes[label].normal));
  const [input, kernels] = [checkPoints({ positions, normals, dim: 16 }), createCpuKernels()];
  const attempt = createAttempt(input, {}, { kernels }, new Watch({}, () => {}));
  const source = new HostSource(kernels, input.chunks);
  const frame = await findFrame(source, attempt.random);
  const { moments } = await fitByRegions(attempt, { source, share: 1 }, frame, {}, 0, 1);
  expect(moments.map(({ weight }) => Math.round(weight / 500))).toEqual(Array(6).fill(4));
});

test.each([
  [0.3, 'an array'],
  [0.9, 'a stream'],
  [0.9998, 'an array'],
])('missed returns that are %f of %s make no seam, and crowd out no point', async (share, kind) => {
  const count = 4_600_000;
  const random = new Random(0);
  // They lie at the origin, under the middle of a square.
  const positions = new Float64Array(3 * count);
  let real = 0;
  for (let at = 0; at < positions.length; at += 3) {
    if (random.uniform() < share) continue;
    positions.set([random.between(-1, 1), random.between(-1, 1), random.between(0.1, 0.101)], at);
    real++;
  }
  async function* read() {
    yield { positions, dim: 3 };
  }
  const points = kind === 'a stream' ? { dim: 3, count, read } : { positions, dim: 3 };
  const { hyperplanes, labels, invalid } = await fit(points, { backend: 'cpu' });
  expect([hyperplanes.length, invalid]).toEqual([1, 0]);
  expect(hyperplanes[0].count / real).toBeCloseTo(1, 2);
  expect(labels.some((label, i) => label >= 0 && positions[3 * i + 2] === 0)).toBe(false);
});

test('a cloud whose every point is repeated has no piles', () => {
  const sample = Array.from({ length: 6000 }, (_, i) => [i % 20, 0, 0]);
  expect(splitPiles(sample).piles).toEqual([]);
  expect(splitPiles([...sample.slice(0, 40), ...Array(500).fill([0, 1, 0])])).toEqual({
    piles: [[0, 1, 0]],
    rest: expect.toSatisfy((rest) => rest.length === 40),
  });
});

test('a long stream in no order keeps its smallest planes, and shows no seam', async () => {
  const [count, chunk, side, tables] = [4_200_000, 100_000, 40, 30];
  // One point in 700 is on a table, so each has 200: a sample would miss them.
  const truthOf = (i) => (i % 700 ? 0 : 1 + ((i / 700) % tables));
  async function* read() {
    const random = new Random(0);
    for (let first = 0; first < count; first += chunk) {
      const positions = new Float64Array(3 * chunk);
      for (let i = 0; i < chunk; i++) {
        const [truth, u, v, noise] = [
          truthOf(first + i),
          random.uniform(),
          random.uniform(),
          0.01 * (random.uniform() - 0.5),
        ];
        positions[3 * i] = truth ? 3 + 6 * (truth % 6) + 0.3 * u : side * u;
        positions[3 * i + 1] = truth ? 3 + 6 * Math.floor(truth / 6) + 0.3 * v : side * v;
        positions[3 * i + 2] =
          noise +
          (truth
            ? 1 + 0.1 * Math.sin(truth) * u + 0.1 * Math.cos(3 * truth) * v + 0.07 * truth
            : 0);
      }
      if (first === 0) positions[3] = NaN;
      yield { positions, dim: 3 };
    }
  }
  const fractions = [];
  const { hyperplanes, labels, invalid } = await fit(
    { dim: 3, count, read },
    { backend: 'webgpu', onProgress: ({ fraction }) => fractions.push(fraction) },
  );
  expect([hyperplanes.length, invalid, labels[1]]).toEqual([1 + tables, 1, -1]);
  const counts = hyperplanes.map(() => 0);
  let wrong = 0;
  labels.forEach((label, i) => {
    if (label >= 0) counts[label]++;
    if ((label === 0) !== (truthOf(i) === 0)) wrong++;
  });
  expect(counts).toEqual(hyperplanes.map((plane) => plane.count));
  expect(Math.min(...counts)).toBeGreaterThan(190);
  expect(wrong).toBeLessThan(count / 10_000);
  const [{ patches, area, noise }] = hyperplanes;
  expect(patches).toHaveLength(1);
  expect(area / side ** 2).toBeCloseTo(1, 1);
  expect(noise).toBeCloseTo(0.01 / Math.sqrt(12), 4);
  expect(
    Math.max(...fractions.slice(1).map((fraction, k) => fraction - fractions[k])),
  ).toBeLessThan(0.15);
});
