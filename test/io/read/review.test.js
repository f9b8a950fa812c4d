// What the values tell: point numbers, no-data marks, rounding and flat scans.
import { describe, expect, test } from 'vitest';
import { streamPoints } from '../../../src/io/read/index.js';
import { Random } from '../../../src/math/random.js';
import { npy, ply, textRows } from './files.js';
import { positions, read } from './helpers.js';

const random = new Random(1);
const LOCAL = Array.from({ length: 60 }, () =>
  [40, 40, 3].map((size) => Number(random.between(0, size).toFixed(3))),
);
const MAP = LOCAL.map(([x, y, z]) => [431_000 + x, 5_411_000 + y, 200 + z]);
const doubles = (rows) => npy('f8', rows);

describe.each([
  ['local', LOCAL],
  ['map', MAP],
])('a survey in %s coordinates', (_, rows) => {
  test.each([
    ['falling', (i) => 900 - i],
    ['shuffled', (i) => (i * 37) % 61],
    ['repeated', (i) => (i === 30 ? 29 : i + 100)],
    ['partly named', (i) => (i % 10 ? i : `CP${i}`)],
    ['mostly named', (i) => (i % 10 ? `CP${i}` : i)],
    ['all named', (i) => `CP${i}`],
  ])('with %s point numbers', async (_, number) => {
    const points = await read(
      textRows(
        rows.map((row, i) => [number(i), ...row, 'GND']),
        ',',
      ),
    );
    expect([...points.positions]).toEqual(rows.flat());
    expect(points.notes.join()).toMatch(/northing, which is a guess/);
  });
});

test('whole map coordinates, and a plan with no heights, follow point numbers too', async () => {
  for (const rows of [MAP.map((row) => row.map(Math.round)), MAP.map((row) => row.slice(0, 2))])
    expect(await positions(textRows(rows.map((row, i) => [99 - i, ...row])))).toEqual(rows.flat());
});

test.each([
  ['a profile scanner', LOCAL.map(([, y, z], i) => [Math.floor(i / 20), y, z, 7])],
  [
    'a far wall in millimetres',
    LOCAL.map(([x, y, z]) => [99 * x, 2e5 + y, 1.2e5 + z, 7].map(Math.round)),
  ],
  ['a raster', LOCAL.map(([, , z], i) => [60 - i, 0.5, z, 7])],
  ['whole millimetres', LOCAL.map((row) => [...row.map((value) => Math.round(1000 * value)), 7])],
])('the whole x of %s is no point number', async (_, rows) => {
  expect(await positions(textRows(rows))).toEqual(rows.flatMap((row) => row.slice(0, 3)));
});

test('a northing that comes first brings a warning, and the columns that would mend it', async () => {
  const content = textRows(MAP.map(([x, y, z], i) => [i, y, x, z]));
  const { warnings, suggested } = await read(content);
  expect(warnings).toEqual([expect.stringMatching(/looks more like a northing.* to 3,2,4/)]);
  expect(await positions(content, suggested)).toEqual(MAP.flat());
});

describe('no data', () => {
  const holed = (mark) => MAP.map(([x, y, z], i) => [x, y, i % 3 ? mark : z]);
  test.each([-9999, -32768, 65535, -3.4028234663852886e38])('as %d is missing', async (mark) => {
    for (const content of [textRows(holed(mark)), doubles(holed(mark))]) {
      expect(await read(content)).toMatchObject({
        positions: new Float64Array(holed(NaN).flat()),
        warnings: [expect.stringContaining('no data')],
      });
    }
    for await (const chunk of (await streamPoints(doubles(holed(mark)))).read())
      expect([...chunk.positions]).toEqual(holed(NaN).flat());
  });

  test('may have several marks', async () => {
    const mosaic = (a, b) => holed(a).with(1, [1, 2, b]);
    expect(await positions(doubles(mosaic(-9999, -32768)))).toEqual(mosaic(NaN, NaN).flat());
  });

  test('is not seen in a true height of -9999', async () => {
    const rows = LOCAL.map(([x, y], i) => [x, y, 50 * i - 9999]);
    expect(await read(doubles(rows))).toMatchObject({
      positions: new Float64Array(rows.flat()),
      warnings: [],
    });
  });
});

describe('rounding to f32', () => {
  const singles = (rows) => ply('binary_little_endian', { x: 'f4', y: 'f4', z: 'f4' }, rows);
  const rounded = MAP.map((row) => row.map(Math.fround));
  test.each([
    ['stored', singles(MAP)],
    ['passed on as doubles', doubles(rounded)],
    ['passed on as text', textRows(rounded.map((row) => row.map((value) => value.toFixed(3))))],
  ])('of map coordinates is warned of, with its step: %s', async (_, content) => {
    expect((await read(content)).warnings).toEqual([expect.stringContaining('a step of 0.5.')]);
  });

  test.each([
    ['doubles', doubles(MAP)],
    ['a raster', textRows(MAP.map((row) => row.map((value) => Math.round(2 * value) / 2)))],
    ['a large model in millimetres', singles(LOCAL.map((row) => row.map((value) => 9000 * value)))],
  ])('is not seen in %s', async (_, content) => {
    expect((await read(content)).warnings).toEqual([]);
  });
});

test.each([
  ['z', ([x, y]) => [x, y, 0.25], ['x', 'y']],
  ['y', ([x, y]) => [x, -1.5, y], ['x', 'z']],
])(
  "a scan at one %s says how to get its lines, in the caller's words",
  async (axis, flat, columns) => {
    const content = `x,y,z\nnan,nan,nan\n${textRows(LOCAL.map(flat), ',')}`;
    const { notes, suggested } = await read(content, { optionNames: { columns: 'Axes' } });
    expect(notes).toEqual([expect.stringMatching(`Every ${axis} is .* set Axes to ${columns}`)]);
    expect(await read(content, suggested)).toMatchObject({ dim: 2, notes: [] });
  },
);
