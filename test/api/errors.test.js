import { expect, test } from 'vitest';
import * as browserEntry from '../../src/index.js';
import * as nodeEntry from '../../src/node.js';
import { corner, QUICK, refusal, streamOf } from './support.js';

const { createFitter, fit } = nodeEntry;
const points = corner(12);
const { positions } = points;

test('both entries export the same few names', () => {
  for (const entry of [browserEntry, nodeEntry]) {
    expect(Object.keys(entry).sort()).toEqual([
      'HyperplanesError',
      'createFitter',
      'fit',
      'planeAt',
      'readPoints',
      'streamPoints',
    ]);
  }
});

test.each([
  ['The points must be', undefined],
  ['not Float64Array(36)', positions],
  ['no dimension', []],
  ['points[0] must be an array', [1, 2, 3]],
  [
    'points[1] must have 2',
    [
      [1, 2],
      [1, 2, 3],
    ],
  ],
  ['points[0][1] must be a number', [[1, '2']]],
  ['from 2 to 16, not 1', [[1], [2]]],
  ['not Array(3)', { positions: [1, 2, 3], dim: 3 }],
  ['dim must be', { positions }],
  ['not 17', { positions, dim: 17 }],
  ['ends inside a point', { positions, dim: 5 }],
  ['stride must be', { positions, dim: 3, stride: 2 }],
  ['past the end', { positions, dim: 3, offset: 39 }],
  ['normals must be', { ...points, normals: new Float32Array(3) }],
  ['matrix must be', { ...points, matrix: Array(16).fill(1) }],
  ['matrix needs 3D', { positions, dim: 2, matrix: [] }],
  ['chunks[1].dim is 2', { chunks: [points, { positions, dim: 2 }] }],
  ['chunks[0].positions', { chunks: [null] }],
  ['must be a GPUBuffer', { buffer: positions.buffer, count: 12, dim: 3 }],
  ['gave 12 points, and its count is 13', { ...streamOf(points, 5), count: 13 }],
  ['more points than', { ...streamOf(points, 5), count: 11 }],
  ['dim 3, not 2', { ...streamOf(points, 5), dim: 2 }],
  ['async iterable', { read: () => 5, count: 1, dim: 2 }],
])('wrong points: %s', async (words, input) => {
  await expect(fit(input, { backend: 'cpu' })).rejects.toMatchObject(
    refusal('invalid-points', words),
  );
});

test.each([
  ['must be an object', null],
  ["Unknown option 'treshold'", { treshold: 1 }],
  ["Unknown option 'axis.angle'", { axis: { direction: [0, 0, 1], angle: 3 } }],
  ['did you mean window', { threshold: 1 }],
  ['did you mean minPoints', { min_inliers: 1 }],
  ['up must be', { up: 'north' }],
  ['regularize must be', { regularize: 45 }],
  ['viewpoint must be 3', { viewpoint: [0, 0] }],
  ['choose one', { viewpoint: [0, 0, 0], followNormals: true }],
  ['backend must be', { backend: 'gpu' }],
  ['device must be', { device: {} }],
  ['method must be', { method: 'ransac' }],
  ['window must be', { window: 0 }],
  ["not '0.1'", { window: '0.1' }],
  ['seed must be', { seed: 0.5 }],
  ['axis.direction must be 3', { axis: { direction: [0, 0, 0] } }],
  ['subset[1]', { subset: [0, 12] }],
  ['clip.max must be', { clip: { min: [0, 0, 0] } }],
  ['clip.min[2] is above', { clip: { min: [0, 0, 2], max: [1, 1, 1] } }],
  ['above maxPlanes', { planeCount: 3, maxPlanes: 2 }],
  ['cannot go with planeCount', { planeCount: 3, splitPatches: true }],
  ['labelBuffer needs the option device', { labelBuffer: true }],
  ["kernel needs method 'paper'", { kernel: 'inverse' }],
  ['needs window', { method: 'paper' }],
  ['needs planeCount', { method: 'paper', initial: 'random' }],
  ['starts needs', { ...QUICK, starts: 3 }],
  ['sweep picks', { method: 'paper', sweep: 3, planeCount: 2 }],
  ['above maxPoints', { ...QUICK, minPoints: 5, maxPoints: 4 }],
  ['initial[0].normal', { method: 'paper', initial: [{ normal: [1, 0], offset: 0 }] }],
  ['window is too narrow', { ...QUICK, window: 1e-12, backend: 'cpu' }],
])('wrong options: %s', async (words, options) => {
  await expect(fit(points, options)).rejects.toMatchObject(refusal('invalid-option', words));
});

test('a fitter refuses what is not its to take, and everything once disposed', async () => {
  await expect(createFitter({ window: 1 })).rejects.toMatchObject(
    refusal('invalid-option', "'window'"),
  );
  const fitter = await createFitter({ backend: 'cpu' });
  await expect(fitter.fit(points, { backend: 'cpu' })).rejects.toMatchObject(
    refusal('invalid-option', 'createFitter'),
  );
  fitter.dispose();
  await expect(fitter.fit(points)).rejects.toMatchObject(refusal('disposed', 'disposed'));
});
