// Small buildings of known shape, and their results from true labels.
import { findEdges } from '../../src/geometry/shared-edges.js';
import { addScaled } from '../../src/manifold/vector.js';
import { corners, polygon, rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { describeScene } from './figures.js';

export const NOISE = 0.01;

/** 12 by 8 in plan, with a pitch of 3 in 4, so 120 in area, less a skylight of 5. */
export const hipRoof = [
  polygon(
    [
      [0, 0, 0],
      [12, 0, 0],
      [8, 4, 3],
      [4, 4, 3],
    ],
    { holes: [corners([5, 1, 0.75], [2, 0, 0], [0, 2, 1.5])] },
  ),
  polygon([
    [12, 8, 0],
    [0, 8, 0],
    [4, 4, 3],
    [8, 4, 3],
  ]),
  polygon([
    [0, 8, 0],
    [0, 0, 0],
    [4, 4, 3],
  ]),
  polygon([
    [12, 0, 0],
    [12, 8, 0],
    [8, 4, 3],
  ]),
];

export const pyramid = [
  [0, 0],
  [8, 0],
  [8, 8],
  [0, 8],
].map((corner, k, all) =>
  polygon([
    [...corner, 0],
    [...all[(k + 1) % 4], 0],
    [4, 4, 3],
  ]),
);

/** Two faces that fall towards y = 0. The second is shorter, and may be lifted clear. */
export const trough = (lift = 0) => [
  rectangle([0, 0, 0], [10, 0, 0], [0, -4, 3]),
  rectangle([3, 0, lift], [4, 0, 0], [0, 4, 3]),
];

export async function resultFor(parts, { count = 6000, seed = 0, at = [0, 0, 0], crs } = {}) {
  const scene = sampleLayout({ dim: 3, parts, noise: NOISE }, count, seed);
  const positions = Float64Array.from(scene.positions, (value, k) => value + at[k % 3]);
  const { hyperplanes } = await describeScene({ ...scene, positions }, NOISE);
  return { dim: 3, hyperplanes, edges: findEdges({ hyperplanes }), labels: scene.labels, crs };
}

export const cornersOf = ({ hyperplanes }) =>
  new Set(
    hyperplanes.flatMap(({ patches }) => patches.flatMap(({ outline }) => outline.map(String))),
  );

export const gap = (p, q) => Math.hypot(...addScaled(p, q, -1));
