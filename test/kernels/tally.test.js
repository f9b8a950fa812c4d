import { describe, expect, test } from 'vitest';
import { createCpuKernels } from '../../src/kernels/cpu/cpu.js';
import { Random } from '../../src/math/random.js';
import { tallier } from '../../src/kernels/tally.js';
import { load, ROUTES, useRoute } from './support.js';

/** Small dyadic numbers throughout, so that f32 and f64 agree exactly. Every third plane has no grid. */
function randomCase(dim, count, planes) {
  const random = new Random(dim);
  const dyadic = (most) => (random.below(32 * most) - 16 * most) / 16;
  const grids = new Uint32Array(4 * planes);
  let cells = 0;
  for (let j = 0; j < planes; j++) {
    if (j % 3 === 2) continue;
    grids.set([1 + random.below(6), 1 + random.below(6), cells], 4 * j);
    cells += grids[4 * j] * grids[4 * j + 1];
  }
  const axes = Float64Array.from({ length: 3 * (dim + 1) * planes }, () => dyadic(8));
  const floors = Float32Array.from({ length: 3 * planes }, () => random.below(4));
  return {
    layout: { dim, axes, floors, grids, cells },
    positions: Float32Array.from({ length: dim * count }, () => dyadic(2)),
    labels: Int32Array.from({ length: count }, () => random.below(planes + 1) - 1),
  };
}

function tally(kernels, { layout, positions, labels }, size = labels.length) {
  const { dim } = layout;
  return tallier(kernels, async (visit) => {
    for (let first = 0; first < labels.length; first += size) {
      const some = labels.subarray(first, first + size);
      const block = positions.subarray(dim * first, dim * (first + size));
      const cloud = await load(kernels, { dim, count: some.length, positions: block });
      await visit(cloud, some).finally(() => cloud.release());
    }
  })(layout);
}

test('the twin counts cells, marks pixels and keeps extents beyond the floors', async () => {
  const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];
  const { cells, extents } = await tally(createCpuKernels(), {
    layout: {
      dim: 3,
      axes: Float64Array.from([...identity, ...identity]),
      floors: Float32Array.of(0, 0, 0, 1, 1, 1),
      grids: Uint32Array.of(2, 1, 0, 0, 0, 0, 0, 0),
      cells: 2,
    },
    positions: Float32Array.of(1.5, 2.5, 3, 6, 0, -2, 99, 0, 0, 4, -0.5, -7, 9, 9, 9),
    labels: Int32Array.of(0, 0, 0, 1, -1),
  });
  expect([...cells]).toEqual([1, 1 << 11, 2, 0b10010]);
  expect([...extents]).toEqual([0, 0, 3, 0, 0, 2, 4, 0, 0, 0, 0, 7]);
});

describe.each(ROUTES)('on %s', (route) => {
  const context = useRoute(route);
  test.each([
    [3, 9000, 700, 2500],
    [2, 5, 3, 5],
    [6, 2048, 10, 2048],
  ])('%iD, %i points, %i planes, in blocks of %i, match the twin', async (...sizes) => {
    const scene = randomCase(...sizes);
    expect(await tally(context.gpu, scene, sizes[3])).toEqual(
      await tally(createCpuKernels(), scene),
    );
  });
});
