import { existsSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { dot } from '../../src/manifold/vector.js';
import { Random } from '../../src/math/random.js';
import { createFitter, fit, readPoints } from '../../src/node.js';
import { generatePaperData, hyperplaneError, totalCost } from '../../src/paper-tools/index.js';
import { corner, expectStatistics, QUICK, rowsOf } from '../api/support.js';

const SHARED = '../shared/data';
const lines = generatePaperData({ planes: 3, count: 300, seed: 1 });
const costRatio = (data, { hyperplanes }) =>
  totalCost(data, hyperplanes) / totalCost(data, data.planes);

describe.each(['cpu', 'webgpu'])('on %s', (backend) => {
  let fitter;
  const run = (data, options) => fitter.fit(data, { method: 'paper', window: 0.4, ...options });
  beforeAll(async () => (fitter = await createFitter({ backend })));
  afterAll(() => fitter.dispose());

  test.each([
    [2, 5, 120],
    [2, 3, 30_000],
    [3, 4, 400],
    [4, 3, 120],
  ])('finds the planes in %dD: %d among %d points', async (dim, planes, count) => {
    const data = generatePaperData({ dim, planes, count });
    const result = await run(data);
    expect(result).toMatchObject({ hyperplanes: { length: planes }, warnings: [] });
    expect(costRatio(data, result)).toBeLessThan(1.01);
    expectStatistics(result, data);
  });

  test('each phase improves on the initial values', async () => {
    const cost = async (phases) => costRatio(lines, await run(lines, { phases }));
    const initial = await cost('initial');
    for (const phases of ['soft', 'hard', 'full'])
      expect(await cost(phases)).toBeLessThan(Math.min(1.02, 0.9 * initial));
  });

  test('1/D² is the best kernel, and the others drift further with more iterations', async () => {
    const cost = async (kernel, iterations) =>
      costRatio(lines, await run(lines, { kernel, iterations, phases: 'soft' }));
    const best = await cost('inverse-square');
    for (const kernel of ['inverse', 'exponential']) {
      expect(await cost(kernel, 1)).toBeGreaterThan(best);
      expect(await cost(kernel)).toBeGreaterThan(await cost(kernel, 1));
    }
  });
});

describe('variants', () => {
  const run = (data, options) => fit(data, { method: 'paper', backend: 'cpu', ...options });

  test("the caller's planes, with normals of any length, are kept by phases 'initial'", async () => {
    const initial = lines.planes.map(({ normal, offset }) => ({
      normal: normal.map((value) => -3 * value),
      offset: -3 * offset,
    }));
    expect(
      hyperplaneError((await run(lines, { initial, phases: 'initial' })).hyperplanes, lines.planes),
    ).toBeLessThan(1e-12);
  });

  test('a plane that gets no points is dropped', async () => {
    expect(
      (
        await run(lines, {
          initial: [{ normal: [1, 0], offset: 1e3 }, ...lines.planes],
          phases: 'hard',
        })
      ).hyperplanes,
    ).toHaveLength(3);
  });

  test('a distance cut keeps outliers out of Phase II', async () => {
    const { labels, hyperplanes } = await run([...rowsOf(lines), [40, 90], [-70, 55]], {
      initial: lines.planes,
      phases: 'hard',
      distanceCut: 0.11,
    });
    expect([...labels.keys()].filter((i) => labels[i] < 0)).toEqual([300, 301]);
    expect(hyperplaneError(hyperplanes, lines.planes)).toBeLessThan(0.1);
  });

  test('under clutter, Phase II takes over from a Phase I that has drifted', async () => {
    const random = new Random(0);
    const rows = [
      ...rowsOf(lines),
      ...Array.from({ length: 100 }, () => [random.between(-7, 7), random.between(-7, 7)]),
    ];
    const options = { initial: lines.planes, distanceCut: 0.2 };
    const [published, guarded] = [
      await run(rows, { ...options, phases: 'full' }),
      await run(rows, options),
    ];
    expect(guarded.warnings).toEqual([expect.stringContaining('Phase II alone')]);
    expect(hyperplaneError(guarded.hyperplanes, lines.planes)).toBeLessThan(
      hyperplaneError(published.hyperplanes, lines.planes) / 3,
    );
  });

  test('maxPoints passes over the fullest windows', async () => {
    const first = async (maxPoints) =>
      (
        await run(corner(), {
          ...QUICK,
          planeCount: 1,
          phases: 'initial',
          distanceCut: 0.03,
          maxPoints,
        })
      ).hyperplanes[0];
    expect((await first()).count).toBeGreaterThan(500);
    expect((await first(420)).count).toBeLessThanOrEqual(420);
  });

  test('planeCount ends the search, and a shortfall is reported', async () => {
    expect((await run(lines, { window: 0.4, planeCount: 2 })).hyperplanes).toHaveLength(2);
    const result = await run(
      [
        [0, 0],
        [1, 1],
        [2, 2],
      ],
      { window: 0.1, planeCount: 2 },
    );
    expect(result).toMatchObject({
      hyperplanes: { length: 1 },
      warnings: [expect.stringContaining('planeCount is 2')],
    });
  });

  test('noise-free lines on the edges of windows are each found once', async () => {
    const rows = [0, 0.1, 0.2, 0.3].flatMap((y) =>
      Array.from({ length: 40 }, (_, i) => [i / 4, 3 * y]),
    );
    for (const window of [0.1, 0.15, 0.2]) {
      const { hyperplanes } = await run(rows, { window, candidates: 2, minPoints: 1 });
      expect(hyperplanes.map(({ count }) => count)).toEqual([40, 40, 40, 40]);
    }
  });

  test.each([false, true])(
    'the axis holds after refinement (perpendicular: %s)',
    async (perpendicular) => {
      const { hyperplanes } = await run(corner(), {
        ...QUICK,
        axis: { direction: [0, 0, 2], within: 3, perpendicular },
        minPoints: 150,
      });
      expect(hyperplanes).toHaveLength(perpendicular ? 2 : 1);
      for (const { slope } of hyperplanes)
        expect(Math.abs(slope - (perpendicular ? 90 : 0))).toBeLessThanOrEqual(3);
    },
  );

  test('the cheapest of many random starts finds the planes', async () => {
    expect(
      costRatio(lines, await run(lines, { initial: 'random', planeCount: 3, starts: 40 })),
    ).toBeLessThan(1.01);
  });

  test('the sweep gives the cost curve and keeps the least BIC', async () => {
    const { sweep, hyperplanes } = await run(lines, { sweep: 4, starts: 20 });
    expect(sweep.map(({ planes }) => planes)).toEqual([1, 2, 3, 4]);
    expect(sweep[2].cost).toBeLessThan(sweep[1].cost / 4);
    for (const { planes, cost, bic } of sweep)
      expect(bic).toBeCloseTo(600 * Math.log(cost / 150) + 600 + (3 * planes - 1) * Math.log(300));
    const best = sweep.reduce((a, b) => (b.bic < a.bic ? b : a));
    expect([hyperplanes.length, totalCost(lines, hyperplanes)]).toEqual([
      best.planes,
      expect.closeTo(best.cost),
    ]);
  });
});

describe.skipIf(!existsSync(SHARED))('outside data', () => {
  test("the authors' 3D set", async () => {
    const truth = readFileSync(`${SHARED}/paper/3d-4/0.truth.csv`, 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',').map(Number));
    const { hyperplanes } = await fit(await readPoints(`${SHARED}/paper/3d-4/0.csv`), {
      method: 'paper',
      window: 0.4,
      backend: 'webgpu',
    });
    expect(hyperplanes).toHaveLength(4);
    expect(
      hyperplaneError(
        hyperplanes,
        truth.map((row) => ({ normal: row.slice(0, 3), offset: row[3] })),
      ),
    ).toBeLessThan(0.3);
  });

  test("a building's four walls and two roofs", async () => {
    const { hyperplanes } = await fit(await readPoints(`${SHARED}/scans/building.ply`), {
      method: 'paper',
      window: 1.7,
      backend: 'webgpu',
    });
    const surfaces = [
      [1, 0, 0, -5.6],
      [1, 0, 0, 7.1],
      [0, 1, 0, 21.5],
      [0, 1, 0, -32.1],
      [-0.53, 0, 0.848, 12],
      [0.53, 0, 0.848, 12.9],
    ];
    const isFound = ([x, y, z, offset]) =>
      hyperplanes.some(
        ({ normal, centroid }) =>
          dot(normal, [x, y, z]) > 0.99 && Math.abs(dot(centroid, [x, y, z]) - offset) < 0.85,
      );
    expect(surfaces.filter((surface) => !isFound(surface))).toEqual([]);
  });
});
