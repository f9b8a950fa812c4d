// More frames of a lidar at rest must not turn its scan lines into planes, and real strips must stay planes.
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { findRibbons, stridesOverRibbons } from '../../src/methods/robust/ribbons.js';
import { unitStrides } from '../../src/methods/robust/strides.js';
import { divide, isLeaf, rightOf } from '../../src/methods/robust/tree.js';
import { rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { agreement, besideEstate, moved, range } from './layouts.js';
import { cameraAtRest, lidarAtRest, scannerAtRest } from './sensors.js';
import { fitOn, RUNS } from './support.js';

/** In whole centimetres. A ray's repeats then differ only in their last digits. */
const withRoundRanges = (scene) =>
  moved(scene, (point) => {
    const length = Math.hypot(...point);
    return point.map((value) => (value * Math.round(100 * length)) / (100 * length));
  });

const atRest = {
  '8 turns of a lidar': (seed) => lidarAtRest(seed, 8),
  '30 turns of a precise lidar': (seed) => lidarAtRest(seed, 30, { noise: 0.005 }),
  '20 turns of a lidar with fixed rays': (seed) => lidarAtRest(seed, 20, { locked: true }),
  '5 turns of a 2D scanner': (seed) => scannerAtRest(seed, 5),
  '14 turns of a 2D scanner': (seed) => scannerAtRest(seed, 14),
  '50 turns of a 2D scanner': (seed) => scannerAtRest(seed, 50),
  '10 turns of a coarse 2D scanner': (seed) => withRoundRanges(scannerAtRest(seed, 10)),
  '4 frames of a depth camera': (seed) => cameraAtRest(seed, 4),
  '12 frames of a depth camera': (seed) => cameraAtRest(seed, 12),
};

const heights = (seed, count, deviation) => {
  const random = new Random(seed);
  return range(count, () => deviation * random.gaussian());
};
/** Each fills a slab with thin planes, as ribbons do. */
const strips = {
  'treads with no risers': () =>
    range(20, (k) => rectangle([0.3 * k, 0, 0.17 * k], [0.3, 0, 0], [0, 2, 0])),
  'rows of panels at uneven heights': (seed) =>
    heights(seed, 40, 0.2).map((z, k) =>
      rectangle([7 * (k >> 2), 22 * (k & 3), z], [3.6, 0, 1.7], [0, 18, 0]),
    ),
  // Its facets taper to both sides of the slab, but their slopes cancel.
  'the facets of an egg box': () =>
    range(64, (k) => {
      const [x, y] = [k & 7, k >> 3];
      // Uneven, or facets that meet at a corner would be coplanar.
      const height = (step) => (step & 1 ? 0.2 : -0.2) + 0.06 * Math.sin(step * step);
      const rise = (step) => height(step + 1) - height(step);
      return rectangle([x, y, height(x) + height(y + 9)], [1, 0, rise(x)], [0, 1, rise(y + 9)]);
    }),
};

describe.each(RUNS)('on %s with seed %i', (backend, seed) => {
  const fit = fitOn(backend);

  it.each(Object.keys(atRest))('%s at rest give its walls', async (name) => {
    const scene = atRest[name](seed);
    const { missed, spurious, wrong } = agreement(scene, await fit(scene));
    expect({ missed, spurious }).toEqual({ missed: 0, spurious: 0 });
    expect(wrong).toBeLessThan(0.03);
  });

  it('thins the ribbons and spares the rest of the cloud', async () => {
    const scene = besideEstate(lidarAtRest(seed, 8), seed);
    const { matches, missed } = agreement(scene, await fit(scene));
    expect(matches.slice(0, 4)).not.toContain(-1);
    expect(missed).toBeLessThan(0.25 * scene.planes.length);
  });

  it.each(Object.keys(strips))('%s are no ribbons', async (name) => {
    const scene = sampleLayout({ dim: 3, noise: 0.002, parts: strips[name](seed) }, 60_000, seed);
    const { missed, wrong } = agreement(scene, await fit(scene, { splitPatches: true }));
    expect(missed).toBe(0);
    expect(wrong).toBeLessThan(0.03);
  });
});

describe('strips in a slab', () => {
  const tree = { dim: 3, parent: [-1, ...range(8, () => 0)] };
  const flat = { share: 1, breadth: 20, noise: 1, spread: 1, measured: 1, mean: [0, 0, 0] };
  const slab = (node, count) => ({ ...flat, node, count, normal: [0, 0, 1] });
  const leaning = (leanOf) =>
    range(8, (k) => {
      const lean = leanOf(k);
      return {
        ...flat,
        node: k + 1,
        share: 0.5,
        spread: 0.01,
        normal: [0.6 * lean, 0, 0.8],
        covariance: [16 / 9, 0, (-4 / 3) * lean, 0, 9, 0, (-4 / 3) * lean, 0, 1],
      };
    });
  const sizesOf = (...proposals) =>
    findRibbons(tree, proposals).flatMap((ribbon) => ribbon?.least ?? []);

  it('are ribbons where they lean one way, and not where their slopes cancel', () => {
    expect(sizesOf(...leaning(() => 1), slab(0, 800))).toEqual(range(8, () => 800));
    expect(sizesOf(...leaning((k) => (k & 1 ? 1 : -1)), slab(0, 800))).toEqual([]);
  });

  it('ask for no more thinning than shows the least slab around them', () => {
    const sizes = sizesOf(...leaning(() => 1), slab(1, 100), slab(0, 800));
    expect(sizes).toEqual([100, ...range(7, () => 800)]);
  });
});

describe('ribbons at the start of the curve', () => {
  const keys = Uint32Array.from(range(2 ** 17, (k) => k));
  const tree = divide(keys, 3, [], 60, unitStrides(keys.length));
  const nodes = [...tree.first.keys()];
  /** Each node has a plane, with `purity` of its points. */
  const stridesWith = (share, purity) =>
    stridesOverRibbons(
      tree,
      nodes.map((node) => tree.end[node] <= share * keys.length && { least: 750 }),
      nodes.map((node) => ({ node, share: purity, breadth: 10, noise: 1 })),
      new Uint8Array(nodes.length).fill(1),
    );

  it('thin their own stretches, and spare those whose leaves show planes', () => {
    expect(new Set(stridesWith(0.25, 1).subarray(0, 64))).toEqual(new Set([8]));
    expect(new Set(stridesWith(0.25, 1).subarray(80))).toEqual(new Set([1]));
  });

  it('thin the stretches whose leaves show none, but only if they are widespread', () => {
    expect(new Set(stridesWith(0.25, 0.2))).toEqual(new Set([8]));
    expect(new Set(stridesWith(0.05, 0.2).subarray(0, 12))).toEqual(new Set([8]));
    expect(new Set(stridesWith(0.05, 0.2).subarray(24))).toEqual(new Set([1]));
  });

  it('thin nothing where they are few everywhere', () => {
    expect(stridesWith(0.02, 1)).toHaveLength(0);
  });
});

it('counts one point in a stride of each leaf, and keeps the runs of all', () => {
  const random = new Random(0);
  const keys = Uint32Array.from(range(5000, () => random.below(2 ** 30))).sort();
  const tree = divide(keys, 3, [], 60, Float32Array.of(7));
  const { first, end, whole } = tree;
  expect([first[0], whole.end[0], tree.leaves.at(-1)]).toEqual([0, 5000, 5000]);
  for (const node of first.keys()) {
    const all = whole.end[node] - whole.first[node];
    expect(isLeaf(tree, node)).toBe(all <= 7 * 60);
    if (isLeaf(tree, node)) expect(end[node] - first[node]).toBe(Math.ceil(all / 7));
    else {
      const right = rightOf(tree, node);
      expect([first[node + 1], end[node + 1], end[right]]).toEqual([
        first[node],
        first[right],
        end[node],
      ]);
    }
  }
});
