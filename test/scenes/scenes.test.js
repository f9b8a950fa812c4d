import { describe, expect, test } from 'vitest';
import { dot } from '../../src/manifold/vector.js';
import { generateScene, sceneNames, streamScene } from '../../src/scenes/index.js';
import { blob, corners, rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';

const EXPECTED = {
  room: { dim: 3, planes: 14, noise: 0.004 },
  stairs: { dim: 3, planes: 22, noise: 0.002 },
  town: { dim: 3, planes: 49, noise: 0.03 },
  district: { dim: 3, planes: expect.any(Number), noise: 0.03 },
  rubble: { dim: 3, planes: expect.any(Number), noise: 0.003 },
  building: { dim: 3, planes: 103, noise: 0.005 },
  'building-map': { dim: 2, planes: 40, noise: 0.01 },
  cube: { dim: 3, planes: 6, noise: 0.002 },
  lines: { dim: 2, planes: 5, noise: 0.05 },
  floorplan: { dim: 2, planes: 9, noise: 0.012 },
};

describe.each(sceneNames)('%s', (name) => {
  test('has points on each true plane, at the stated noise', () => {
    const { dim, positions, labels, planes } = generateScene(name, { count: 20_000, seed: 3 });
    expect({ dim, planes: planes.length }).toEqual({
      dim: EXPECTED[name].dim,
      planes: EXPECTED[name].planes,
    });
    const residuals = [...labels].flatMap((label, i) =>
      label < 0
        ? []
        : [
            dot(planes[label].normal, positions.subarray(i * dim, (i + 1) * dim)) -
              planes[label].offset,
          ],
    );
    expect(
      Math.sqrt(dot(residuals, residuals) / residuals.length) / EXPECTED[name].noise,
    ).toBeCloseTo(1, 1);
    expect(new Set(labels.filter((label) => label >= 0)).size).toBe(planes.length);
  });

  test('streams the same points on every read, and others for another seed', async () => {
    const whole = generateScene(name, { count: 250, seed: 1 });
    const stream = streamScene(name, { count: 250, seed: 1, chunkPoints: 100 });
    for (let pass = 0; pass < 2; pass++) {
      const positions = [];
      for await (const chunk of stream.read()) positions.push(...chunk.positions);
      expect(positions).toEqual([...whole.positions]);
    }
    expect(stream.planes).toEqual(whole.planes);
    expect(generateScene(name, { count: 250, seed: 2 }).positions).not.toEqual(whole.positions);
  });
});

test('parts share the points by weight, and holes stay empty', () => {
  const wall = rectangle([0, 0, 0], [2, 0, 0], [0, 2, 0], {
    holes: [corners([0.5, 0.5, 0], [1, 0, 0], [0, 1, 0])],
  });
  const { positions, labels } = sampleLayout(
    { dim: 3, parts: [wall, blob([9, 9, 9], [1, 1, 1], 1)], noise: 0 },
    20_000,
  );
  expect(labels.filter((label) => label === 0).length / 20_000).toBeCloseTo(0.75, 1);
  expect(
    labels.some(
      (_, i) => Math.abs(positions[3 * i] - 1) < 0.5 && Math.abs(positions[3 * i + 1] - 1) < 0.5,
    ),
  ).toBe(false);
});

test('a wrong name, count, seed or chunk size is named', () => {
  expect(() => generateScene('constructor')).toThrow(/no scene "constructor".*room/);
  expect(() => generateScene('room', { count: 0.5 })).toThrow(/count/);
  expect(() => generateScene('room', { seed: NaN })).toThrow(/seed/);
  expect(() => streamScene('room', { chunkPoints: 0 })).toThrow(/chunkPoints/);
});
