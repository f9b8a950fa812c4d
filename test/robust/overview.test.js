// A large, plain cloud is fitted on a sample, unless its leftovers hold a plane.
import { expect, test } from 'vitest';
import { generateScene } from '../../src/scenes/index.js';
import { boxFaces, rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { agreement, range } from './layouts.js';
import { fitOn } from './support.js';

const COUNT = 600_000;
const hall = boxFaces([0, 0, 0], [8, 6, 3]);

/** The result, its stages, and how many times a refinement was begun. */
async function fitWatched(backend, scene) {
  const stages = [];
  const result = await fitOn(backend)(scene, { onProgress: ({ stage }) => stages.push(stage) });
  const refinements = stages.filter((stage, k) => stage === 'refine' && stages[k - 1] !== stage);
  return { ...agreement(scene, result), result, stages, refinements: refinements.length };
}

test.each(['webgpu', 'cpu'])('on %s, every point counts, and no plane is lost', async (backend) => {
  const plain = sampleLayout({ dim: 3, noise: 0.003, parts: hall }, COUNT, 0);
  plain.positions[0] = NaN;
  const sampled = await fitWatched(backend, plain);
  expect(sampled).toMatchObject({ missed: 0, spurious: 0, result: { invalid: 1 } });
  expect(sampled.wrong).toBeLessThan(0.005);
  const { hyperplanes, labels } = sampled.result;
  expect(hyperplanes.map(({ count }) => count)).toEqual(
    hyperplanes.map((_, j) => labels.filter((label) => label === j).length),
  );

  // It has some 60 points, of which the sample sees 7.
  const tag = rectangle([4, 3, 1.5], [0.135, 0, 0.02], [0, 0.135, 0]);
  const tagged = sampleLayout({ dim: 3, noise: 0.003, parts: [...hall, tag] }, COUNT, 0);
  const full = await fitWatched(backend, tagged);
  expect(full).toMatchObject({ missed: 0, spurious: 0 });
  expect(full.refinements).toBeGreaterThan(sampled.refinements);
});

// The points are 17 mm apart, and the sample's 50 mm.
test.each(
  Object.entries({
    'a thin door': [...hall, ...boxFaces([4, 2, 0], [4.005, 3, 2], '-x +x')],
    'thin walls all round': [
      ...boxFaces([0, 0, 0], [6, 4, 2]),
      ...boxFaces([0.005, 0.005, 0.005], [5.995, 3.995, 1.995]),
    ],
    'narrow treads': [
      ...hall,
      ...range(10, (k) => rectangle([3 + 0.08 * k, 2, 1 + 0.04 * k], [0.08, 0, 0], [0, 2, 0])),
    ],
  }),
)('a sample that is too sparse for %s is given up', async (_, parts) => {
  const scene = sampleLayout({ dim: 3, noise: 0.0003, parts }, COUNT, 0);
  expect(agreement(scene, await fitOn('cpu')(scene))).toMatchObject({ missed: 0, spurious: 0 });
});

test('a sample of rolling ground is given up before it is labelled', async () => {
  const { stages } = await fitWatched('cpu', generateScene('district', { count: COUNT }));
  // The sample's one refinement, and then the whole cloud's search.
  const first = stages.indexOf('refine');
  expect(stages.slice(first, first + 3)).toEqual(['refine', 'search', 'search']);
  expect(stages.indexOf('label')).toBeGreaterThan(stages.lastIndexOf('search'));
});
