import { expect, test } from 'vitest';
import { planeAt } from '../../src/geometry/plane-at.js';
import { samplePlanes, shareOut } from '../../src/geometry/sample.js';
import { describeShapes, partLocator } from '../../src/geometry/shape.js';
import { generateScene } from '../../src/scenes/index.js';
import { corners, rectangle, segment } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { describeScene, surveyOf } from './figures.js';

const NOISE = 0.005;
const parts = [
  // A wall with a window and, past a gap, a second piece; and a roof that falls to the east at 3 in 4.
  rectangle([0, 0, 0], [6, 0, 0], [0, 0, 3], { holes: [corners([2, 0, 1], [2, 0, 0], [0, 0, 1])] }),
  rectangle([8, 0, 0], [2, 0, 0], [0, 0, 3]),
  rectangle([0, 1, 6], [4, 0, -3], [0, 4, 0]),
];
const house = await describeScene(sampleLayout({ dim: 3, parts, noise: NOISE }, 20_000), NOISE);

test('planeAt gives the patch under a point, with its true area, slope and dip direction', () => {
  expect(planeAt(house, [2, 3, 4.51])).toMatchObject({
    index: 1,
    plane: house.hyperplanes[1],
    distance: expect.closeTo(0.008, 3),
    area: expect.closeTo(20, 0),
    slope: expect.closeTo(36.87, 2),
    dipDirection: expect.closeTo(90, 6),
  });
  expect(planeAt(house, [1, 0, 1])).toMatchObject({
    index: 0,
    area: expect.closeTo(16, 0),
    slope: 90,
  });
  expect(planeAt(house, [9, 0, 1]).patch).toBe(house.hyperplanes[0].patches[1]);
});

test('planeAt finds nothing in a hole, past an edge or off the plane, unless the tolerance reaches', () => {
  for (const [point, distance] of [
    [[3, 0, 1.5], 0.5],
    [[6.6, 0, 1], 0.6],
    [[1, -0.3, 1], 0.3],
  ]) {
    expect(planeAt(house, point)).toBeUndefined();
    expect(planeAt(house, point, { tolerance: 1 })).toMatchObject({
      index: 0,
      distance: expect.closeTo(distance, 1),
    });
  }
});

test('planeAt names a wrong argument', () => {
  expect(() => planeAt(house, [1, 2])).toThrow(/3 finite numbers/);
  expect(() => planeAt(house, [1, NaN, 2])).toThrow(
    expect.objectContaining({ code: 'invalid-points' }),
  );
  expect(() => planeAt(house, [1, 0, 1], { tolerance: -1 })).toThrow(/tolerance/);
  expect(() => planeAt(undefined, [1, 0, 1])).toThrow(/result/);
});

test('partLocator gives the patch that holds a point, or the nearest', () => {
  expect(
    [
      [1, 0, 1],
      [3, 0, 1.5],
      [6.5, 0, 1],
      [7.5, 0, 1],
      [9, 0, 1],
    ].map(partLocator(house.hyperplanes[0])),
  ).toEqual([0, 0, 0, 1, 1]);
});

test.each([
  [[0, -1, 1], 180],
  [[0, 1, -1], 180],
  [[-1, 1, 2], 315],
  [[0, 0, 1], 0],
])('normal %j dips towards %i', async (normal, bearing) => {
  const planes = [{ normal: normal.map((value) => value / Math.hypot(...normal)) }];
  const { hyperplanes } = await describeScene({
    dim: 3,
    positions: new Float64Array(3),
    labels: new Int32Array(1),
    planes,
  });
  expect(hyperplanes[0].dipDirection).toBeCloseTo(bearing, 9);
});

test('doorways break the walls of a floor plan into segments', async () => {
  const scene = generateScene('floorplan');
  const plan = await describeScene(scene, 0.012);
  expect(plan.hyperplanes.flatMap(({ segments }) => segments)).toHaveLength(14);
  const {
    index,
    plane,
    segment: { start, end, length },
  } = planeAt(plan, [4, 4.8]);
  const between = scene.positions.filter(
    (y, at) => at % 2 === 1 && scene.labels[at >> 1] === index && y > 2.9 && y < 5.2,
  );
  const [low, high] = [Math.min(...between), Math.max(...between)];
  expect([...[start[1], end[1]].sort(), length]).toEqual(
    [low, high, high - low].map((value) => expect.closeTo(value, 9)),
  );
  expect(
    [
      [4, 3],
      [4, 1],
      [4, 9],
    ].map(partLocator(plane)),
  ).toEqual([0, 1, 2]);
  expect(planeAt(plan, [4, 2.45])).toBeUndefined();
});

test('a segment survives a hundredfold fall in density, and strays do not lengthen it', async () => {
  const pieces = Array.from({ length: 10 }, (_, i) =>
    segment([i, 0], [i + 1, 0], { density: 100 ** (-i / 9) }),
  );
  const strays = segment([15, 0], [300, 0], { density: 4e-5 });
  const {
    hyperplanes: [{ segments }],
  } = await describeScene(sampleLayout({ dim: 2, parts: [...pieces, strays], noise: 0 }, 4000));
  expect(segments.map(({ length }) => length)).toEqual([expect.closeTo(10, 0)]);
});

test('it takes one bounded, rising sample that reaches a tiny plane among two million labels', async () => {
  const labels = new Int32Array(2_000_000).fill(-1, 0, 1000).fill(1, 1_500_000, 1_500_020);
  const planes = [labels.length - 1020, 20].map((count) => ({
    normal: [0, 1],
    centroid: [0, 0],
    count,
    copies: 1,
    noise: 0,
  }));
  const calls = [];
  const take = async (indices) => {
    calls.push(indices);
    return Float64Array.from([...indices].flatMap((index) => [index, 0]));
  };
  const survey = surveyOf(2, new Float64Array(2 * labels.length), labels, []);
  const [, tiny] = await describeShapes({ dim: 2, planes, survey, labels, take, seed: 0 });
  expect(calls).toHaveLength(1);
  expect(calls[0].length).toBeLessThan(20_000);
  expect(calls[0].every((index, i) => index >= 1000 && (i === 0 || index > calls[0][i - 1]))).toBe(
    true,
  );
  expect(tiny.segments).toMatchObject([{ length: 19, count: 20 }]);
});

test('large planes are sampled evenly from a small share of the labels, even where they alternate', () => {
  let reads = 0;
  const labels = new Proxy(
    Int32Array.from({ length: 2_000_000 }, (_, i) => i % 4),
    { get: (all, key) => (reads++, all[key]) },
  );
  const counts = Array(4).fill(500_000);
  const { indices, members } = samplePlanes(labels, counts, 0, shareOut(counts));
  expect(reads).toBeLessThan(100_000);
  expect(indices.every((index, i) => i === 0 || index > indices[i - 1])).toBe(true);
  members.forEach((places, plane) => {
    expect(places.length).toBeCloseTo(5000, -1);
    expect(places.every((place) => indices[place] % 4 === plane)).toBe(true);
    expect(indices[places[2500]] / 2_000_000).toBeCloseTo(0.5, 1);
  });
});

test('above 3D there are no shapes, and planeAt goes by distance alone', async () => {
  const planes = [{ normal: [0, 0, 0, 1] }];
  const result = await describeScene(
    { dim: 4, positions: new Float64Array(4), labels: new Int32Array(1), planes },
    0.1,
  );
  expect(planeAt(result, [50, 50, 50, 0.2])).toEqual({
    index: 0,
    plane: result.hyperplanes[0],
    distance: 0.2,
  });
  expect(result.hyperplanes[0].patches).toBeUndefined();
});
