// More points must not hide a plane. Here they lie far closer together than their noise, so the tree's leaves are inside the slabs.
import { describe, expect, it } from 'vitest';
import { stridesOverSlices } from '../../src/methods/robust/slices.js';
import { unitStrides } from '../../src/methods/robust/strides.js';
import { divide, isLeaf, rightOf } from '../../src/methods/robust/tree.js';
import { clutterBox, rectangle, segment } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { agreement, besideEstate, range } from './layouts.js';
import { degreesBetween, fitOn, RUNS } from './support.js';

const lines = [segment([-3, -1], [3, 1]), segment([-2, 3], [1, -3]), segment([-1, -3], [3, 2])];
const walls = [
  rectangle([0, 1, 0], [6, 0, 0], [0, 0, 6]),
  rectangle([1, 0, 0], [0, 6, 0], [0, 0, 6]),
];
const dense = {
  'three lines': { dim: 2, noise: 0.02, parts: lines },
  'three lines in clutter': {
    dim: 2,
    noise: 0.02,
    parts: [...lines, clutterBox([-3, -3], [3, 3], 5)],
  },
  'two walls': { dim: 3, noise: 0.12, parts: walls },
};

/** The true plane's points that one found plane has, as a share. */
function shareHeld({ labels: truth }, labels, plane, found) {
  const own = labels.filter((_, i) => truth[i] === plane);
  return own.filter((label) => label === found).length / own.length;
}

describe.each(RUNS)('on %s with seed %i', (backend, seed) => {
  const fit = fitOn(backend);

  it.each(Object.keys(dense))('finds %s whole, with their noise', async (name) => {
    const scene = sampleLayout(dense[name], 400_000, seed);
    const { hyperplanes, labels } = await fit(scene);
    expect(hyperplanes).toHaveLength(scene.planes.length);
    scene.planes.forEach(({ normal }, plane) => {
      const shares = hyperplanes.map((_, j) => shareHeld(scene, labels, plane, j));
      expect(Math.max(0, ...shares)).toBeGreaterThan(0.8);
      const found = hyperplanes[shares.indexOf(Math.max(...shares))];
      // Thick planes share many points where they cross, which tilts them a little.
      expect(degreesBetween(found.normal, normal)).toBeLessThan(2);
      expect(Math.abs(found.noise / dense[name].noise - 1)).toBeLessThan(0.25);
    });
  });

  // The part of a wall that lies next to the roofs on the curve is not thinned, and now and then that loses the wall.
  it('finds most thick walls beside small roofs, and the roofs', async () => {
    let [walls, all] = [0, 0];
    for (const k of range(4, (run) => 4 * seed + run)) {
      const scene = besideEstate(sampleLayout(dense['two walls'], 400_000, k), k);
      const { matches, missed } = agreement(scene, await fit(scene));
      walls += matches.slice(0, 2).filter((match) => match >= 0).length;
      all += missed;
    }
    expect(walls).toBeGreaterThanOrEqual(6);
    expect(all).toBeLessThan(20);
  });
});

describe('a thick plane in the first half of the curve', () => {
  const keys = Uint32Array.from(range(2 ** 16, (k) => k));
  const tree = divide(keys, 3, [], 60, unitStrides(keys.length));
  const thick = { node: 1, noise: 1, breadth: 10, length: 10, count: 30_000, surplus: 50 };
  const thin = (node, surplus) => ({ node, noise: 0.1, count: 2700, surplus });
  const stridesOver = (proposals) =>
    stridesOverSlices(tree, proposals, new Uint8Array(tree.size.length).fill(1));
  const strides = stridesOver([thick]);

  it('is thinned until a leaf of it is over ten deviations wide', () => {
    const leafSide = Math.sqrt((12 * 10 * 10 * 60 * strides[0]) / thick.count);
    expect(leafSide).toBeGreaterThan(10);
    expect(leafSide).toBeLessThan(20);
    expect(stridesOver([{ ...thick, breadth: 100, length: 100 }])).toHaveLength(0);
  });

  it('is not, if thin planes hold a fair share of it beyond chance', () => {
    expect(stridesOver([thin(2, 20), thick])).toHaveLength(0);
    expect(stridesOver([thin(2, 2), thick])).toEqual(strides);
    expect(stridesOver([thin(rightOf(tree, 0), 20), thick])).toEqual(strides);
  });

  it('nor if it holds little of its stretches', () => {
    expect(stridesOver([{ ...thick, count: 8000 }])).toHaveLength(0);
  });

  it('has the second half thinned too, unless the leaves there show planes', () => {
    const filled = [...tree.first.keys()]
      .filter((node) => node > rightOf(tree, 0) && isLeaf(tree, node))
      .map((node) => ({ node, share: 1, noise: 1, breadth: 10, count: 32 }));
    expect(new Set(strides).size).toBe(1);
    const spared = stridesOver([thick, ...filled]);
    expect(spared.subarray(0, 48)).toEqual(strides.subarray(0, 48));
    expect(new Set(spared.subarray(64))).toEqual(new Set([1]));
  });
});
