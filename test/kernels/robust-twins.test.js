// The robust method's two shaders against their f64 twins, on both software adapters.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createCpuKernels } from '../../src/kernels/cpu/cpu.js';
import { createGpuKernels } from '../../src/kernels/webgpu/webgpu.js';
import { tangentBasis } from '../../src/manifold/sphere.js';
import { addScaled, dot, normalized } from '../../src/manifold/vector.js';
import {
  call,
  expectMomentsClose,
  randomNormal,
  randomScene,
  ROUTES,
  useRoute,
  wrapDevice,
} from './support.js';

const cpu = createCpuKernels();
const PASSES = ['soft', 'survey', 'hard'];

function randomGrid(random, dim) {
  const [columns, rows] = [1 + random.below(12), dim === 2 ? 1 : 1 + random.below(12)];
  const cell = random.between(1.5, 3) / Math.max(columns, rows);
  return {
    left: -random.between(0.3, 0.7) * columns * cell,
    bottom: (-rows * cell) / 2,
    cell,
    columns,
    rows,
  };
}

function mixtureOf({ planes, random, dim }) {
  return planes.map((plane) => {
    const grid = randomGrid(random, dim);
    const table = (make) => new Float32Array(grid.columns * grid.rows).map(make);
    const peak = table(() => Math.max(0, random.between(-200, 1000)));
    const scale = random.between(0.01, 0.03);
    return {
      ...plane,
      scale,
      cut: 5 * scale,
      sides: random.between(0, 0.6),
      trust: Math.min(1, random.between(0, 2)),
      tangents: tangentBasis(plane.normal),
      support: { ...grid, peak, clutter: table(() => random.between(1, 60)), bulk: 300 },
      grid: randomGrid(random, dim),
    };
  });
}

const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** A point on the edge of a cell or a cut may fall either way in f32, so a few in ten thousand may differ. */
async function checkExpectation(gpu, scene, pass) {
  const planes = mixtureOf(scene);
  const [actual, expected] = await Promise.all(
    [gpu, cpu].map((kernels) => call(kernels, scene, 'expect', planes, pass)),
  );
  const edgeCases = 2 + scene.count / 5000;
  expect(actual.labels.length).toBe(scene.count);
  expect(
    actual.labels.filter((label, i) => label !== expected.labels[i]).length,
  ).toBeLessThanOrEqual(edgeCases);
  expected.tallies.forEach((want, j) => {
    const got = actual.tallies[j];
    expect(Math.abs(got.mass - want.mass)).toBeLessThanOrEqual(edgeCases);
    expect(Math.abs(got.loss - want.loss)).toBeLessThanOrEqual(edgeCases + 1e-3 * want.loss);
    for (const table of ['core', 'shoulder', 'profile']) {
      expect(got[table].length).toBe(want[table].length);
      expect(
        total(want[table].map((value, k) => Math.abs(value - got[table][k]))),
      ).toBeLessThanOrEqual(2 * edgeCases);
    }
    if (want.mass > 5)
      expectMomentsClose(
        [got.moments],
        [want.moments],
        Math.abs(got.mass - want.mass) < 0.01 ? 1e-3 : edgeCases / want.mass,
      );
  });
  return expected;
}

/** Points of which most lie on one plane, and candidates that start a little off it. */
function probeCase({ seed, dim, points, candidates, steps, fixed }) {
  const {
    random,
    planes: [truth],
  } = randomScene({ seed, dim, count: 1, planes: 1 });
  const positions = new Float32Array(3 * points * dim).map(() => random.between(-1, 1));
  for (let at = 0; at < positions.length; at += dim) {
    const point = positions.subarray(at, at + dim);
    const gap =
      dot(truth.normal, truth.origin) - dot(truth.normal, point) + 0.01 * random.gaussian();
    if (random.uniform() < 0.7) point.set(addScaled(point, truth.normal, gap));
  }
  const neighbourhoods = [1, 2, 3].map((stride) => ({
    first: stride - 1,
    stride,
    count: points,
    centre: truth.origin,
    reach: 0.3 * stride,
  }));
  const homes = new Uint32Array(candidates).map(() => random.below(3)).sort();
  const start = () => [
    ...normalized(addScaled(truth.normal, randomNormal(random, dim), 0.05)),
    0.01 * random.gaussian(),
  ];
  const planes = Float64Array.from([...homes].flatMap(start));
  return {
    scene: { dim, positions },
    truth,
    batch: {
      neighbourhoods,
      homes,
      planes,
      steps,
      patience: 2,
      finest: fixed ? 0.03 : 1e-6,
      fixed,
    },
  };
}

