import { describe, expect, test } from 'vitest';
import { dot } from '../../src/manifold/vector.js';
import { CURVED, generateScene, streamScene } from '../../src/scenes/index.js';
import { rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';

const share = (values, passes) => values.filter(passes).length / values.length;

/** The indices of the points over each square of a map. */
function squares({ positions, labels }, side) {
  const found = new Map();
  labels.forEach((_, i) => {
    const key = `${Math.floor(positions[3 * i] / side)} ${Math.floor(positions[3 * i + 1] / side)}`;
    if (!found.has(key)) found.set(key, []);
    found.get(key).push(i);
  });
  return [...found.values()];
}

function spread({ positions }, indices) {
  const heights = indices.map((i) => positions[3 * i + 2]).sort((a, b) => a - b);
  return heights.at(-1) - heights[0];
}

test.each([
  ['district', 600],
  ['rubble', 3000],
])('%s has about %i faces for each million points', (name, faces) => {
  for (const count of [1e6, 4e6]) {
    const ratio = streamScene(name, { count }).planes.length / ((faces * count) / 1e6);
    expect(Math.abs(ratio - 1)).toBeLessThan(0.15);
  }
});

test.each(['district', 'rubble'])('every true plane of %s has points', (name) => {
  for (const seed of [0, 1]) {
    const { labels, planes } = generateScene(name, { count: 200_000, seed });
    const sizes = planes.map(() => 0);
    for (const label of labels) if (label >= 0) sizes[label]++;
    expect(Math.min(...sizes)).toBeGreaterThanOrEqual(10);
  }
});

describe('the district', () => {
  const scene = generateScene('district', { count: 200_000 });

  test('has ten points a square metre at any count', () => {
    for (const each of [scene, generateScene('district', { count: 50_000 })])
      expect(each.labels.length / squares(each, 1).length / 10).toBeCloseTo(1, 0.7);
  });

  test('marks its rolling ground apart from the trees', () => {
    const ground = [...scene.labels.keys()].filter((i) => scene.labels[i] === CURVED);
    expect(ground.length).toBeGreaterThan(100_000);
    expect(spread(scene, ground)).toBeGreaterThan(1);
    expect(share(scene.labels, (label) => label === -1)).toBeGreaterThan(0.02);
  });

  test('shows only the highest surface', () => {
    const solid = squares(scene, 0.1)
      .map((indices) => indices.filter((i) => scene.labels[i] !== -1))
      .filter((indices) => indices.length > 1);
    expect(share(solid, (indices) => spread(scene, indices) > 0.4)).toBeLessThan(0.005);
  });
});

test('rubble has faces at all attitudes, over one another and above the ground', () => {
  const scene = generateScene('rubble', { count: 200_000 });
  // Each coordinate of an evenly spread direction is evenly spread.
  for (const axis of [0, 1, 2])
    expect(share(scene.planes, ({ normal }) => Math.abs(normal[axis]) < 0.5)).toBeCloseTo(0.5, 0.7);
  const full = squares(scene, 0.05).filter((indices) => indices.length > 3);
  expect(share(full, (indices) => spread(scene, indices) > 0.3)).toBeGreaterThan(0.3);
  expect(scene.positions.some((value, at) => at % 3 === 2 && value < -0.02)).toBe(false);
});

test.each([0, 1, 2])(
  'no two planes of building %i nearly coincide, and its map has its walls',
  (seed) => {
    const { planes } = streamScene('building', { seed });
    const gap = (a, b) => {
      const cosine = dot(a.normal, b.normal);
      return Math.abs(cosine) > 0.5 ? Math.abs(a.offset - cosine * b.offset) : Infinity;
    };
    const gaps = planes.flatMap((a, k) => planes.slice(0, k).map((b) => gap(a, b)));
    expect(Math.min(...gaps)).toBeCloseTo(0.12);
    for (const { normal, offset } of streamScene('building-map', { seed }).planes) {
      const wall = { normal: [...normal, 0], offset };
      expect(Math.min(...planes.map((plane) => gap(plane, wall)))).toBeCloseTo(0, 9);
    }
  },
);

test('coplanar parts that name different surfaces keep their own labels', () => {
  const tiles = [0, 1, 2].map((x) => rectangle([x, 0, 0], [1, 0, 0], [0, 1, 0]));
  const planesOf = (parts) => sampleLayout({ dim: 3, parts, noise: 0 }, 1).planes;
  expect(planesOf(tiles)).toHaveLength(1);
  expect(planesOf(tiles.map((tile, k) => ({ ...tile, surface: tiles[k % 2] })))).toHaveLength(2);
});

test('what shows of a half-covered part keeps its density', () => {
  const [lower, upper] = [0, 1].map((z) => rectangle([0, 0, z], [1, 0, 0], [0, 1, 0]));
  const parts = [{ ...lower, covered: (points, at) => points[at] < 0.5 }, upper];
  const { labels } = sampleLayout({ dim: 3, parts, noise: 0 }, 20_000);
  expect(share(labels, (label) => label === 0)).toBeCloseTo(1 / 3, 1.5);
});
