// Near copies of a point are no new evidence, and small things that stand apart are no copies.
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { planProbes, stridesOverClumps } from '../../src/methods/robust/clumps.js';
import { boxFaces, clutterBox, rectangle, segment } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { agreement, crossing, range } from './layouts.js';
import { inClumps } from './sensors.js';
import { fitOn, RUNS } from './support.js';

/** A floor of 100 square units and a wall of 40, with some clutter. The sensor would stand at the origin. */
const corner = (count, seed) =>
  sampleLayout(
    {
      dim: 3,
      noise: 0.005,
      parts: [
        rectangle([-5, -5, -2], [10, 0, 0], [0, 10, 0]),
        rectangle([-5, 5, -2], [10, 0, 0], [0, 0, 4]),
        clutterBox([-4, -4, -1.5], [4, 4, 2], 30),
      ],
    },
    count,
    seed,
  );

const repeats = {
  'four times, a hair apart': { times: () => 4, jitter: 0.001 },
  'one to nine times': { times: (_, i) => 1 + (i % 9), jitter: 0.001 },
  'ten times in half of the scene': { times: ([x]) => (x > 0 ? 10 : 1), jitter: 0.001 },
  'thirty times along its ray': { times: () => 30, jitter: 0.003, alongRays: true },
};

describe.each(RUNS)('on %s with seed %i', (backend, seed) => {
  const fit = fitOn(backend);

  it.each(Object.keys(repeats))('each point %s gives the same planes and areas', async (name) => {
    const scene = inClumps(corner(2500, seed), repeats[name], seed);
    const result = await fit(scene);
    const { matches, missed, spurious, wrong } = agreement(scene, result);
    expect({ missed, spurious }).toEqual({ missed: 0, spurious: 0 });
    expect(wrong).toBeLessThan(0.03);
    [100, 40].forEach((area, j) =>
      expect(Math.abs(result.hyperplanes[matches[j]].area / area - 1)).toBeLessThan(0.1),
    );
  });

  it.each([2, 4])('each point eight times in %iD gives the same planes', async (dim) => {
    const once = crossing(dim, 4, 1000, 0.01)(seed);
    const scene = inClumps(once, { times: () => 8, jitter: 1e-4 }, seed);
    expect(agreement(scene, await fit(scene))).toMatchObject({ missed: 0, spurious: 0 });
  });

  it('outlines a plane of a few large clumps', async () => {
    const parts = [rectangle([-5, -5, -2], [10, 0, 0], [0, 10, 0])];
    const once = sampleLayout({ dim: 3, noise: 0.01, parts }, 300, seed);
    const { hyperplanes } = await fit(inClumps(once, { times: () => 40, jitter: 0.001 }, seed));
    expect(hyperplanes.map(({ patches }) => patches.length)).toEqual([1]);
    expect(Math.abs(hyperplanes[0].area - 100)).toBeLessThan(15);
  });

  const places = range(100, (k) => [30 * (k % 10), 30 * Math.floor(k / 10), (k * k) % 23]);

  it('takes no small face that stands far from all others for a clump', async () => {
    const parts = places.map((place, k) => rectangle(place, [1, 0, Math.sin(k)], [0, 1, k / 99]));
    const scene = sampleLayout({ dim: 3, noise: 0.002, parts }, 6000, seed);
    expect(agreement(scene, await fit(scene)).missed).toBeLessThan(5);
  });

  it('takes no short, exact line for a clump', async () => {
    const parts = places.map(([x, y], k) => segment([x, y], [x + Math.cos(k), y + Math.sin(k)]));
    const scene = sampleLayout({ dim: 2, noise: 1e-5, parts }, 1000, seed);
    // Some have too few points to be found. Thinning would lose nearly all.
    expect(agreement(scene, await fit(scene)).missed).toBeLessThan(60);
  });

  it('takes no small box for a clump', async () => {
    const parts = places.flatMap(([x, y, z]) => boxFaces([x, y, z], [x + 2, y + 2, z + 2]));
    const scene = sampleLayout({ dim: 3, noise: 0.002, parts }, 24_000, seed);
    const { labels } = await fit(scene);
    expect(labels.filter((label) => label >= 0).length).toBeGreaterThan(0.7 * labels.length);
  });
});

describe('the probes', () => {
  /** For points that are in the curve's order already. */
  const stridesOf = (count, pointAt) =>
    stridesOverClumps(
      Float32Array.from([...planProbes(count)].flatMap((i) => [...pointAt(i), ...pointAt(i)])),
      3,
      count,
    );

  it('see points within the cloud, in falling order, at any size', () => {
    for (const count of [120, 121, 1000, 12_311, 12_312, 131_071, 4_000_000]) {
      const places = planProbes(count);
      expect(places[0]).toBeLessThan(count);
      expect(places.filter((place, k) => place <= places[k + 1])).toHaveLength(0);
    }
    expect(planProbes(119)).toHaveLength(0);
  });

  it('thin only the stretch that has clumps, to about one point of each', () => {
    const strides = stridesOf(100_000, (i) => {
      const [place, copy] = i < 50_000 ? [i, 0] : [Math.floor(i / 5), i % 5];
      return [place >> 3, place & 7, 0.01 * copy];
    });
    expect(new Set(strides.subarray(0, 80))).toEqual(new Set([1]));
    expect(new Set(strides.subarray(-80))).toEqual(new Set([4.5]));
  });

  it.each([
    ['denser', 0.1, 4.5],
    ['sparser', 10, 1],
  ])(
    'beside widespread clumps, thin a stretch with none only if it is denser: %s',
    (_, step, stride) => {
      const strides = stridesOf(100_000, (i) => {
        const place = Math.floor(i / 5);
        return i < 30_000
          ? [step * (i >> 3), step * (i & 7), 0]
          : [place >> 3, place & 7, 0.01 * (i % 5)];
      });
      expect(new Set(strides.subarray(0, 40))).toEqual(new Set([stride]));
    },
  );

  it.each([
    [1, 1.5],
    [0.5, 1],
  ])('with twins at %f of the places, give a stride of %f', (share, stride) => {
    const places = range(50_000, (place) => place).flatMap((place) =>
      range(place % 2 < 2 * share ? 2 : 1, (copy) => [place >> 3, place & 7, 0.01 * copy]),
    );
    expect(new Set(stridesOf(places.length, (i) => places[i]))).toEqual(new Set([stride]));
  });

  it('hardly thin a line of random points, whose gaps are the most uneven of any real shape', () => {
    const random = new Random(0);
    const places = Float64Array.from(range(100_000, () => random.uniform())).sort();
    const strides = stridesOf(places.length, (i) => [places[i], 0, 0]);
    expect(strides.toSorted()[strides.length >> 1]).toBeLessThan(1.5);
  });
});
