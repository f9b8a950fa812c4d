import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { streamPoints } from '../../../src/io/read/index.js';
import { cartesian, e57 } from './e57-file.js';
import { surveyRows } from './files.js';
import { expectFault, noPublicFiles, positions, publicFile, read } from './helpers.js';

const ROWS = Array.from({ length: 50 }, (_, i) => [i / 8, -((i * 7) % 13) / 4, 3]);
const close = (values) => values.map((value) => (value ? expect.closeTo(value, 9) : value));

test.each([
  ['f32', 'single'],
  ['f64', 'double'],
  ...[7, 13, 24, 25, 31, 32, 33, 47].map((bits) => [
    `integers of ${bits} bits`,
    { minimum: -(2 ** (bits - 1)), maximum: 2 ** (bits - 1) - 1, scale: 0.125, offset: 1 },
  ]),
  ['integers with no limits', { scale: 0.125 }],
])('coordinates as %s, in packets that cut them', async (_, field) => {
  const fields = { ...cartesian(field), cartesianZ: { minimum: 3, maximum: 3 } };
  expect(await positions(e57([{ fields, rows: ROWS, piece: 7 }]))).toEqual(
    ROWS.flat().map((value) => value + 0),
  );
});

test('scans are placed by their poses, and invalid points keep their places', async () => {
  const state = { minimum: 0, maximum: 2 };
  const spherical = {
    fields: {
      sphericalInvalidState: state,
      sphericalElevation: 'double',
      sphericalAzimuth: 'double',
      sphericalRange: 'double',
    },
    rows: [
      [0, Math.PI / 6, Math.PI / 3, 4],
      [1, 0, 0, 1],
    ],
  };
  const turned = {
    fields: { ...cartesian('single'), cartesianInvalidState: state },
    rows: [
      [9, 9, 9, 2],
      [1, 2, 3, 0],
    ],
    rotation: [Math.SQRT1_2, 0, 0, Math.SQRT1_2],
    translation: [500_000, 0, 30],
  };
  const missing = [NaN, NaN, NaN];
  const points = await read(e57([spherical, { ...turned, rows: [] }, turned], 'EPSG:2263'));
  expect([...points.positions]).toEqual(
    close([Math.sqrt(3), 3, 2, ...missing, ...missing, 499_998, 1, 33]),
  );
  expect(points).toMatchObject({ format: 'e57', crs: { epsg: 2263 }, warnings: [] });
});

test('colours follow their limits, and normals turn with the scan', async () => {
  const channel = { minimum: 0, maximum: 65_535 };
  const scan = {
    fields: {
      ...cartesian('single'),
      ...{ colorRed: channel, colorGreen: channel, colorBlue: channel, intensity: 'single' },
      ...{ 'nor:normalX': 'single', 'nor:normalY': 'single', 'nor:normalZ': 'single' },
    },
    rows: [[1, 2, 3, 1023, 65_535, 257 * 9, 0.25, 0, 1, 0]],
    rotation: [0, 1, 0, 0],
    translation: [5, 5, 5],
    more: '<colorLimits><colorRedMinimum type="Integer"/><colorRedMaximum type="Integer">1023</colorRedMaximum></colorLimits>',
  };
  const { colors, normals } = await read(e57([scan]));
  expect([...colors, ...normals]).toEqual([255, 255, 9, 0, -1, 0]);
  expect(await positions(e57([scan]), { columns: ['x', 'intensity'] })).toEqual([6, 0.25]);
});

test('a Blob of several blocks streams', async () => {
  const rows = surveyRows(60_000);
  const stream = await streamPoints(new Blob([e57([{ fields: cartesian('double'), rows }])]));
  const chunks = [];
  for await (const chunk of stream.read()) chunks.push(chunk.positions);
  expect([stream.count, chunks.length > 1, String(chunks) === String(rows)]).toEqual([
    60_000,
    true,
    true,
  ]);
});

test('damage and false counts are found', async () => {
  const scan = { fields: cartesian('double'), rows: [...ROWS, ...ROWS, ...ROWS] };
  const flipped = e57([scan]);
  flipped[1500] ^= 1;
  await expectFault(read(flipped), 'invalid-file', /byte 1024: a page does not match its checksum/);
  await expectFault(read(e57([scan]).subarray(0, 3000)), 'invalid-file', /cut short/);
  await expectFault(
    read(e57([{ ...scan, count: 151 }])),
    'invalid-file',
    /151 points .* holds 150/,
  );
  for (const fields of [scan.fields, cartesian({ minimum: 0, maximum: 0 })]) {
    const lying = e57([{ fields, rows: [[0, 0, 0]], count: 1e13 }]);
    await expectFault(read(lying), 'invalid-file', /promises 10000000000000 points/);
  }
});

test.skipIf(noPublicFiles)("other programs' files give their points and bounds", async () => {
  const bytesOf = (name) => readFileSync(publicFile(`../e57/${name}`));
  for (const [name, { points, min, max }] of Object.entries(JSON.parse(bytesOf('expected.json')))) {
    const { positions } = await read(bytesOf(name));
    expect(positions).toHaveLength(3 * points);
    for (const k of [0, 1, 2]) {
      const sorted = positions.filter((value, at) => at % 3 === k && !Number.isNaN(value)).sort();
      expect([sorted[0], sorted.at(-1)]).toEqual(
        [min[k], max[k]].map((end) => expect.closeTo(end, 4)),
      );
    }
  }
});
