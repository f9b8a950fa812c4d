import { expect, test } from 'vitest';
import { fit } from '../../src/node.js';
import { rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';

const sampled = (part, count) => sampleLayout({ dim: 3, parts: [part], noise: 0.001 }, count);

test('a small plane in a sampled stream is outlined from all its points, in one more reading', async () => {
  const ground = sampled(rectangle([0, 0, 0], [50, 0, 0], [0, 50, 0]), 100_000);
  const roof = sampled(rectangle([0, 0, 5], [6, 0, 0], [0, 4, 0]), 1000);
  let reads = 0;
  async function* read() {
    reads++;
    for (let i = 0; i < 43; i++) yield ground;
    yield roof;
  }
  const initial = [0, 5].map((offset) => ({ normal: [0, 0, 1], offset }));
  const { hyperplanes } = await fit(
    { dim: 3, count: 4_301_000, read },
    { method: 'paper', initial, phases: 'hard', backend: 'cpu' },
  );
  const [, { normal, offset, patches, flatness }] = hyperplanes;
  const distances = Array.from({ length: 1000 }, (_, i) =>
    normal.reduce((sum, value, k) => sum + value * roof.positions[3 * i + k], -offset),
  );
  expect(flatness).toBeCloseTo(Math.max(...distances) - Math.min(...distances), 7);
  expect([reads, patches.length, patches[0].count]).toEqual([3, 1, 1000]);
  expect(Math.abs(patches[0].area / 24 - 1)).toBeLessThan(0.02);
});
