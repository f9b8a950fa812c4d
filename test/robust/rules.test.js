// Each of these fails without the rule that it names.
import { describe, expect, it } from 'vitest';
import { normalized, scaled } from '../../src/manifold/vector.js';
import { Random } from '../../src/math/random.js';
import { blob, clutterBox, rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { agreement, crossGable, crossing, estate, hipped, moved, range, star } from './layouts.js';
import { fitOn } from './support.js';

describe.each(['webgpu', 'cpu'])('on %s', (backend) => {
  const fit = fitOn(backend);

  it('does not take the facets of a knobbly ball for slices, once a few have died', async () => {
    let labelled = 0;
    for (let seed = 0; seed < 8; seed++) {
      const random = new Random(seed);
      const points = range(10_000, () => {
        const way = normalized(range(3, () => random.gaussian()));
        const knob = way.reduce((product, step) => product * Math.sin(9 * step), 0.15);
        return scaled(way, 1 + knob + 0.003 * random.gaussian());
      });
      const { labels } = await fit({ dim: 3, positions: Float64Array.from(points.flat()) });
      labelled += labels.filter((label) => label >= 0).length / labels.length / 8;
    }
    expect(labelled).toBeGreaterThan(0.6);
  });

  describe('a copy that is turned, moved and reordered', () => {
    const parts = [rectangle([0, 0, 0], [9, 0, 0], [2, 6, 0])];
    const hills = (count) =>
      moved(sampleLayout({ dim: 3, noise: 0.01, parts }, count, 0), ([x, y, z]) => [
        x,
        y,
        z + Math.sin(x) * Math.cos(y),
      ]);
    const pointOf = ({ positions }, i) => [...positions.subarray(3 * i, 3 * i + 3)];
    const plain = hills(8000);
    const many = hills(24_000);

    async function changed(scene, round, seed) {
      const copy = moved(scene, (_, i) => {
        const [x, y, z] = pointOf(scene, scene.labels.length - 1 - i);
        return [0.6 * x - 0.8 * z + 50, y, 0.8 * x + 0.6 * z].map(round);
      });
      const [first, second] = [await fit(scene, { seed }), await fit(copy, { seed })];
      expect(first.hyperplanes.length).toBeGreaterThan(20);
      return agreement(
        { labels: first.labels, planes: first.hyperplanes },
        { ...second, labels: second.labels.toReversed() },
      ).wrong;
    }

    it.each([
      ['a curved surface', plain],
      ['one in whole millimetres', moved(many, (point) => point.map((x) => +x.toFixed(3)))],
      ['one whose points each come four times', moved(many, (_, i) => pointOf(many, i % 6000))],
      [
        'one whose points come in pairs that the sort cannot part',
        moved(many, (_, i) => pointOf(many, i % 12_000).map((x) => x + 1e-9 * i)),
      ],
    ])('gives %s the same facets', async (_, scene) => {
      for (let seed = 0; seed < 2; seed++)
        expect(await changed(scene, Number, seed)).toBeLessThan(0.001);
    });

    it('keeps most of them where it is rounded to f32 as well', async () => {
      let sum = 0;
      for (let seed = 0; seed < 4; seed++) sum += await changed(plain, Math.fround, seed);
      // Cells that lie along the coordinate axes change the facet of about half the points.
      expect(sum / 4).toBeLessThan(0.15);
    });
  });

  it('labels the points near a noisy ridge by their side of it', async () => {
    const parts = [-3, 3].map((run) => rectangle([0, 0, 0], [0, 8, 0], [run, 0, -0.8]));
    const scene = sampleLayout({ dim: 3, noise: 0.08, parts }, 3000, 0);
    const { missed, spurious, wrong } = agreement(scene, await fit(scene));
    expect([missed, spurious]).toEqual([0, 0]);
    // The likelier plane is the wrong one for 4% of these points.
    expect(wrong).toBeLessThan(0.01);
  });
});

describe('over several scenes', () => {
  const fit = fitOn('cpu');
  const total = async (scenes, count, name) => {
    let sum = 0;
    for (let seed = 0; seed < count; seed++) {
      const scene = scenes(seed);
      sum += agreement(scene, await fit(scene))[name];
    }
    return sum;
  };

  it('keeps a small plane whose copies share its points', async () =>
    expect(await total(crossing(5, 4, 120, 0.03), 40, 'missed')).toBe(0));

  it('finds sparse lines in a crowded cloud, whose tiles are wider', async () => {
    expect(await total(star(11, 20, 1100), 10, 'missed')).toBeLessThan(11);
  });

  it('makes no plane of a rod and the clutter beside it', async () => {
    const parts = [
      rectangle([0, 0, 0], [2, 0, 0], [0, 2, 0]),
      blob([1, 1, 0.4], [0.03, 0.03, 0.38], 0.1),
      clutterBox([0, 0, 0], [2, 2, 1], 0.3),
    ];
    const legs = (seed) => sampleLayout({ dim: 3, noise: 0.004, parts }, 30_000, seed);
    expect(await total(legs, 4, 'spurious')).toBe(0);
  });

  it('joins two flight strips on one face, where the other face has them closer', async () => {
    const parts = [-4, 4].map((run) => rectangle([0, 0, 0], [0, 14, 0], [run, 0, -2.8]));
    const shifted = ([x, y, z], i) => (i % 8 < 3 ? [x + 0.045, y, z + 0.14] : [x, y, z]);
    const roofs = (seed) =>
      moved(sampleLayout({ dim: 3, noise: 0.025, parts }, 2500, seed), shifted);
    // There they are 5.6 deviations apart. Without the rule, nearly every scene has a third plane.
    expect(await total(roofs, 20, 'spurious')).toBeLessThan(2);
  });

  it('finds small hips among the strays of a whole estate', async () =>
    // Each has about 37 points. Without a search of clusters, 49 of the 288 are missed.
    expect(await total(estate(hipped(6, 3, 4.5, 2), 5), 4, 'missed')).toBeLessThan(30));

  it('keeps distant flat roofs apart, though a slight tilt would join them', async () => {
    const parts = [0, 1].map((k) => rectangle([22 * k, 0, 0.05 * k], [6, 0, 0], [0, 9, 0]));
    const roofs = (seed) => sampleLayout({ dim: 3, noise: 0.03, parts }, 1600, seed);
    expect(await total(roofs, 8, 'missed')).toBe(0);
  });

  it('parts the small coplanar faces of a cross gable, which meet tip to tip', async () => {
    // Without the rule, 18 of these 48 faces are missed.
    expect(await total(crossGable, 6, 'missed')).toBeLessThan(6);
  });

  it('leaves the faces of the greater roof whole where a smaller one crosses it', async () => {
    const parts = [rectangle([-4, -5, 0], [8, 0, 0], [0, 10, 0])];
    const roofs = (seed) => {
      const flat = sampleLayout({ dim: 3, noise: 0.02, parts }, 1400, seed);
      const labels = new Int32Array(1400);
      const scene = moved(flat, ([x, y, z], i) => {
        const [main, wing] = [0.7 * Math.abs(x), 0.75 * Math.abs(y)];
        labels[i] = main < wing ? Number(x > 0) : 2 + 2 * (x > 0) + (y > 0);
        return [x, y, z - Math.min(main, wing)];
      });
      return { ...scene, labels, planes: range(6, () => ({})) };
    };
    // Without the rule, there are 15.
    expect(await total(roofs, 6, 'spurious')).toBeLessThan(2);
  });

  /** The points a scene that a floor takes of a strip of clutter which leads away from it. One scene says little: most give none. */
  async function creep(halfHeight, weight, seeds) {
    const parts = [
      rectangle([0, 0, 0], [4, 0, 0], [0, 4, 0]),
      rectangle([4, 0, -0.3], [8, 0, 0], [0, 2, 0]),
      clutterBox([4, 2, -halfHeight], [12, 2.1, halfHeight], weight),
    ];
    let taken = 0;
    for (let seed = 0; seed < seeds; seed++) {
      const scene = sampleLayout({ dim: 3, noise: 0.01, parts }, 9000, seed);
      const { labels } = await fit(scene);
      const upper = labels[scene.labels.indexOf(0)];
      taken += labels.filter((label, i) => label === upper && scene.positions[3 * i] > 6).length;
    }
    return taken / seeds;
  }

  it('lets no plane creep along a strip of clutter at its own height', async () =>
    // Without the rule, it takes over 50.
    expect(await creep(0.02, 0.3, 40)).toBeLessThan(12.5));

  // With neither the rule for lines nor that for sidebands, it takes over 40.
  it.each([4, 60])('nor along a strip that is thicker than itself, in %i scenes', async (seeds) =>
    expect(await creep(0.05, 0.96, seeds)).toBeLessThan(12.5),
  );

  it('makes no plane of a parapet one point wide, unless the planes are counted', async () => {
    const parts = [
      rectangle([0, 0, 0], [10, 0, 0], [0, 10, 0]),
      rectangle([0, 10, 0.3], [10, 0, 0], [0, 0.1, 0]),
      rectangle([10, 0, 0.3], [0.1, 0, 0], [0, 10, 0]),
    ];
    const scene = sampleLayout({ dim: 3, noise: 0.01, parts }, 3000, 0);
    const { hyperplanes, labels } = await fit(scene);
    expect(hyperplanes).toHaveLength(1);
    expect(labels.filter((label) => label === 0)).toHaveLength(hyperplanes[0].count);
    expect(labels.filter((_, i) => scene.labels[i] > 0).every((label) => label === -1)).toBe(true);
    const counted = await fit(scene, { planeCount: 2 });
    expect(counted.hyperplanes.map(({ area }) => area > 0)).toEqual([true, false]);
  });

  it("gives a parapet's place within maxPlanes or planeCount to the next plane", async () => {
    const parts = [
      rectangle([0, 0, 0], [10, 0, 0], [0, 10, 0]),
      rectangle([0, 10, 0.3], [10, 0, 0], [0, 0.1, 0]),
      rectangle([10, 0, 0.3], [0.1, 0, 0], [0, 10, 0]),
      rectangle([3, 3, 1], [1.1, 0, 0], [0, 1, 0.6]),
    ];
    const scene = sampleLayout({ dim: 3, noise: 0.01, parts }, 3000, 0);
    const counted = await fit(scene, { planeCount: 3 });
    expect(counted.hyperplanes.map(({ area }) => area > 0)).toEqual([true, false, true]);
    const { hyperplanes, labels } = await fit(scene, { maxPlanes: 2 });
    expect((await fit(scene, { planeCount: 2 })).labels).toEqual(labels);
    expect(hyperplanes.map(({ area }) => area > 0)).toEqual([true, true]);
    expect(labels.filter((label) => label === 1)).toHaveLength(hyperplanes[1].count);
    expect(labels[scene.labels.indexOf(2)]).toBe(1);
  });

  it("keeps no slices of a volume that hid each other's sidebands", async () => {
    const parts = [clutterBox([0, 0, 0], [1, 1, 1], 1)];
    const boxes = (seed) => sampleLayout({ dim: 3, noise: 0, parts }, 5000, seed);
    expect(await total(boxes, 4, 'spurious')).toBe(0);
  });
});
