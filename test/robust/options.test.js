import { describe, expect, it } from 'vitest';
import { dot } from '../../src/manifold/vector.js';
import { boxFaces, clutterBox, rectangle, segment } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { agreement, crossing, layouts, range } from './layouts.js';
import { degreesBetween, fitOn } from './support.js';

const UP = [0, 0, 1];
const tilted = (degrees, z) =>
  rectangle([0, 0, z], [2, 0, 2 * Math.tan((degrees * Math.PI) / 180)], [0, 2, 0]);
const parts = [
  ...boxFaces([0, 0, 0], [5, 4, 3], '-z -x -y'),
  ...boxFaces([2, 2, 0], [3, 2.6, 0.7], '+z'),
  clutterBox([0, 0, 0], [5, 4, 3], 3),
];
const room = sampleLayout({ dim: 3, noise: 0.005, parts }, 30_000, 1);
const counts = ({ hyperplanes }) => hyperplanes.map(({ count }) => count);

describe.each(['webgpu', 'cpu'])('on %s', (backend) => {
  const fit = fitOn(backend);

  it('keeps every labelled point within half a window, and nearly every such point', async () => {
    const { hyperplanes, labels } = await fit(room, { window: 0.016 });
    expect(hyperplanes.length).toBe(4);
    const distances = [...labels.keys()]
      .filter((i) => labels[i] >= 0)
      .map((i) =>
        Math.abs(
          dot(hyperplanes[labels[i]].normal, room.positions.subarray(3 * i, 3 * i + 3)) -
            hyperplanes[labels[i]].offset,
        ),
      );
    // The last refit moves a plane by a hair.
    expect(Math.max(...distances)).toBeLessThan(0.009);
    // 89% of Gaussian noise is within 1.6 deviations.
    expect(distances.length / room.labels.filter((label) => label >= 0).length).toBeGreaterThan(
      0.86,
    );
  });

  it('takes layers within one window as one plane', async () => {
    const scene = layouts['parallel planes six deviations apart'](0);
    expect(counts(await fit(scene, { window: 0.2 }))).toEqual([10_000]);
  });

  it('holds minPoints in the result, to the point', async () => {
    const all = counts(await fit(room));
    expect(counts(await fit(room, { minPoints: all[3] }))).toEqual(all);
    const result = await fit(room, { minPoints: all[3] + 1 });
    expect(counts(result)).toEqual(all.slice(0, 3));
    expect(result.labels.filter((label) => label >= 0).length).toBe(all[0] + all[1] + all[2]);
    expect((await fit(room, { minPoints: 25_000 })).reason).toMatch(/minPoints/);
  });

  it.each(['maxPlanes', 'planeCount'])('keeps the largest planes under %s', async (option) => {
    expect(counts(await fit(room, { [option]: 2 }))).toEqual(counts(await fit(room)).slice(0, 2));
  });

  it.each([5, 7])('makes up a planeCount of %i', async (planeCount) => {
    const result = await fit(room, { planeCount });
    expect(result.hyperplanes.length).toBe(planeCount);
    expect(Math.min(...counts(result))).toBeGreaterThanOrEqual(3);
  });

  it('splits a ridge too shallow to stand out, when told that there are two planes', async () => {
    const scene = sampleLayout(
      { dim: 2, noise: 0.02, parts: [segment([-5, 0], [0, 0.05]), segment([0, 0.05], [5, 0])] },
      2000,
      1,
    );
    expect((await fit(scene)).hyperplanes.length).toBe(1);
    const slopes = (await fit(scene, { planeCount: 2 })).hyperplanes
      .map(({ normal }) => -normal[0] / normal[1])
      .sort((a, b) => a - b);
    expect(slopes[0]).toBeCloseTo(-0.01, 2);
    expect(slopes[1]).toBeCloseTo(0.01, 2);
  });

  it('gives planeCount planes where there are none', async () => {
    expect(
      (
        await fit(
          sampleLayout({ dim: 2, noise: 0, parts: [clutterBox([0, 0], [1, 1], 1)] }, 300, 1),
          { planeCount: 2 },
        )
      ).hyperplanes.length,
    ).toBe(2);
  });

  it('keeps planes along an axis, or across it, and no strips of the others', async () => {
    const level = await fit(room, { axis: { direction: UP, within: 3 } });
    expect(level.hyperplanes.map(({ offset }) => Math.round(10 * offset) + 0)).toEqual([0, 7]);
    const walls = await fit(room, { axis: { direction: UP, within: 3, perpendicular: true } });
    expect(walls.hyperplanes.map(({ normal }) => Math.round(degreesBetween(normal, UP)))).toEqual([
      90, 90,
    ]);
    expect([...counts(level), ...counts(walls)].sort((a, b) => b - a)).toEqual(
      counts(await fit(room)),
    );
  });

  it('turns a plane a hair outside the axis limit into it, and leaves out one well outside', async () => {
    const scene = sampleLayout(
      { dim: 3, noise: 0.01, parts: [tilted(5.2, 0), tilted(12, 2)] },
      6000,
      1,
    );
    const { hyperplanes } = await fit(scene, { axis: { direction: UP, within: 5 } });
    expect(hyperplanes.length).toBe(1);
    expect(degreesBetween(hyperplanes[0].normal, UP)).toBeLessThanOrEqual(5);
    expect(degreesBetween(hyperplanes[0].normal, UP)).toBeGreaterThan(4.99);
  });

  it('repeats itself for a seed, and finds the same planes for another', async () => {
    const [first, again, other] = [
      await fit(room, { seed: 7 }),
      await fit(room, { seed: 7 }),
      await fit(room, { seed: 8 }),
    ];
    expect(again.hyperplanes).toEqual(first.hyperplanes);
    expect(again.labels).toEqual(first.labels);
    expect(agreement(room, other)).toMatchObject({ missed: 0, spurious: 0 });
  });

  it('is not misled by normals that are wrong, zero or NaN', async () => {
    const normals = Float32Array.from(
      range(
        room.labels.length,
        (i) =>
          [
            [0.6, 0, 0.8],
            [0, 0, 0],
            [NaN, 1, 0],
          ][i % 3],
      ).flat(),
    );
    expect(agreement(room, await fit({ ...room, normals }))).toMatchObject({
      missed: 0,
      spurious: 0,
    });
  });

  it('starts from the normals of the input where random starts are hopeless', async () => {
    const scene = crossing(16, 6, 1500, 0.02)(0);
    const normals = Float32Array.from(
      [...scene.labels].flatMap((label) => scene.planes[label].normal),
    );
    expect(agreement(scene, await fit({ ...scene, normals }))).toMatchObject({
      missed: 0,
      spurious: 0,
    });
  });

  it('gives coplanar patches one plane unless asked to split them', async () => {
    const scene = layouts['coplanar patches far apart'](0);
    const areas = ({ hyperplanes }) =>
      hyperplanes.map(({ patches }) => patches.map(({ area }) => Math.round(area)));
    expect(areas(await fit(scene))).toEqual([[9], [4, 2]]);
    expect(areas(await fit(scene, { splitPatches: true }))).toEqual([[9], [4], [2]]);
  });
});
