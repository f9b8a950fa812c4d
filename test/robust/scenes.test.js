// Told nothing, the default method finds each scene's planes and no others.
import { describe, expect, it } from 'vitest';
import { score } from '../../bench/suite/score.mjs';
import { generateScene } from '../../src/scenes/index.js';
import { fitOn, RUNS } from './support.js';
import { agreement, furnished, layouts, shapeless } from './layouts.js';

/** The floor plan's table is a curved surface, so it comes out as facets. */
const isOnRoundTable = ({ centroid: [x, y, z] }) =>
  z === undefined && Math.hypot(x - 7.5, y - 5.8) < 0.6;

describe.each(RUNS)('on %s with seed %i', (backend, seed) => {
  const fit = fitOn(backend);

  it.each(Object.keys(layouts))('finds %s', async (name) => {
    const scene = layouts[name](seed);
    const { missed, spurious, wrong } = agreement(scene, await fit(scene));
    expect({ missed, spurious }).toEqual({ missed: 0, spurious: 0 });
    // Points where planes cross, and clutter inside a slab, cannot be told apart.
    expect(wrong).toBeLessThan(0.07);
  });

  // A row of balusters is flat too, so these may have a small plane more.
  it.each(Object.keys(furnished))('finds every surface of %s', async (name) => {
    const scene = furnished[name](seed);
    const result = await fit(scene);
    const { missed, spurious, wrong } = agreement(scene, result);
    expect(missed).toBe(0);
    expect(spurious - result.hyperplanes.filter(isOnRoundTable).length).toBeLessThanOrEqual(2);
    expect(wrong).toBeLessThan(0.04);
  });

  it.each([
    ['district', 150_000, 0.9],
    ['rubble', 60_000, 0.97],
    ['building', 200_000, 0.97],
    ['building-map', 30_000, 0.97],
  ])('finds the many faces of the generated %s', async (name, count, least) => {
    const scene = generateScene(name, { count, seed });
    const { labels, hyperplanes } = await fit(scene);
    const { f1, wrong } = score(scene, labels, hyperplanes.length);
    expect(f1).toBeGreaterThan(least);
    expect(wrong).toBeLessThan(0.03);
  });

  it.each(Object.keys(shapeless))('finds nothing in %s, and says why', async (name) => {
    const { hyperplanes, labels, reason } = await fit(shapeless[name](seed));
    expect(hyperplanes).toEqual([]);
    expect(labels.every((label) => label === -1)).toBe(true);
    expect(reason).toMatch(/chance/);
  });
});
