import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { joinSegments } from '../../src/geometry/corners.js';
import { PlaneFrame } from '../../src/geometry/plane-frame.js';
import { areaOf, crosses, signedArea } from '../../src/geometry/ring.js';
import { ringOf, untangle } from '../../src/geometry/untangle.js';
import { generateScene } from '../../src/scenes/index.js';
import { polygon, rectangle, segment } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { cornersOf, gap, hipRoof, NOISE, pyramid, resultFor, trough } from './buildings.js';
import { describeScene } from './figures.js';

const totalArea = ({ hyperplanes }) => hyperplanes.reduce((sum, { area }) => sum + area, 0);

describe.each([1, 2, 3])('seed %i', (seed) => {
  test('a hip roof has five ridges and six corners, and its true area', async () => {
    const result = await resultFor(hipRoof, { seed, at: [500_000, 5_400_000, 200] });
    expect(result.edges.map(({ kind }) => kind)).toEqual(Array(5).fill('ridge'));
    expect(result.edges[4]).toMatchObject({
      length: expect.closeTo(4, 1),
      angle: expect.closeTo(106.26, 1),
    });
    expect(cornersOf(result).size).toBe(6);
    expect(Math.abs(totalArea(result) / 115 - 1)).toBeLessThan(0.02);
    for (const { normal, centroid, patches } of result.hyperplanes)
      for (const vertex of patches[0].outline)
        expect(new PlaneFrame(normal, centroid).height(vertex)).toBeCloseTo(0, 7);
  });

  test('a parapet one point wide gets no outline, and a broad one does', async () => {
    const roof = (width) => [
      rectangle([0, 0, 0], [10, 0, 0], [0, 10, 0]),
      polygon(
        [
          [0, 10],
          [10, 10],
          [10, 0],
          [10 + width, 0],
          [10 + width, 10 + width],
          [0, 10 + width],
        ].map((corner) => [...corner, 0.3]),
      ),
    ];
    const [thin, broad] = await Promise.all(
      [0.08, 0.8].map((width) => resultFor(roof(width), { seed, count: 2500 })),
    );
    expect(thin.hyperplanes.map(({ patches }) => patches.length)).toEqual([1, 0]);
    expect(Math.abs(broad.hyperplanes[1].area / 16.64 - 1)).toBeLessThan(0.15);
  });

  test('four faces share one apex', async () => {
    const result = await resultFor(pyramid, { seed });
    expect([result.edges.length, cornersOf(result).size]).toEqual([4, 5]);
  });

  test('a short face shares only its own length of a valley, and none across a step', async () => {
    expect((await resultFor(trough(), { seed })).edges).toMatchObject([
      { kind: 'valley', length: expect.closeTo(4, 0), planes: [0, 1], patches: [0, 0] },
    ]);
    expect((await resultFor(trough(0.5), { seed })).edges).toEqual([]);
  });
});

test('two walls meet in a corner', async () => {
  const walls = [
    rectangle([0, 0, 0], [4, 0, 0], [0, 0, 3]),
    rectangle([0, 0, 0], [0, 4, 0], [0, 0, 3]),
  ];
  expect((await resultFor(walls)).edges).toMatchObject([
    { kind: 'corner', angle: expect.closeTo(90, 6) },
  ]);
});

