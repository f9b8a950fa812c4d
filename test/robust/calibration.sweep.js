// Over many scenes, a plane's errors must be as large as its standard errors say.
import { describe, expect, it } from 'vitest';
import { dot } from '../../src/manifold/vector.js';
import { clutterBox, rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { agreement, turned } from './layouts.js';
import { degreesBetween, fitOn } from './support.js';

const NOISES = [0.004, 0.02, 0.01];
const SCENES = 50;
const rms = (values) => Math.sqrt(dot(values, values) / values.length);

describe('standard errors', () => {
  const fit = fitOn('cpu');

  it.each([0, 0.6])('are calibrated with a share of %d in clutter', async (clutter) => {
    const parts = [
      rectangle([3, 1, 0], [4, 0, 0], [0, 1, 0], { noise: NOISES[0], density: 1.2 }),
      rectangle([3, 1, 0], [0, 2, 0], [0, 0, 2], { noise: NOISES[1], density: 1.1 }),
      rectangle([4, 1, 1], [2, 0, 1], [0, 1.5, 0], { noise: NOISES[2] }),
      clutterBox([2.5, 0.5, -0.5], [7.5, 3.5, 2.5], (12.5 * clutter) / (1 - clutter)),
    ];
    const ratios = { normal: [], offset: [], position: [], noise: [] };
    for (let seed = 0; seed < SCENES; seed++) {
      const scene = turned(
        sampleLayout({ dim: 3, noise: 0, parts }, 1000 / (1 - clutter), seed),
        seed,
      );
      const result = await fit(scene);
      agreement(scene, result).matches.forEach((j, k) => {
        const { normal, offset, centroid, noise, standardError } = result.hyperplanes[j];
        const truth = scene.planes[k];
        ratios.normal.push(
          (degreesBetween(normal, truth.normal) * Math.PI) / 180 / standardError.normal,
        );
        ratios.offset.push(
          (offset - Math.sign(dot(normal, truth.normal)) * truth.offset) / standardError.offset,
        );
        ratios.position.push((dot(truth.normal, centroid) - truth.offset) / standardError.position);
        ratios.noise.push(noise / NOISES[k]);
      });
    }
    // The root mean square of 150 standard scores has a deviation of 0.06.
    for (const name of ['normal', 'offset', 'position'])
      expect(Math.abs(rms(ratios[name]) - 1), name).toBeLessThan(0.2);
    expect(Math.abs(rms(ratios.noise) - 1)).toBeLessThan(0.05);
  });
});
