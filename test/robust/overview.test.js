// A large, plain cloud is fitted on a sample, unless its leftovers hold a plane.
import { expect, test } from 'vitest';
import { generateScene } from '../../src/scenes/index.js';
import { boxFaces, rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { agreement } from './layouts.js';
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

test('a sample of rolling ground is given up before it is labelled', async () => {
  const { stages } = await fitWatched('cpu', generateScene('district', { count: COUNT }));
  // The sample's one refinement, and then the whole cloud's search.
  const first = stages.indexOf('refine');
  expect(stages.slice(first, first + 3)).toEqual(['refine', 'search', 'search']);
  expect(stages.indexOf('label')).toBeGreaterThan(stages.lastIndexOf('search'));
});
