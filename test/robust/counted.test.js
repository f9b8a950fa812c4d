// What `planeCount` adds to a default fit, and what it leaves alone.
import { describe, expect, it } from 'vitest';
import { blob, boxFaces, rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { agreement, crossGable, crossing, range, star } from './layouts.js';
import { fitOn, RUNS } from './support.js';

const hall = (count, seed) =>
  sampleLayout({ dim: 3, noise: 0.003, parts: boxFaces([0, 0, 0], [8, 6, 3]) }, count, seed);

describe.each(RUNS)('on %s with seed %i', (backend, seed) => {
  const fit = fitOn(backend);
  const some = (make) => range(6, (k) => make(6 * seed + k));

  it('changes no label where the default fit has so many planes', async () => {
    for (const scene of some(crossGable)) {
      const { hyperplanes, labels } = await fit(scene);
      expect((await fit(scene, { planeCount: hyperplanes.length })).labels).toEqual(labels);
    }
  });

  it('keeps the largest planes of a cloud that is fitted by a sample', async () => {
    const scene = hall(600_000, seed);
    const largest = await fit(scene, { maxPlanes: 2 });
    const { labels } = await fit(scene, { planeCount: 2 });
    expect(labels.filter((label, i) => label !== largest.labels[i])).toHaveLength(0);
    expect((await fit(scene, { planeCount: 7 })).hyperplanes).toHaveLength(7);
  });

  it.each([
    ['lines of a crowded star', star(15, 22, 1400)],
    ['planes under 90% clutter', crossing(3, 4, 5000, 0.02, 0.9)],
  ])('finds many of the %s that the default fit misses', async (_, make) => {
    let [byDefault, counted] = [0, 0];
    for (const scene of some(make)) {
      byDefault += agreement(scene, await fit(scene)).missed;
      counted += agreement(scene, await fit(scene, { planeCount: scene.planes.length })).missed;
    }
    expect(counted).toBeLessThan(0.75 * byDefault);
  });

  it('makes up the count with no slab through the trees', async () => {
    const parts = [
      rectangle([0, 0, 0], [60, 0, 0], [0, 60, 0], { density: 0.2 }),
      ...range(9, (k) => blob([10 + 20 * (k % 3), 10 + 20 * Math.floor(k / 3), 9], [3, 3, 3], 60)),
    ];
    const wood = sampleLayout({ dim: 3, noise: 0.03, parts }, 20_000, seed);
    const { hyperplanes } = await fit(wood, { planeCount: 3 });
    expect(hyperplanes).toHaveLength(3);
    expect(Math.max(...hyperplanes.map(({ noise }) => noise))).toBeLessThan(0.5);
  });

  it('gives many times the planes that there are', async () => {
    expect((await fit(hall(30_000, seed), { planeCount: 60 })).hyperplanes).toHaveLength(60);
  });
});
