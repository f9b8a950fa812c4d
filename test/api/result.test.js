import { describe, expect, test } from 'vitest';
import { addScaled, dot } from '../../src/manifold/vector.js';
import { Random } from '../../src/math/random.js';
import { createFitter, fit } from '../../src/node.js';
import {
  agreement,
  corner,
  expectPlanes,
  expectStatistics,
  mapped,
  METHODS,
  QUICK,
  rowsOf,
} from './support.js';

const scene = corner();

/** Three squares in a row, the middle one higher by less than the noise. */
function steps() {
  const random = new Random(2);
  const square = (count, x, z) =>
    Array.from({ length: count }, () => [
      x + random.uniform(),
      random.uniform(),
      z + 0.005 * random.gaussian(),
    ]);
  return [...square(900, 0, 0), ...square(400, 3, 0.004), ...square(700, 6, 0)];
}

describe.each(METHODS)('the %s method', (method, base) => {
  const run = (points, options) => fit(points, { ...base, backend: 'cpu', ...options });

  test.each(['cpu', 'webgpu'])(
    'gives true planes with the statistics of their points on %s',
    async (backend) => {
      const result = await run(scene, { backend });
      expect(result).toMatchObject({ dim: 3, method, backend, invalid: 0, warnings: [] });
      expect(typeof result.adapter).toBe(backend === 'cpu' ? 'undefined' : 'string');
      expect(result.stats.readbacks > 0).toBe(backend === 'webgpu');
      expect(Object.values(result.stats.stages).reduce((a, b) => a + b)).toBeCloseTo(
        result.stats.ms,
      );
      expectPlanes(result, scene.planes);
      expectStatistics(result, scene);
      for (const { noise, area } of result.hyperplanes) {
        expect(noise).toBeCloseTo(0.005, 3);
        expect(Math.abs(area - 4)).toBeLessThan(0.6);
      }
      expect((await run(scene, { backend })).hyperplanes).toEqual(result.hyperplanes);
    },
  );

  test.each([[{ maxPlanes: 2 }], [{ minPoints: 300 }]])('holds to %j', async (options) => {
    const result = await run(scene, {
      ...options,
      ...(method === 'paper' && { phases: 'hard', distanceCut: 0.03 }),
    });
    expect(result.hyperplanes).toHaveLength(2);
    expect(
      agreement(
        result.labels,
        scene.labels.map((label) => (label < 2 ? label : -1)),
      ),
    ).toBeGreaterThan(0.98);
    expectStatistics(result, scene);
  });

  test('says why where minPoints leaves nothing', async () => {
    expect(await run(scene, { minPoints: 5000 })).toMatchObject({
      hyperplanes: [],
      reason: expect.any(String),
    });
  });

  test('gives soft weights that sum to 1 and favour the label', async () => {
    const { weights, labels } = await run([[NaN, 0, 0], ...rowsOf(scene)], { softWeights: true });
    const rows = rowsOf({ positions: weights, dim: 3 });
    expect(rows).toHaveLength(1201);
    rows.forEach((row, i) =>
      expect(row[0] + row[1] + row[2]).toBeCloseTo(labels[i] < 0 ? 0 : 1, 5),
    );
    expect(rows.every((row, i) => labels[i] < 0 || row[labels[i]] > 0.9)).toBe(true);
  });

  test('splits patches and refits each', async () => {
    const rows = steps();
    const result = await run(rows, { splitPatches: true });
    expectPlanes(
      result,
      [0, 0, 0.004].map((offset) => ({ normal: [0, 0, 1], offset })),
      0.001,
    );
    expect(
      result.hyperplanes.map(({ centroid, patches }) => [Math.floor(centroid[0]), patches.length]),
    ).toEqual([
      [0, 1],
      [6, 1],
      [3, 1],
    ]);
    expectStatistics(result, { positions: rows.flat(), dim: 3 });
    for (const limit of [{ minPoints: 500 }, { maxPlanes: 2 }]) {
      expect(
        (await run(rows, { splitPatches: true, ...limit })).labels.subarray(900, 1300),
      ).toEqual(new Int32Array(400).fill(-1));
    }
    const { hyperplanes } = await run(rows, {
      splitPatches: true,
      axis: { direction: [0, 0, 1], within: 0.001 },
    });
    expect(hyperplanes.map(({ slope }) => slope <= 0.001)).toEqual([true, true, true]);
  });

  test('reports progress that never falls and ends at 1', async () => {
    const fractions = [];
    await run(scene, { onProgress: ({ fraction }) => fractions.push(fraction) });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect([fractions[0], fractions.at(-1), new Set(fractions).size > 4]).toEqual([0, 1, true]);
  });
});

test('the sign rule gives a noisy diagonal wall one sign', async () => {
  for (let seed = 0; seed < 6; seed++) {
    const turned = mapped(corner(300, { seed }), ([x, y, z]) => [x - y, x + y, z]);
    const { hyperplanes } = await fit(turned, { ...QUICK, backend: 'cpu', seed });
    expect(hyperplanes.map(({ normal }) => normal.map((value) => Math.round(value) + 0))).toEqual([
      [0, 0, 1],
      [1, 1, 0],
      [-1, 1, 0],
    ]);
  }
});

test('standard errors match the scatter of repeated fits', async () => {
  const fitter = await createFitter({ backend: 'cpu' });
  const random = new Random(3);
  const truth = { normal: [0, 0, 0, 1], offset: 2 };
  const ratios = { normal: 0, offset: 0, position: 0 };
  const runs = 400;
  for (let run = 0; run < runs; run++) {
    const rows = Array.from({ length: 60 }, () => [
      random.between(10, 14),
      random.between(-3, -2),
      random.uniform(),
      2 + 0.01 * random.gaussian(),
    ]);
    const [{ normal, offset, centroid, standardError }] = (
      await fitter.fit(rows, { method: 'paper', initial: [truth], phases: 'hard' })
    ).hyperplanes;
    const errors = {
      normal: Math.hypot(...addScaled(normal, truth.normal, -1)),
      offset: offset - 2,
      position: dot(truth.normal, centroid) - 2,
    };
    for (const name in ratios) ratios[name] += (errors[name] / standardError[name]) ** 2 / runs;
  }
  for (const ratio of Object.values(ratios)) expect(Math.abs(ratio - 1)).toBeLessThan(0.25);
});
