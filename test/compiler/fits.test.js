// Whole fits by a checked build, which traps where compiled code would read beyond an array, beside the same as JavaScript.
import { expect, it } from 'vitest';
import { compiledPlugin } from '../../compiler/plugin.mjs';
import { boxFaces, clutterBox, rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { sensed } from '../robust/sensors.js';
import { bundled } from './support.js';

const SOURCE = `export { fit } from './src/index.ts';`;
const plain = await bundled('plain', SOURCE, []);
const checked = await bundled('checked', SOURCE, [compiledPlugin({ isChecked: true })]);

const box = boxFaces([0, 0, 0], [2, 1.5, 1]);
const draw = (count, parts, noise = 0.003) => sampleLayout({ dim: 3, noise, parts }, count, 1);

async function expectAlike({ positions }, options) {
  const [actual, expected] = await Promise.all(
    [checked, plain].map(({ fit }) => fit({ positions, dim: 3 }, { backend: 'cpu', ...options })),
  );
  expect(actual.labels.filter((label, i) => label !== expected.labels[i])).toHaveLength(0);
  expect([actual.warnings, actual.reason]).toEqual([expected.warnings, expected.reason]);
  expect(actual.hyperplanes).toHaveLength(expected.hyperplanes.length);
  actual.hyperplanes.forEach(({ offset, area }, j) => {
    expect(offset).toBeCloseTo(expected.hyperplanes[j].offset, 9);
    expect(area).toBeCloseTo(expected.hyperplanes[j].area, 6);
  });
}

it.each(Object.keys(sensed).filter((name) => sensed[name](0).dim === 3))('fits %s alike', (name) =>
  expectAlike(sensed[name](0)),
);

it.each([
  ['a box in clutter', draw(9000, [...box, clutterBox([0, 0, 0], [2, 1.5, 1], 1)]), {}],
  ['a box with a window', draw(3000, box), { window: 0.02 }],
  ['a box as nine planes', draw(3000, box), { planeCount: 9 }],
  [
    'a box in parts, seen from within',
    draw(3000, box),
    { splitPatches: true, viewpoint: [1, 1, 0.5] },
  ],
  ['an exact box', draw(2000, box, 0), {}],
  ['forty points', draw(40, box.slice(0, 2)), {}],
  ['five points', draw(5, [rectangle([0, 0, 0], [1, 0, 0], [0, 1, 0])], 0), {}],
  ['a box whose area overflows', { positions: draw(600, box).positions.map((x) => 1e156 * x) }, {}],
  ['clutter alone', draw(2000, [clutterBox([0, 0, 0], [1, 1, 1], 1)]), {}],
])('fits %s alike', (_, scene, options) => expectAlike(scene, options));
