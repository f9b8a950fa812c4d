// The twins against the definitions, as everything else is held to them.
import { describe, expect, it } from 'vitest';
import { createCpuKernels } from '../../src/kernels/cpu/cpu.js';
import { dot } from '../../src/manifold/vector.js';
import { momentsOf } from '../../src/math/moments.js';
import { call, expectMomentsClose, largestGap, randomNormal, randomScene } from './support.js';

const cpu = createCpuKernels();

describe.each([2, 3, 7])('the CPU kernels in %iD', (dim) => {
  const scene = randomScene({ seed: dim, dim, count: 400, planes: 3 });
  const { planes, positions } = scene;
  const points = Array.from({ length: scene.count }, (_, i) => [
    ...positions.subarray(i * dim, (i + 1) * dim),
  ]);
  const valid = (point) => point.every(Number.isFinite);
  const gaps = (point) =>
    planes.map(({ normal, origin }) => Math.abs(dot(normal, point) - dot(normal, origin)));

  it('give each point to its nearest plane within the cut', async () => {
    const { labels, moments, cost } = await call(cpu, scene, 'assignNearest', planes, 0.1);
    const least = points.map((point) => (valid(point) ? Math.min(...gaps(point)) : Infinity));
    expect([...labels]).toEqual(
      points.map((point, i) => (least[i] <= 0.1 ? gaps(point).indexOf(least[i]) : -1)),
    );
    expect(cost).toBeCloseTo(
      least.filter((gap) => gap <= 0.1).reduce((a, b) => a + b),
      10,
    );
    const members = (j) => [...labels.keys()].filter((i) => labels[i] === j);
    expectMomentsClose(
      moments,
      planes.map((_, j) => momentsOf(positions, dim, members(j))),
      1e-12,
    );
  });

  it.each([
    ['inverse-square', (gap) => gap ** -2],
    ['inverse', (gap) => 1 / gap],
    ['exponential', (gap) => Math.exp(-5 * gap)],
  ])('weigh by the %s kernel', async (kernel, value) => {
    const rows = points.map((point) => {
      const row = gaps(point).map(value);
      return row.map((each) => (valid(point) ? each / row.reduce((a, b) => a + b) : 0));
    });
    expect(
      largestGap(await call(cpu, scene, 'softWeights', planes, { kernel, unit: 5 }), rows.flat()),
    ).toBeLessThan(1e-7);

    const swapped = [planes[1], planes[0], planes[2]];
    const { moments, change } = await call(
      cpu,
      scene,
      'softMoments',
      planes,
      { kernel, unit: 5 },
      swapped,
    );
    const sum = (term) =>
      points.reduce(
        (total, point, i) => (valid(point) ? total + rows[i][1] * term(point) : total),
        0,
      );
    const { weight, mean, covariance } = moments[1];
    expect(weight).toBeCloseTo(
      sum(() => 1),
      9,
    );
    expect(mean[1]).toBeCloseTo(sum((point) => point[1]) / weight, 12);
    expect(covariance[1]).toBeCloseTo(
      sum((point) => (point[0] - mean[0]) * (point[1] - mean[1])) / weight,
      12,
    );
    expect(change).toBeCloseTo(Math.max(...rows.map((row) => Math.abs(row[0] - row[1]))), 12);
  });

  it.each([Infinity, 20])('find the fullest window of at most %d points', async (maxPoints) => {
    const normal = randomNormal(scene.random, dim);
    const search = {
      normals: Float64Array.from(normal),
      window: 0.25,
      reach: 1,
      taken: [planes[0]],
      maxPoints,
    };
    const { peaks, voters } = await call(cpu, scene, 'windowPeaks', search);
    const offsets = points
      .filter((point) => valid(point) && gaps(point)[0] > 0.125)
      .map((point) => dot(normal, point));
    const countAt = (middle) =>
      offsets.filter((offset) => Math.abs(offset - middle) <= 0.125).length;
    const counts = Array.from({ length: 16 }, (_, k) => countAt(0.125 * (k + 1) - 1));
    expect(voters).toBe(offsets.length);
    expect(peaks[0].count).toBe(Math.max(0, ...counts.filter((count) => count <= maxPoints)));
    if (peaks[0].count) expect(countAt(peaks[0].offset)).toBe(peaks[0].count);
  });
});
