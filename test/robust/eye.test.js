// A sensor's sheets of rays are no planes, and real planes that meet in a point are no sheets.
import { describe, expect, it } from 'vitest';
import { addScaled, dot, norm } from '../../src/manifold/vector.js';
import { Random } from '../../src/math/random.js';
import { rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { garden } from './garden.js';
import { agreement, joined, moved, range, turned } from './layouts.js';
import { spinning } from './sensors.js';
import { fitOn, RUNS } from './support.js';

const sixteen = spinning(16, -15, 15);
const lidars = {
  'sixteen beams': (seed) => garden(seed, sixteen),
  'eight beams': (seed) => garden(seed, spinning(8, -18, 3)),
  'sixteen beams near the ground': (seed) => garden(seed, sixteen, { height: 0.3 }),
  'two turns, a step apart': (seed) => garden(seed, sixteen, { stations: [0, 0.1] }),
  'five turns at rest': (seed) => garden(seed, sixteen, { stations: [0, 0, 0, 0, 0] }),
};

const around = (count, make) =>
  range(count, (k) => {
    const angle = (2 * Math.PI * k) / count;
    return make([Math.cos(angle), Math.sin(angle)]);
  });

const throughOrigin = ([x, y]) => rectangle([-3, -3, -3 * (x + y)], [6, 0, 6 * x], [0, 6, 6 * y]);

const meeting = {
  'the fins of a motor': () =>
    around(48, ([cos, sin]) => rectangle([cos, sin, 0], [cos, sin, 0], [0, 0, 1])),
  'ramps that lead away from one spot of a floor': () => [
    rectangle([-2, -2, 0], [4, 0, 0], [0, 4, 0]),
    ...around(6, ([cos, sin]) =>
      rectangle(
        [0.6 * cos + 0.3 * sin, 0.6 * sin - 0.3 * cos, 0.06],
        [1.4 * cos, 1.4 * sin, 0.14],
        [-0.6 * sin, 0.6 * cos, 0],
      ),
    ),
  ],
  'forty planes through the origin': (random) =>
    range(40, () => throughOrigin([0.8 * random.gaussian(), 0.8 * random.gaussian()])),
  'twelve nearly parallel planes through the origin': () =>
    range(12, (k) => throughOrigin([0.06 * (k % 4), 0.06 * (k >> 2)])),
};

describe.each(RUNS)('on %s with seed %i', (backend, seed) => {
  const fit = fitOn(backend);

  it.each(Object.keys(lidars))('makes few planes of the bushes under %s', async (name) => {
    const scene = lidars[name](seed);
    const { missed, wrong } = agreement(scene, await fit(scene));
    expect(missed).toBeLessThanOrEqual(2);
    expect(wrong).toBeLessThan(0.08);
  });

  it('finds the eye wherever the cloud is moved to', async () => {
    const scene = lidars['eight beams'](seed);
    const eye = [5e5, 4e6, 300];
    const far = moved(turned({ ...scene, planes: [] }, seed), (point) => addScaled(point, eye, 1));
    const isEdgeOn = ({ normal, offset, centroid }) =>
      Math.abs(dot(normal, eye) - offset) < 0.01 * norm(addScaled(centroid, eye, -1));
    expect((await fit(far)).hyperplanes.filter(isEdgeOn).length).toBeLessThanOrEqual(3);
  });

  it.each([
    ['near, and denser', 25, 1, 500],
    ['far, and as sparse', 120, 12, 100],
  ])("keeps another sensor's level planes that are %s", async (_, x, side, count) => {
    const parts = range(12, (k) =>
      rectangle(
        [x + 2 * side * (k % 4), 2 * side * (k >> 2), 0.4 * ((5 * k) % 12)],
        [side, 0, 0],
        [0, side, 0],
      ),
    );
    const tables = sampleLayout({ dim: 3, noise: 0.005, parts }, 12 * count, seed);
    const scene = joined(tables, lidars['sixteen beams'](seed));
    const { matches } = agreement(scene, await fit(scene));
    expect(matches.slice(0, 12).filter((plane) => plane < 0).length).toBeLessThanOrEqual(1);
  });

  it.each(Object.keys(meeting))('keeps %s', async (name) => {
    const parts = meeting[name](new Random(seed));
    const scene = sampleLayout({ dim: 3, noise: 0.001, parts }, 100_000, seed);
    expect(agreement(scene, await fit(scene)).missed).toBeLessThanOrEqual(parts.length / 10);
  });
});