/** One point across a window's edge can send a candidate another way, so a few candidates may differ. */
async function checkProbe(gpu, shape) {
  const { scene, truth, batch } = probeCase(shape);
  const { dim, candidates } = shape;
  const [actual, expected] = await Promise.all(
    [gpu, cpu].map((kernels) => call(kernels, scene, 'probe', batch)),
  );
  const planeOf = ({ planes }, c) => planes.subarray(c * (dim + 1), (c + 1) * (dim + 1));
  const agrees = (c) =>
    Math.abs(actual.scores[c] - expected.scores[c]) < 1e-2 + 1e-3 * expected.scores[c] &&
    Math.abs(actual.halfWidths[c] / expected.halfWidths[c] - 1) < 1e-4 &&
    planeOf(actual, c).every((value, k) => Math.abs(value - planeOf(expected, c)[k]) < 1e-3);
  expect([...batch.homes.keys()].filter((c) => !agrees(c)).length).toBeLessThanOrEqual(
    1 + candidates / 50,
  );
  const best = expected.scores.indexOf(Math.max(...expected.scores));
  expect(Math.abs(dot(truth.normal, planeOf(actual, best)))).toBeGreaterThan(0.99);
}

describe.each(ROUTES)('on %s', (route) => {
  const context = useRoute(route);
  const seed = fc.integer({ min: 0, max: 2 ** 30 });

  it.each([2, 3, 5])('the E-step matches its twin in %iD', async (dim) => {
    const shape = fc.record({
      seed,
      count: fc.integer({ min: 1, max: 3000 }),
      planes: fc.integer({ min: 1, max: 40 }),
    });
    await fc.assert(
      fc.asyncProperty(shape, async (drawn) => {
        for (const pass of PASSES)
          await checkExpectation(context.gpu, randomScene({ ...drawn, dim }), pass);
      }),
      { seed: dim, numRuns: 5 },
    );
  });

  it('the E-step matches its twin in 16D', async () => {
    const { labels } = await checkExpectation(
      context.gpu,
      randomScene({ seed: 1, dim: 16, count: 1001, planes: 3 }),
      'soft',
    );
    expect(new Set(labels).size).toBe(4);
  });

  it.each(PASSES)(
    'a %s pass is whole with 700 planes, where one thread would loop over 65,535 times',
    async (pass) => {
      await checkExpectation(
        context.gpu,
        randomScene({ seed: 2, dim: 3, count: 8191, planes: 700 }),
        pass,
      );
    },
  );

  it.each(['survey', 'hard'])(
    'a %s pass is whole on a cloud of more than one chunk',
    async (pass) => {
      const { tallies } = await checkExpectation(
        context.gpu,
        randomScene({ seed: 3, dim: 3, count: 2 ** 20 + 4099, planes: 5 }),
        pass,
      );
      expect(total(tallies.map(({ mass }) => mass))).toBeGreaterThan(10_000);
    },
  );

  it('the E-step matches its twin as it runs on hardware', async () => {
    const gpu = createGpuKernels(
      wrapDevice(context.device, { adapterInfo: { description: 'a card' } }),
    );
    for (const pass of PASSES)
      await checkExpectation(gpu, randomScene({ seed: 4, dim: 3, count: 50_001, planes: 9 }), pass);
    gpu.dispose();
  });

  it.each([2, 3, 5])('the probe matches its twin in %iD', async (dim) => {
    const [points, candidates, steps] = [
      [40, 200],
      [1, 300],
      [1, 5],
    ].map(([min, max]) => fc.integer({ min, max }));
    const shape = fc.record({ seed, points, candidates, steps, fixed: fc.boolean() });
    await fc.assert(
      fc.asyncProperty(shape, (drawn) => checkProbe(context.gpu, { ...drawn, dim })),
      { seed: dim, numRuns: 8 },
    );
  });

  it('the probe matches its twin in 16D, over several dispatches', async () => {
    await checkProbe(context.gpu, {
      seed: 5,
      dim: 16,
      points: 1024,
      candidates: 67,
      steps: 8,
      fixed: false,
    });
  });
});
