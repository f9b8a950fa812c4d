// Survey files often store whole centimetres. Each level of a floor is then an exact plane, unless the rounding is seen.
import { describe, expect, it } from 'vitest';
import { normalized } from '../../src/manifold/vector.js';
import { axisRoundings, obliqueRounding } from '../../src/methods/robust/rounding.js';
import { clutterBox, rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { agreement, glanceOf, moved, range } from './layouts.js';
import { fitOn, RUNS } from './support.js';

const floor = (side, height, rise) => rectangle([0, 0, height], [side, 0, rise], [0, side, 0]);
const strays = (side) => clutterBox([0, 0, 0], [side, side, 3], 0.02 * side * side);
const layouts = {
  'a level floor': [floor(5, 0.004, 0), strays(5)],
  'a yard that drains': [floor(30, 0.004, 0.09), strays(30)],
  'two decks': [floor(5, 0.004, 0.015), floor(5, 3.004, 0.015), strays(5)],
};
const draw = (parts, count, seed, noise = 0.002) =>
  sampleLayout({ dim: 3, noise, parts }, count, seed);
const inCentimetres = (scene, store = Number) =>
  moved(scene, (point) => point.map((value) => store(Math.round(100 * (value + 100)) / 100)));

describe.each(RUNS)('on %s with seed %i', (backend, seed) => {
  const fit = fitOn(backend);

  it.each(Object.keys(layouts))('%s in centimetres is whole among a few strays', async (name) => {
    const scene = inCentimetres(draw(layouts[name], 200_000, seed));
    const { missed, spurious, wrong } = agreement(scene, await fit(scene));
    expect({ missed, spurious }).toEqual({ missed: 0, spurious: 0 });
    expect(wrong).toBeLessThan(0.01);
  });
});

describe('a glance', () => {
  const heightSteps = (scene) =>
    axisRoundings(glanceOf(scene))
      .filter(({ direction }) => direction[2] === 1)
      .flatMap(({ steps }) => steps);

  it.each([Number, Math.fround])('tells the grid by the points that stand alone', (store) => {
    for (const parts of Object.values(layouts))
      expect(heightSteps(inCentimetres(draw(parts, 4096, 0), store))).toEqual([
        expect.closeTo(0.01, 4),
      ]);
  });

  it('sees none in heights that only lie close together', () => {
    const glance = glanceOf(draw([floor(1, 0, 0)], 4096, 0, 0.02));
    const normals = range(8, () => normalized([0.01, 0, 1]));
    expect(obliqueRounding(glance, normals)).toEqual([]);
  });

  it('sees none in a few exact lines through whole numbers', () => {
    const lines = [(x) => 2 * x + 1, (x) => 30 - x, () => 9];
    const positions = Float64Array.from(range(24, (x) => [x, lines[x % 3](x)]).flat());
    expect(axisRoundings(glanceOf({ dim: 2, positions }))).toEqual([]);
  });

  it('sees none in exact shelves among strays', () => {
    const shelves = [0, 0.01, 0.02].map((height) => floor(5, height, 0));
    for (let seed = 0; seed < 20; seed++)
      expect(heightSteps(draw([...shelves, strays(seed / 4 + 2)], 4096, seed, 0))).toEqual([]);
  });
});
