import { describe, expect, test } from 'vitest';
import { levelTransform, listFaces, readResult, withUp } from '../../src/io/index.js';
import { dot } from '../../src/manifold/vector.js';
import { fit } from '../../src/node.js';
import { rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { encoded } from '../io/write/support.js';
import { corner, mapped, pointAt, refusal, rowsOf, transformed } from './support.js';

const run = (points, options) => fit(points, { backend: 'cpu', ...options });
const sampled = (parts, noise = 0.005) => sampleLayout({ dim: 3, parts, noise }, 4000);
/** A floor, and apart from it a roof of 60 that falls to the east at 3 in 4. */
const yard = sampled([
  rectangle([0, 0, 0], [12, 0, 0], [0, 12, 0]),
  rectangle([0, 0, 8], [4, 0, -3], [0, 12, 0]),
]);
const roof = { slope: expect.closeTo(36.87, 1), dipDirection: expect.closeTo(90, 0) };

describe('up', () => {
  const phone = mapped(yard, ([x, y, z]) => [x, z, -y]);

  test('slopes, bearings and heights follow it, and a note suggests it', async () => {
    const [plain, told] = [await run(phone), await run(phone, { up: 'y' })];
    expect(plain.notes).toEqual([expect.stringContaining('up to y')]);
    expect([told.notes, (await run(yard)).notes, told.up]).toEqual([
      undefined,
      undefined,
      [0, 1, 0],
    ]);
    expect(told.hyperplanes.map(({ normal }) => normal[1] > 0.7)).toEqual([true, true]);
    for (const result of [told, withUp(plain, [0, 2, 0])]) {
      expect(result.hyperplanes).toMatchObject([{ slope: expect.closeTo(0, 1) }, roof]);
      expect(listFaces(result)[1]).toMatchObject({ ...roof, height: expect.closeTo(6.5, 0) });
    }
    expect(() => withUp(plain, 'north')).toThrow(/up must be/);
  });

  test('levelTransform puts a chosen plane at z = 0, and keeps lengths', async () => {
    const result = await run(yard);
    const matrix = levelTransform(result, 1);
    const [, level] = (await run({ ...yard, matrix })).hyperplanes;
    expect([...level.normal, level.offset]).toEqual(
      [0, 0, 1, 0].map((value) => expect.closeTo(value, 3)),
    );
    const [p, q] = [
      [0, 0, 0],
      [2, 3, 6],
    ].map((point) => transformed(matrix, point));
    expect(Math.hypot(...p.map((value, k) => value - q[k]))).toBeCloseTo(7, 9);
    expect(() => levelTransform(result, 5)).toThrow(/no plane 5/);
  });
});

test('heights in feet give true slopes and areas, and the system is stored', async () => {
  const crs = {
    epsg: 26915,
    planUnit: { name: 'metre', metres: 1 },
    heightUnit: { name: 'foot', metres: 0.3048 },
  };
  const points = mapped(yard, ([x, y, z]) => [x, y, z / 0.3048]);
  const result = await run({ ...points, crs }, { distances: true });
  const face = listFaces(result)[1];
  expect([result.hyperplanes[1], face]).toMatchObject([roof, roof]);
  const ratios = [result.hyperplanes[1].area / 60, face.planArea / 48, face.perimeter / 34];
  for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(0.03);
  expect(result).toMatchObject({ crs, notes: [expect.stringContaining('foot')] });
  expect(await readResult(await encoded(result, { format: 'json' }))).toEqual(result);
});

test('normals turn towards a viewpoint, or the way of the input', async () => {
  const scene = corner();
  const signs = ({ hyperplanes }) =>
    hyperplanes.map(({ normal }) => Math.round(dot(normal, [1, 1, 1])));
  expect(signs(await run(scene, { viewpoint: [-3, 1, -2] }))).toEqual([-1, -1, 1]);
  const normals = Float32Array.from(
    [...scene.labels].flatMap((label, i) =>
      scene.planes[label].normal.map((value) => (i % 5 ? value : -value) * (label === 1 ? 1 : -1)),
    ),
  );
  expect(signs(await run({ ...scene, normals }, { followNormals: true }))).toEqual([-1, 1, -1]);
  await expect(run(scene, { followNormals: true })).rejects.toMatchObject(
    refusal('invalid-option', 'have normals'),
  );
});

test.each([2, 3, 4])('in %iD, flatness is the range of the signed distances', async (dim) => {
  const rows = rowsOf(corner()).map(([x, y, z]) =>
    [z, x + 3 * y, Math.sin(9 * y), Math.cos(7 * x)].slice(0, dim),
  );
  const points = { dim, positions: Float64Array.from(rows.flat()) };
  const initial = [{ normal: [1, 0, 0, 0].slice(0, dim), offset: 0 }];
  const {
    hyperplanes: [plane],
    labels,
    distances,
  } = await run(points, {
    method: 'paper',
    initial,
    phases: 'hard',
    distanceCut: 0.03,
    distances: true,
  });
  labels.forEach((label, i) => {
    if (label < 0) expect(distances[i]).toBeNaN();
    else expect(distances[i]).toBeCloseTo(dot(plane.normal, pointAt(points, i)) - plane.offset, 7);
  });
  const own = distances.filter(Number.isFinite);
  expect(plane.flatness).toBeCloseTo(Math.max(...own) - Math.min(...own), 6);
});

test('regularize makes near relations exact, within its angle, and leaves the rest', async () => {
  const room = sampled([
    rectangle([0, 0, 0], [6, 0, 0.1], [0, 6, 0]),
    rectangle([0, -1, 1], [6, 1, 0], [0, 0.1, 4]),
    rectangle([0, 7, 1], [6, 1.15, 0], [0, 0, 3]),
    rectangle([-1, 1, 1], [-0.6, 4, 0], [0, 0, 3]),
    rectangle([9, 0, 5], [2, 0, -1.5], [0, 3, 0]),
  ]);
  const normalsOf = async (regularize) =>
    (await run(room, { regularize })).hyperplanes.map(({ normal }) => normal);
  const [free, [floor, front, back, side, lean]] = [await normalsOf(false), await normalsOf(true)];
  expect([floor, back]).toEqual([[0, 0, 1], front]);
  for (const product of [front[2], side[2], dot(front, side)]) expect(product).toBeCloseTo(0, 12);
  // Refitted to both walls, so between them.
  expect((front[0] - free[1][0]) * (front[0] - free[2][0])).toBeLessThan(0);
  expect(dot(lean, free[4])).toBeCloseTo(1, 9);
  expect(dot((await normalsOf(0.3))[0], free[0])).toBeCloseTo(1, 7);
});
