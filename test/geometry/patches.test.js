import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { crosses, signedArea } from '../../src/geometry/ring.js';
import { Random } from '../../src/math/random.js';
import { box, describeFigure, figures, rows, scatter } from './figures.js';

const SEEDS = [1, 2, 3];
const { inside: rectangle, area: rectangleArea } = figures.rectangle;
const error = (found, truth) => Math.abs(found / truth - 1);

const block = (random, count, corner, size) =>
  Array.from({ length: count }, () => corner.map((value, k) => value + size[k] * random.uniform()));

/** Simple rings that turn the documented way and enclose `area`. */
function expectSound(plane) {
  for (const { outline, holes, area, centroid } of plane.patches) {
    const rings = [outline, ...holes].map(plane.flat);
    expect([...rings.flat(), ...centroid].every(Number.isFinite)).toBe(true);
    expect(rings.map((ring) => signedArea(ring) > 0)).toEqual(rings.map((_, k) => k === 0));
    expect(rings.reduce((sum, ring) => sum + signedArea(ring), 0)).toBeCloseTo(area, 5);
    expect(rings.some((a) => rings.some((b) => crosses(a, b)))).toBe(false);
  }
}

describe.each(SEEDS)('seed %i', (seed) => {
  test.each(Object.keys(figures))('%s: the area to 2 per cent, and few vertices', async (name) => {
    const { inside, area, corners, holes } = figures[name];
    const random = new Random(seed);
    const plane = await describeFigure(scatter(inside, 3000, random), random);
    expectSound(plane);
    expect(plane.patches.map((patch) => [patch.holes.length, patch.count])).toEqual([
      [holes, expect.closeTo(3000, -1)],
    ]);
    expect(error(plane.area, area)).toBeLessThan(0.02);
    expect(plane.patches[0].outline.length).toBeLessThanOrEqual(corners + 6);
  });

  test.each([
    ['a regular grid', 0.03, (random) => rows(rectangle, random, { along: 0.12 })],
    [
      'a grid too large to take whole',
      0.02,
      (random) => rows(rectangle, random, { along: 0.05, angle: 0.3 }),
    ],
    [
      'exact duplicates',
      0.02,
      (random) => scatter(rectangle, 2000, random).flatMap((point) => [point, point, point]),
    ],
    [
      'near duplicates',
      0.05,
      (random) =>
        scatter(rectangle, 1000, random).flatMap((point) =>
          Array.from({ length: 8 }, () => point.map((value) => value + 0.005 * random.gaussian())),
        ),
    ],
    ['scan lines', 0.05, (random) => rows(rectangle, random, { along: 0.02, across: 0.25 })],
    [
      'shaky scan lines',
      0.05,
      (random) => rows(rectangle, random, { along: 0.02, across: 0.25, angle: 0.4, jitter: 0.01 }),
    ],
    [
      'thick scan lines',
      0.05,
      (random) => rows(rectangle, random, { along: 0.02, across: 0.25, angle: 0.4, jitter: 0.025 }),
    ],
    [
      'a hundredfold fall in density',
      0.05,
      (random) => scatter(rectangle, 5000, random, (x) => 100 ** (-x / 10)),
    ],
    [
      'a fivefold step in density',
      0.03,
      (random) => scatter(rectangle, 4000, random, (x) => (x < 5 ? 1 : 0.2)),
    ],
  ])('%s: one patch and no hole', async (_, tolerance, sample) => {
    const random = new Random(seed);
    const plane = await describeFigure(sample(random), random);
    expect(plane.patches.map(({ holes }) => holes.length)).toEqual([0]);
    expect(error(plane.area, rectangleArea)).toBeLessThan(tolerance);
  });

  test.each([5, 150])('%i strays neither stretch the outline nor make patches', async (strays) => {
    const random = new Random(seed);
    const points = [
      ...scatter(box(3, 3, 7, 7), 3000, random),
      ...scatter(() => true, strays, random),
      [60, 2],
      [1e7, -1e7],
    ];
    const plane = await describeFigure(points, random);
    expect(plane.patches).toHaveLength(1);
    expect(error(plane.area, 16)).toBeLessThan(0.02);
  });

  test.each([
    [
      'a strip and four far strays',
      60,
      [9, 0.3],
      [[0, 0]],
      [
        [2, 4],
        [5, 4.5],
        [4, 12],
        [9, 3],
      ],
    ],
    [
      'two long ledges',
      300,
      [30, 0.3],
      [
        [0, 0],
        [0, 3],
      ],
      [],
    ],
    [
      'three thin uprights',
      30,
      [0.2, 4],
      [
        [0, 0],
        [4, 0],
        [8, 0],
      ],
      [],
    ],
    [
      'five far clumps',
      16,
      [0.6, 0.6],
      [
        [0, 0],
        [9, 1],
        [4, 7],
        [15, 8],
        [-3, 11],
      ],
      [],
    ],
  ])(
    '%s: every outline stays by the points of one part',
    async (_, count, size, corners, strays) => {
      const random = new Random(seed);
      const parts = corners.map((corner) => block(random, count, corner, size));
      const plane = await describeFigure([...parts.flat(), ...strays], random);
      expectSound(plane);
      // The points lie 0.15 to 0.2 apart, and the parts nearly 3 or more.
      const isBy = (part, [x, y]) =>
        part.some((point) => Math.hypot(point[0] - x, point[1] - y) < 0.6);
      const owners = plane.patches.map(({ outline }) =>
        parts.findIndex((part) => outline.every((vertex) => isBy(part, plane.flat([vertex])))),
      );
      expect([...new Set(owners)].sort()).toEqual(parts.map((_, k) => k));
      expect(plane.patches.reduce((sum, patch) => sum + patch.count, 0)).toBeGreaterThan(
        0.85 * count * parts.length,
      );
    },
  );

  test('a thinly traced rectangular hole keeps its right angles', async () => {
    const random = new Random(seed);
    const plane = await describeFigure(
      scatter((x, y) => !box(3.5, 4, 6.5, 6)(x, y), 2000, random),
      random,
    );
    const [ax, ay, bx, by, cx, cy, dx, dy, ...rest] = plane.flat(plane.patches[0].holes[0]);
    expect(rest).toEqual([]);
    expect([
      ax + cx - bx - dx,
      ay + cy - by - dy,
      (bx - ax) * (cx - bx) + (by - ay) * (cy - by),
    ]).toEqual(Array(3).fill(expect.closeTo(0, 5)));
  });

  test('coplanar patches come apart, a small one beside a large one too', async () => {
    const random = new Random(seed);
    const parts = [box(0, 0, 6, 6), box(4, 7, 8, 8), box(7, 1, 7.7, 1.7)];
    const plane = await describeFigure(
      scatter((x, y) => parts.some((part) => part(x, y)), 4000, random),
      random,
    );
    expect(
      plane.patches.map(({ centroid }) =>
        parts.findIndex((part) => part(...plane.flat([centroid]))),
      ),
    ).toEqual([0, 1, 2]);
  });
});

