// Inputs that break plane fitters.
import { describe, expect, it } from 'vitest';
import { dot } from '../../src/manifold/vector.js';
import { Random } from '../../src/math/random.js';
import { boxFaces, clutterBox, rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { agreement, extended, moved, range, turned } from './layouts.js';
import { degreesBetween, fitOn } from './support.js';

const cube = (count, noise, low = 0) =>
  sampleLayout(
    { dim: 3, noise, parts: boxFaces([low, low, low], [low + 1, low + 1, low + 1]) },
    count,
    1,
  );
const sceneOf = (rows) => ({ dim: rows[0].length, positions: Float64Array.from(rows.flat()) });
const exact = { missed: 0, spurious: 0 };

describe.each(['webgpu', 'cpu'])('on %s', (backend) => {
  const fit = fitOn(backend);

  it('gives a noise-free cube its six faces exactly', async () => {
    const scene = cube(6000, 0);
    const result = await fit(scene);
    const { matches, ...score } = agreement(scene, result);
    expect(score).toEqual({ ...exact, wrong: 0 });
    matches.forEach((j, face) => {
      expect(degreesBetween(result.hyperplanes[j].normal, scene.planes[face].normal)).toBeLessThan(
        1e-4,
      );
      expect(Math.abs(result.hyperplanes[j].offset)).toBeCloseTo(
        Math.abs(scene.planes[face].offset),
        6,
      );
      expect(result.hyperplanes[j].noise).toBeLessThan(1e-6);
    });
  });

  it('keeps an exact plane wherever the cells fall', async () => {
    const random = new Random(0);
    const scene = sceneOf(range(40_000, () => [random.gaussian(), random.gaussian(), 2.5]));
    for (let seed = 0; seed < 20; seed++)
      expect((await fit(scene, { seed })).hyperplanes[0].count).toBeGreaterThan(39_990);
  });

  it.each([4, 30, 50_000])('gives %i points of constant z one plane', async (count) => {
    const random = new Random(count);
    const { hyperplanes, labels } = await fit(
      sceneOf(range(count, () => [random.gaussian(), random.gaussian(), 2.5])),
    );
    expect(hyperplanes).toMatchObject([{ count }]);
    expect(hyperplanes[0].normal[2]).toBeCloseTo(1, 9);
    expect(hyperplanes[0].offset).toBeCloseTo(2.5, 6);
    expect(labels.every((label) => label === 0)).toBe(true);
  });

  it.each([2, 3, 5])('puts one hyperplane through exactly %i points', async (dim) => {
    const random = new Random(dim);
    for (let trial = 0; trial < 10; trial++) {
      const rows = range(dim, () => range(dim, () => random.gaussian()));
      const { hyperplanes } = await fit(sceneOf(rows));
      expect(hyperplanes).toMatchObject([{ count: dim }]);
      for (const row of rows)
        expect(dot(row, hyperplanes[0].normal)).toBeCloseTo(hyperplanes[0].offset, 4);
    }
  });

  it.each([
    [
      'too few',
      [
        [0, 0, 0],
        [1, 2, 3],
      ],
    ],
    ['identical', range(500, () => [1, 2, 3])],
    ['collinear', range(500, (k) => [k, 2 * k + 1, -0.5 * k])],
  ])('gives %s points no plane and a reason', async (_, rows) => {
    const { hyperplanes, labels, reason } = await fit(sceneOf(rows));
    expect(hyperplanes).toEqual([]);
    expect([...new Set(labels)]).toEqual([-1]);
    expect(reason).toMatch(/\w+/);
  });

  it('gives a noisy line in 3D no plane', async () => {
    const random = new Random(1);
    expect(
      (
        await fit(
          sceneOf(
            range(3000, (k) => [k / 300, 0.01 * random.gaussian(), 0.01 * random.gaussian()]),
          ),
        )
      ).hyperplanes,
    ).toEqual([]);
  });

  it.each([
    ['away from the planes', 2, 5000],
    ['on a corner', 0, 5000],
    ['on a corner, and nine tenths of the cloud', 0, 90_000],
  ])('leaves out a pile of points at the origin, %s', async (_, low, copies) => {
    const scene = extended(
      cube(10_000, 0.003, low),
      range(copies, () => [0, 0, 0]),
    );
    const result = await fit(scene);
    expect(agreement(scene, result)).toMatchObject(exact);
    expect(result.labels.subarray(10_000).every((label) => label === -1)).toBe(true);
    for (const { noise } of result.hyperplanes)
      expect(Math.abs(noise / 0.003 - 1)).toBeLessThan(0.1);
  });

  it('makes no plane of clutter that is written fifty times', async () => {
    const once = sampleLayout(
      {
        dim: 3,
        noise: 0.005,
        parts: [rectangle([0, 0, 0], [2, 0, 0], [0, 2, 0]), clutterBox([0, 0, 0], [2, 2, 2], 1)],
      },
      2000,
      2,
    );
    const repeat = (values, width) =>
      values.constructor.from(
        { length: 50 * values.length },
        (_, k) => values[Math.floor(k / width / 50) * width + (k % width)],
      );
    const scene = { ...once, positions: repeat(once.positions, 3), labels: repeat(once.labels, 1) };
    const { wrong, ...score } = agreement(scene, await fit(scene));
    expect(score).toMatchObject(exact);
    expect(wrong).toBeLessThan(0.02);
  });

  it.each([
    [300, 1e9],
    [40_000, 1e30],
  ])('fits %i points as before with one more at %d', async (count, far) => {
    const scene = cube(count, 0.003);
    const [before, after] = [await fit(scene), await fit(extended(scene, [[far, -far, far / 3]]))];
    expect(after.labels[count]).toBe(-1);
    expect(after.hyperplanes.length).toBe(6);
    const { matches } = agreement(
      { planes: before.hyperplanes, labels: before.labels },
      { ...after, labels: after.labels.subarray(0, count) },
    );
    matches.forEach((j, k) =>
      expect(
        degreesBetween(after.hyperplanes[j].normal, before.hyperplanes[k].normal),
      ).toBeLessThan(0.2),
    );
  });

  const furniture = [
    ...boxFaces([0, 0, 0], [4, 3, 2]),
    ...boxFaces([1, 1, 0], [2, 2, 0.8], '+z -x -y'),
    clutterBox([0, 0, 0], [4, 3, 2], 5),
  ];
  const room = sampleLayout({ dim: 3, noise: 0.005, parts: furniture }, 30_000, 3);
  const order = [...room.labels.keys()].sort(
    (a, b) => room.positions[3 * a] - room.positions[3 * b],
  );
  it.each([
    [
      'moved to projected coordinates',
      moved(room, ([x, y, z]) => [x + 512_345, y + 5_403_210, z + 300]),
      1,
    ],
    ['turned', turned(room, 1), 1],
    ['in microns', moved(room, (point) => point.map((value) => value * 1e6)), 1e6],
    ['a billionth the size', moved(room, (point) => point.map((value) => value * 1e-9)), 1e-9],
    [
      'sorted',
      {
        ...moved(room, (_, i) => room.positions.subarray(3 * order[i], 3 * order[i] + 3)),
        labels: room.labels.map((_, i) => room.labels[order[i]]),
      },
      1,
    ],
  ])('finds the same planes in a room %s', async (_, scene, unit) => {
    const result = await fit(scene);
    const { matches, wrong, ...score } = agreement(scene, result);
    expect(score).toEqual(exact);
    expect(wrong).toBeLessThan(0.02);
    matches.forEach((j, truth) => {
      const { normal, noise, standardError } = result.hyperplanes[j];
      expect((degreesBetween(normal, scene.planes[truth].normal) * Math.PI) / 180).toBeLessThan(
        4 * standardError.normal,
      );
      expect(Math.abs(noise / unit / 0.005 - 1)).toBeLessThan(0.15);
    });
  });
});
