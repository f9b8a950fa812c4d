import { expect, test } from 'vitest';
import { Sampler } from '../../src/input/sampler.js';
import { Random } from '../../src/math/random.js';
import { fit } from '../../src/node.js';
import { corner, expectPlanes, QUICK, streamOf } from './support.js';

test('a stream that the sample can hold is read once', async () => {
  const stream = streamOf(corner(), 500);
  await fit(stream, { ...QUICK, backend: 'cpu', softWeights: true });
  expect(stream.reads).toBe(1);
});

test('a longer one is fitted on a sample, and labelled and limited by all its points', async () => {
  const tile = corner(60_000);
  tile.positions[0] = NaN;
  const repeats = 75;
  let reads = 0;
  async function* read() {
    reads++;
    for (let i = 0; i < repeats; i++) yield tile;
  }
  const stages = new Set();
  const onProgress = ({ stage }) => stages.add(stage);
  const options = {
    method: 'paper',
    initial: tile.planes,
    phases: 'hard',
    backend: 'cpu',
    minPoints: 10_000 * repeats + 1,
    onProgress,
  };
  const result = await fit({ dim: 3, count: 60_000 * repeats, read }, options);
  expectPlanes(result, tile.planes.slice(0, 2));
  expect([reads, result.invalid, stages.has('read'), stages.has('label')]).toEqual([
    2,
    repeats,
    true,
    true,
  ]);
  expect(result.hyperplanes.map(({ count }) => count)).toEqual([
    29_999 * repeats,
    20_000 * repeats,
  ]);
  expect(
    result.labels.every(
      (label, i) => label === (i % 60_000 === 0 || i % 6 === 3 ? -1 : tile.labels[i % 6]),
    ),
  ).toBe(true);
  for (const { count, patches, area } of result.hyperplanes) {
    expect(patches[0].count / count).toBeCloseTo(1, 1);
    expect(area).toBeCloseTo(4, 0);
  }
});

test('the sample is in order, even, and of usable points only', () => {
  const sampler = new Sampler(2, 1000, new Random(0));
  for (let first = 0; first < 60_000; first += 600) {
    const positions = Float64Array.from({ length: 1200 }, (_, k) =>
      (k >> 1) % 3 ? first + (k >> 1) : NaN,
    );
    sampler.add({ first, count: 600, positions });
  }
  const { rows, chunk } = sampler;
  expect([sampler.usable, rows.length]).toEqual([40_000, 625]);
  expect(rows.every((row, i) => Math.floor(row / 96) === i && chunk.positions[2 * i] === row)).toBe(
    true,
  );
  expect(rows.filter((row) => row % 2).length / rows.length).toBeCloseTo(0.5, 1);
});

test('an abort ends a fit whose stream has stalled', async () => {
  const controller = new AbortController();
  async function* read() {
    yield corner(6);
    controller.abort(new Error('enough'));
    await new Promise(() => {});
  }
  await expect(
    fit({ dim: 3, count: 12, read }, { backend: 'cpu', signal: controller.signal }),
  ).rejects.toThrow('enough');
});