test('areas have no bias to speak of, even from 300 points', async () => {
  const random = new Random(4);
  let sum = 0;
  for (let i = 0; i < 50; i++)
    sum += (await describeFigure(scatter(rectangle, 300, random), random)).area;
  expect(error(sum / 50, rectangleArea)).toBeLessThan(0.015);
});

test('three points give their triangle, and points in line give nothing', async () => {
  const random = new Random(5);
  expect(
    (
      await describeFigure(
        [
          [0, 0],
          [4, 0],
          [0, 3],
        ],
        random,
      )
    ).area,
  ).toBeCloseTo(6, 6);
  expect(
    (
      await describeFigure(
        [
          [0, 0],
          [1, 1],
          [2, 2],
          [3, 3],
        ],
        random,
      )
    ).area,
  ).toBeCloseTo(0, 6);
  expect(
    await describeFigure(
      [
        [1, 1],
        [1, 1],
        [1, 1],
      ],
      random,
    ),
  ).toMatchObject({ patches: [], area: 0 });
});

test('any heap of boxes gives sound rings', async () => {
  const place = fc.integer({ min: 0, max: 8 }),
    size = fc.integer({ min: 1, max: 30 }).map((tenths) => tenths / 10);
  const heaps = fc.array(fc.tuple(place, place, size, size, fc.integer({ min: 1, max: 400 })), {
    minLength: 1,
    maxLength: 12,
  });
  await fc.assert(
    fc.asyncProperty(heaps, fc.nat(), async (boxes, seed) => {
      const random = new Random(seed);
      const points = boxes.flatMap(([x, y, width, height, count]) =>
        Array.from({ length: count }, () => [
          x + width * random.uniform(),
          y + height * random.uniform(),
        ]),
      );
      expectSound(await describeFigure(points, random));
    }),
    { seed: 6, numRuns: 150 },
  );
});
