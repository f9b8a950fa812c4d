import { expect, test } from 'vitest';
import { fit } from '../../src/index.js';
import { Random } from '../../src/math/random.js';
import { facesOf } from '../../src/viewer/model/faces.js';
import { passes } from '../../src/viewer/model/filter.js';
import { History } from '../../src/viewer/model/history.js';
import { editFaces } from '../../src/viewer/worker/edit.js';

const UTM = [512_000, 5_403_000, 250];

/** A gable whose north side is bent by 4° along its middle, and far off two level slabs of one height. */
async function scene() {
  const random = new Random(1);
  const rows = Array.from({ length: 12_000 }, (_, i) => {
    const [u, v, noise] = [random.uniform(), random.uniform(), 0.003 * random.gaussian()];
    const y = 8 * v - 4;
    if (i % 4 === 0) return [30 + 4 * u + (i % 8 ? 10 : 0), 4 * v, noise - 5];
    return [12 * u, y, -0.75 * Math.abs(y) - 0.11 * Math.max(0, y - 2) + noise];
  });
  const positions = Float64Array.from(rows.flat(), (value, k) => value + UTM[k % 3]);
  const points = { positions, dim: 3 };
  const result = await fit(points, { backend: 'cpu' });
  const ids = (test) =>
    facesOf(result)
      .filter(test)
      .map(({ id }) => id);
  return { points, result, ids };
}
const { points, result, ids } = await scene();
const north = ids(({ slope, bearing }) => slope > 5 && (bearing < 5 || bearing > 355));
const slabs = ids(({ slope }) => slope < 5);

function expectSound({ hyperplanes, labels }) {
  const counts = hyperplanes.map(({ count }) => count);
  expect(counts).toEqual(counts.toSorted((a, b) => b - a));
  expect(counts.map((_, j) => labels.filter((label) => label === j).length)).toEqual(counts);
}

test('a merge refits one plane, and joins its outline to its neighbour again', async () => {
  expect(north).toHaveLength(2);
  const before = structuredClone(result);
  const edited = await editFaces(points, result, 'merge', north);
  const { hyperplanes, edges } = edited.result;
  expectSound(edited.result);
  expect(result).toEqual(before);
  const merged = hyperplanes[edited.merged];
  expect(merged.patches).toHaveLength(1);
  expect(merged.slope).toBeCloseTo((Math.atan(0.805) * 180) / Math.PI, 0);
  expect(merged.area / (12 * 4 * Math.hypot(1, 0.805))).toBeCloseTo(1, 1);
  expect(edges).toMatchObject([{ kind: 'ridge', planes: expect.arrayContaining([edited.merged]) }]);
  expect(edges[0].length).toBeGreaterThan(11.5);
  hyperplanes.forEach((plane, j) => {
    if (plane.slope < 5) expect(plane).toBe(result.hyperplanes[edited.before[j]]);
  });
});

test('deleting a face leaves the others as they were, less the edges that it had', async () => {
  const { result: left, before } = await editFaces(points, result, 'delete', north);
  expectSound(left);
  expect(left.hyperplanes).toEqual(before.map((j) => result.hyperplanes[j]));
  expect([facesOf(left).length, left.edges]).toEqual([3, []]);
});

test('deleting one of a plane’s faces keeps the points of the other', async () => {
  expect(slabs).toHaveLength(2);
  const { result: left } = await editFaces(points, result, 'delete', slabs.slice(1));
  expectSound(left);
  const [slab, ...others] = facesOf(left).filter(({ slope }) => slope < 5);
  expect(others).toEqual([]);
  expect(slab.count / 1500).toBeCloseTo(1, 1);
  expect(slab.size / 16).toBeCloseTo(1, 1);
});

test('every face can be deleted, or merged', async () => {
  const all = ids(() => true);
  const { result: none } = await editFaces(points, result, 'delete', all);
  expect([none.hyperplanes, none.labels.every((label) => label === -1)]).toEqual([[], true]);
  expect((await editFaces(points, result, 'merge', all)).result.hyperplanes).toHaveLength(1);
});

test('a filter can leave out facets', () => {
  const open = { slope: [], bearing: [], size: [] };
  const kept = (facets) => [true, false].map((curved) => passes({ curved }, { ...open, facets }));
  expect([kept(true), kept(false)]).toEqual([
    [true, true],
    [false, true],
  ]);
});

test('a new state drops those that were undone, and the oldest beyond the limit', () => {
  const history = new History(3);
  for (const state of 'abc') history.push(state);
  history.step(-1);
  for (const state of 'de') history.push(state);
  expect(history.canStep(1)).toBe(false);
  for (let i = 0; i < 5; i++) history.step(-1);
  expect(history.current).toBe('b');
});