test('any fan of faces keeps simple rings that enclose its area', async () => {
  const spoke = fc.tuple(fc.integer({ min: 2, max: 8 }), fc.integer({ min: -3, max: 3 }));
  const fans = fc.array(spoke, { minLength: 3, maxLength: 9 });
  await fc.assert(
    fc.asyncProperty(fans, fc.integer({ min: 200, max: 3000 }), async (spokes, count) => {
      const tips = spokes.map(([radius, z], k) => {
        const angle = (2 * Math.PI * k) / spokes.length;
        return [radius * Math.cos(angle), radius * Math.sin(angle), z];
      });
      const parts = tips.map((tip, k) => polygon([[0, 0, 1], tip, tips[(k + 1) % tips.length]]));
      const { hyperplanes } = await resultFor(parts, { count });
      for (const { normal, centroid, patches } of hyperplanes) {
        for (const { outline, holes, area } of patches) {
          const rings = [outline, ...holes].map((ring) =>
            new PlaneFrame(normal, centroid).flatten(ring),
          );
          expect(rings.map((ring) => signedArea(ring) > 0)).toEqual(rings.map((_, k) => k === 0));
          expect(areaOf(rings)).toBeCloseTo(area, 6);
          expect(new Set(outline.map(String)).size).toBe(outline.length);
          expect(rings.some((a) => rings.some((b) => crosses(a, b)))).toBe(false);
        }
      }
    }),
    { seed: 3, numRuns: 80 },
  );
});

test.each([
  ['a notch through the far side', [[0, 0, 8, 0, 8, 3, 4, -1, 0, 3]], [[4.5], [4.5]]],
  ['a notch that touches it', [[0, 0, 4, 0, 8, 0, 8, 3, 4, 0, 0, 3]], [[6], [6]]],
  [
    'a hole over the edge',
    [
      [0, 0, 6, 0, 6, 4, 0, 4],
      [2, -1, 2, 1, 4, 1, 4, -1],
    ],
    [[22]],
  ],
  [
    'a sound hole',
    [
      [0, 0, 6, 0, 6, 4, 0, 4],
      [2, 1, 2, 2, 4, 2, 4, 1],
    ],
    [[24, -2]],
  ],
])('untangling %s', (_, rings, areas) => {
  const places = rings.map((ring) => ring.flatMap((x, k) => (k % 2 ? [] : { x, y: ring[k + 1] })));
  const polygons = untangle(places, 0.1, (_, x, y) => ({ x, y }));
  expect(polygons.map((loops) => loops.map((loop) => signedArea(ringOf(loop))))).toEqual(areas);
});

test('thousands of planes keep the accuracy of one', async () => {
  const tiles = Array.from({ length: 1500 }, (_, k) => rectangle([0, 0, k], [3, 0, 0], [0, 2, 0]));
  const errors = (await resultFor(tiles, { count: 450_000 })).hyperplanes.map(
    ({ area }) => area / 6 - 1,
  );
  expect(Math.abs(errors.reduce((sum, error) => sum + error) / 1500)).toBeLessThan(0.01);
  expect(Math.hypot(...errors) / Math.sqrt(1500)).toBeLessThan(0.025);
});

test('facets get a rough outline of the right area, and are joined only in a small scene', async () => {
  const facetsOf = (count) => {
    const scene = generateScene('cube', { count });
    scene.planes = scene.planes.map((plane) => ({ ...plane, curved: true }));
    return describeScene(scene);
  };
  const result = await facetsOf(9000);
  expect(Math.abs(totalArea(result) / 6 - 1)).toBeLessThan(0.03);
  expect(cornersOf(result).size).toBeGreaterThanOrEqual(24);
  expect(cornersOf(await facetsOf(6000)).size).toBe(8);
});

test('in 2D, segments share a corner, a stem ends on its bar, and a gap stays open', async () => {
  const parts = [
    segment([0, 0], [6, 0]),
    segment([0, 0], [0, 4]),
    segment([3, 0], [3, 3]),
    segment([7, 1], [7, 4]),
  ];
  const { hyperplanes } = await describeScene(
    sampleLayout({ dim: 2, parts, noise: NOISE }, 800),
    NOISE,
  );
  joinSegments(hyperplanes);
  const ends = hyperplanes.flatMap(({ segments: [{ start, end }] }) => [start, end]);
  const near = (place, reach) => ends.filter((end) => gap(end, place) < reach);
  const [one, two] = near([0, 0], 0.005);
  expect(one).toEqual(two);
  expect([near([3, 0], 0.005).length, near([7, 0], 0.9).length]).toEqual([1, 0]);
});
