// A caller's window: what lies within it is one plane, and what does not stays apart.
import { describe, expect, it } from 'vitest';
import { generatePaperData } from '../../src/paper-tools/generate.js';
import { boxFaces, rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { agreement, moved, range, turned } from './layouts.js';
import { fitOn, RUNS } from './support.js';

/** A face for each side of a profile in x and z, drawn out along y. */
const extruded = (profile, depth) =>
  profile.slice(1).map(([x, z], k) => {
    const [fromX, fromZ] = profile[k];
    return rectangle([fromX, 0, fromZ], [x - fromX, 0, z - fromZ], [0, depth, 0]);
  });
const labelledShare = ({ labels }) => labels.filter((label) => label >= 0).length / labels.length;

describe.each(RUNS)('on %s, seed %i', (backend, seed) => {
  const fit = fitOn(backend);
  const draw = (parts, noise, count) =>
    turned(sampleLayout({ dim: 3, noise, parts }, count, seed), seed);

  it('noisy stairs keep their treads, and give no slice along the slope', async () => {
    const profile = range(17, (k) => [0.28 * ((k + 1) >> 1), 0.17 * (k >> 1)]);
    const scene = draw(extruded(profile, 1.5), 0.012, 14_000);
    const { matches, missed, spurious } = agreement(scene, await fit(scene, { window: 0.06 }));
    expect(matches.slice(0, 8)).not.toContain(-1);
    expect(spurious).toBe(0);
    // A riser is hardly flatter than a plane must be.
    expect(missed).toBeLessThanOrEqual(2);
  });

  it('a recess is a plane of its own only where it lies outside the window', async () => {
    for (const [depth, planes] of [
      [0.04, 1],
      [0.09, 2],
    ]) {
      const faces = range(3, (k) =>
        rectangle([1.5 * k, 0, depth * (k % 2)], [k % 2 ? 1 : 1.5, 0, 0], [0, 3, 0]),
      );
      const result = await fit(draw(faces, 0.004, 20_000), { window: 0.1 });
      expect(result.hyperplanes).toHaveLength(planes);
      expect(labelledShare(result)).toBeGreaterThan(0.99);
    }
  });

  it('a rolling surface is tiled without gaps', async () => {
    const parts = [rectangle([0, 0, 0], [30, 0, 0], [0, 30, 0])];
    const ground = moved(
      sampleLayout({ dim: 3, noise: 0.01, parts }, 40_000, seed),
      ([x, y, z]) => [x, y, z + 0.15 * Math.sin(x / 2) * Math.cos(y / 3)],
    );
    const result = await fit(ground, { window: 0.1 });
    expect(labelledShare(result)).toBeGreaterThan(0.98);
    expect(result.hyperplanes.length).toBeLessThan(22);
  });

  it('the faces of a long beam, five windows wide, are no cables', async () => {
    const scene = draw(boxFaces([0, 0, 0], [12, 0.5, 0.5], '-y +y -z +z'), 0.004, 40_000);
    expect(agreement(scene, await fit(scene, { window: 0.1 }))).toMatchObject({ missed: 0 });
  });

  it('a window just as wide as their slabs finds most scenes of six sparse lines', async () => {
    let right = 0;
    for (let k = 0; k < 60; k++) {
      const scene = generatePaperData({ planes: 6, delta: 0.1, seed: 60 * seed + k });
      right += (await fit(scene, { window: 0.2 })).hyperplanes.length === 6;
    }
    expect(right).toBeGreaterThanOrEqual(51);
  });

  it.each([0.033, 0.04])(
    "a window too narrow for a noise of %f makes no planes of a wall's tails",
    async (noise) => {
      const scene = draw(boxFaces([0, 0, 0], [4, 3, 2.5]), noise, 20_000);
      expect((await fit(scene, { window: 0.1 })).hyperplanes).toHaveLength(6);
    },
  );
});
