// Told nothing, the default method finds each scene's planes and no others.
import { describe, expect, it } from 'vitest';
import { fitOn, RUNS } from './support.js';
import { agreement, furnished, layouts, shapeless } from './layouts.js';

describe.each(RUNS)('on %s with seed %i', (backend, seed) => {
  const fit = fitOn(backend);

  it.each(Object.keys(layouts))('finds %s', async (name) => {
    const scene = layouts[name](seed);
    const { missed, spurious, wrong } = agreement(scene, await fit(scene));
    expect({ missed, spurious }).toEqual({ missed: 0, spurious: 0 });
    // Points where planes cross, and clutter inside a slab, cannot be told apart.
    expect(wrong).toBeLessThan(0.07);
  });

  // A row of balusters, or a short arc of a round table, is flat too, so these may have a small plane more.
  it.each(Object.keys(furnished))('finds every surface of %s', async (name) => {
    const scene = furnished[name](seed);
    const { missed, spurious, wrong } = agreement(scene, await fit(scene));
    expect(missed).toBe(0);
    expect(spurious).toBeLessThanOrEqual(2);
    expect(wrong).toBeLessThan(0.04);
  });

  it.each(Object.keys(shapeless))('finds nothing in %s, and says why', async (name) => {
    const { hyperplanes, labels, reason } = await fit(shapeless[name](seed));
    expect(hyperplanes).toEqual([]);
    expect(labels.every((label) => label === -1)).toBe(true);
    expect(reason).toMatch(/chance/);
  });
});
