// Every path through the browser bundle must give what the source gives.
/* global load */
import { afterAll, expect, test } from 'vitest';
import { house } from '../../examples/house.js';
import { createFitter, planeAt } from '../../src/node.js';
import { generatePaperData } from '../../src/paper-tools/index.js';
import { agreementInAnyOrder, useLibraryPage } from './library-page.js';

const library = useLibraryPage({ shared: true });

const paper = generatePaperData({ dim: 2, planes: 4, count: 400, delta: 0.1 });
const CASES = [
  ['a default fit', house(20), {}],
  ['an exact count', house(10), { planeCount: 5 }],
  [
    'an axis, a clip box and a subset',
    house(20),
    {
      axis: { direction: [0, 0, 1], perpendicular: true },
      clip: { min: [-6, -6, 0.1], max: [6, 6, 3.9] },
      subset: [...Array(7000).keys()],
    },
  ],
  ['split patches and soft weights', house(20), { splitPatches: true, softWeights: true }],
  ['six dimensions', generatePaperData({ dim: 6, planes: 2, count: 1000, delta: 0.05 }), {}],
  [`the paper's method`, paper, { method: 'paper', window: 0.4, softWeights: true }],
  [`the paper's sweep`, paper, { method: 'paper', sweep: 3, starts: 2, kernel: 'exponential' }],
];

/** Every path of keys in a value, with the items of a list taken together. */
function keyPaths(value, path = '') {
  if (typeof value !== 'object' || value === null) return [path];
  return [
    ...new Set(
      Object.entries(value).flatMap(([key, field]) =>
        keyPaths(field, /^\d/.test(key) ? path : `${path}.${key}`),
      ),
    ),
  ].sort();
}

for (const backend of ['webgpu', 'cpu']) {
  const inNode = createFitter({ backend });
  afterAll(async () => (await inNode).dispose());

  test.for(CASES)(`%s on ${backend}`, async ([, { positions, dim }, options]) => {
    const built = JSON.parse(
      await library.page.evaluate(
        async ([numbers, dim, options, backend]) => {
          const { createFitter, planeAt } = await load('hyperplanes');
          // One fitter for each backend, so that its shaders are compiled once.
          const fitter = await (globalThis[`${backend}Fitter`] ??= createFitter({ backend }));
          const result = await fitter.fit({ positions: Float64Array.from(numbers), dim }, options);
          return JSON.stringify({
            result,
            hit: planeAt(result, result.hyperplanes[0].centroid, { tolerance: 100 }),
          });
        },
        [[...positions], dim, options, backend],
      ),
    );
    const fitter = await inNode;
    const result = await fitter.fit({ positions: Float64Array.from(positions), dim }, options);
    const hit = planeAt(result, result.hyperplanes[0].centroid, { tolerance: 100 });
    expect(keyPaths(built)).toEqual(keyPaths(JSON.parse(JSON.stringify({ result, hit }))));
    expect(built.result).toMatchObject({ backend, warnings: result.warnings });
    expect(built.result.hyperplanes).toHaveLength(result.hyperplanes.length);
    expect(agreementInAnyOrder(Object.values(built.result.labels), result.labels)).toBeGreaterThan(
      0.99,
    );
  });
}

test('a stream and a file give the labels that the same points give in memory', async () => {
  const labels = await library.page.evaluate(async () => {
    const [{ fit, readPoints }, { house }] = await Promise.all([
      load('hyperplanes'),
      load('/examples/house.js'),
    ]);
    const points = house(20);
    const count = points.positions.length / 3;
    const rows = Array.from({ length: count }, (_, i) =>
      points.positions.subarray(3 * i, 3 * i + 3),
    );
    const inputs = [
      points,
      {
        dim: 3,
        count,
        async *read() {
          yield points;
        },
      },
      await readPoints(new Blob([rows.join('\n')])),
    ];
    return Promise.all(inputs.map(async (input) => [...(await fit(input)).labels]));
  });
  for (const each of labels) expect(agreementInAnyOrder(each, labels[0])).toBeGreaterThan(0.99);
  expect(Math.max(...labels[0])).toBe(6);
});
