// One plane for one flat surface, and none for what is not flat, whatever the sensor does.
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { agreement, extended, range } from './layouts.js';
import { hills, sawnLog, sensed, sweptBush } from './sensors.js';
import { degreesBetween, RUNS, fitOn } from './support.js';

describe.each(RUNS)('on %s with seed %i', (backend, seed) => {
  const fit = fitOn(backend);

  it.each(Object.keys(sensed))('finds the surfaces of %s', async (name) => {
    const scene = sensed[name](seed);
    const { missed, spurious, wrong } = agreement(scene, await fit(scene));
    expect({ missed, spurious }).toEqual({ missed: 0, spurious: 0 });
    expect(wrong).toBeLessThan(0.07);
  });

  it('marks the bark of a log as facets, and without them gives its two ends', async () => {
    const { hyperplanes } = await fit(sawnLog(seed));
    expect(hyperplanes.filter(({ curved }) => curved).length).toBeGreaterThan(4);
    const ends = (await fit(sawnLog(seed), { facets: false })).hyperplanes;
    expect(ends.map(({ normal }) => Math.round(degreesBetween(normal, [1, 0, 0])))).toEqual([0, 0]);
  });

  it('cuts hills into thin facets, and makes no plane of the wood on them', async () => {
    const { hyperplanes, labels } = await fit(hills(seed, 30_000));
    expect(hyperplanes.length).toBeGreaterThan(15);
    expect(Math.max(...hyperplanes.map(({ rms }) => rms))).toBeLessThan(0.25);
    expect(hyperplanes.filter(({ curved }) => curved).length / hyperplanes.length).toBeGreaterThan(
      0.8,
    );
    expect(labels.subarray(0, 30_000).filter((label) => label >= 0).length).toBeGreaterThan(28_500);
    expect(labels.subarray(30_000).filter((label) => label >= 0).length).toBeLessThan(300);
  });

  it(`takes no sweep of a scanner for a surface`, async () => {
    expect((await fit(sweptBush(seed))).hyperplanes).toHaveLength(1);
  });

  it('warns of planes that lie over each other closer than their points, and of no others', async () => {
    expect((await fit(sensed['both faces of a thin wall, sparsely'](seed))).warnings).toEqual([
      expect.stringMatching(/lie over each other/),
    ]);
    expect((await fit(sensed['a gable at four points a square metre'](seed))).warnings).toEqual([]);
  });

  it('does not warn of one small panel on a large floor', async () => {
    const parts = [
      rectangle([0, 0, 0], [12, 0, 0], [0, 12, 0]),
      rectangle([5, 5, 0.03], [1.5, 0, 0], [0, 1.5, 0]),
    ];
    const scene = sampleLayout({ dim: 3, noise: 0.002, parts }, 15_000, seed);
    const { hyperplanes, warnings } = await fit(scene);
    expect({ planes: hyperplanes.length, warnings }).toEqual({ planes: 2, warnings: [] });
  });

  it.each([4, 6, 10, 25])('puts one plane through %i probed points', async (count) => {
    const random = new Random(seed + count);
    const rows = range(count, () => [
      random.between(0, 50),
      random.between(0, 50),
      0.02 * random.gaussian(),
    ]);
    expect(
      (await fit({ dim: 3, positions: Float64Array.from(rows.flat()) })).hyperplanes,
    ).toMatchObject([{ count }]);
  });

  it('keeps the label of a point that is repeated a hundred times', async () => {
    const scene = sampleLayout(
      { dim: 3, noise: 0.004, parts: [rectangle([0, 0, 0], [4, 0, 0], [0, 4, 0])] },
      800,
      seed,
    );
    expect(
      (
        await fit(
          extended(
            scene,
            range(100, () => [2, 2, 0]),
          ),
        )
      ).labels.at(-1),
    ).toBe(0);
  });
});
