// More points must not hide a plane. Here they lie far closer together than their noise, so the tree's leaves are inside the slabs.
import { describe, expect, it } from 'vitest';
import { sliceExcess } from '../../src/methods/robust/slices.js';
import { clutterBox, rectangle, segment } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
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
});

describe('a thick plane', () => {
  // The root's first child has two of its own.
  const tree = { dim: 3, parent: [-1, 0, 1, 1, 0], after: [5, 4, 3, 4, 5], end: [20_000] };
  const thick = { node: 1, noise: 1, breadth: 10, length: 10, count: 10_000, surplus: 50 };
  const thin = (node, surplus) => ({ node, noise: 0.1, count: 900, surplus });
  const excess = sliceExcess(tree, [thick]);

  it('is thinned until a leaf of it is over ten deviations wide', () => {
    const leafSide = Math.sqrt((12 * 10 * 10 * 60 * excess) / thick.count);
    expect(leafSide).toBeGreaterThan(10);
    expect(leafSide).toBeLessThan(20);
    expect(sliceExcess(tree, [{ ...thick, breadth: 100, length: 100 }])).toBe(1);
  });

  it('is not, if thin planes hold a fair share of it beyond chance', () => {
    expect(sliceExcess(tree, [thin(2, 20), thick])).toBe(1);
    expect(sliceExcess(tree, [thin(2, 2), thick])).toBe(excess);
    expect(sliceExcess(tree, [thin(4, 20), thick])).toBe(excess);
  });

  it('nor if it holds little of the cloud', () => {
    expect(sliceExcess({ ...tree, end: [100_000] }, [thick])).toBe(1);
  });
});
