import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planeColor } from '../../../src/io/index.js';
import { readPoints } from '../../../src/io/read/index.js';
import { generateScene, streamScene } from '../../../src/scenes/index.js';
import { encoded, labelledPoints, parseLas, readable, resultOf, SEEDED } from './support.js';

const withGaps = fc.oneof(
  { arbitrary: readable, weight: 20 },
  { arbitrary: fc.constant(NaN), weight: 1 },
);

test('CSV reads back exactly, in any dimension', () =>
  fc.assert(
    fc.asyncProperty(labelledPoints([2, 3, 4, 16]), async ({ points, result }) => {
      const bytes = await encoded(result, { format: 'csv', points });
      const read = await readPoints(bytes, { name: 'points.csv' });
      expect([read.dim, read.positions]).toEqual([points.dim, points.positions]);
      expect(
        String(bytes)
          .trim()
          .split('\n')
          .map((line) => line.split(',').at(-1)),
      ).toEqual(['plane', ...Array.from(result.labels, String)]);
    }),
    SEEDED,
  ));

test('PLY holds every coordinate, label and colour', () =>
  fc.assert(
    fc.asyncProperty(labelledPoints([2, 3, 5], withGaps), async ({ points, result }) => {
      const { dim, positions, normals } = points;
      const bytes = await encoded(result, { format: 'ply', points });
      const read = await readPoints(bytes);
      const body = bytes.subarray(bytes.indexOf('end_header\n') + 11);
      const size = body.length / result.labels.length;
      result.labels.forEach((label, i) => {
        const point = [...positions.subarray(i * dim, (i + 1) * dim)];
        expect(point.map((_, k) => body.readDoubleLE(i * size + 8 * k))).toEqual(point);
        expect([...read.positions.subarray(read.dim * i, read.dim * (i + 1))]).toEqual(
          [...point, 0].slice(0, Math.max(3, dim)),
        );
        expect([...read.colors.subarray(3 * i, 3 * i + 3)]).toEqual(planeColor(label));
        expect(body.readInt32LE((i + 1) * size - 8)).toBe(label);
        expect(body.readFloatLE((i + 1) * size - 4)).toBe(label);
      });
      expect(read.normals && [...read.normals]).toEqual(
        dim === 3 && normals ? [...normals] : undefined,
      );
    }),
    SEEDED,
  ));

const python = ['/usr/bin/python3', 'python3'].find(
  (command) =>
    spawnSync(command, ['-c', 'import importlib.util as u; assert u.find_spec("open3d")'])
      .status === 0,
);

test('Open3D opens the PLY with the same coordinates and colours', async ({
  skip,
  onTestFinished,
}) => {
  if (!python) skip('no python3 with Open3D (Debian: python3-open3d)');
  const folder = mkdtempSync(join(tmpdir(), 'hyperplanes-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const scene = generateScene('town', { count: 2000 });
  const positions = scene.positions.map((value) => value + 4_000_000.125);
  const normals = Float32Array.from(positions, (_, k) => Number(k % 3 === 2));
  writeFileSync(
    join(folder, 'town.ply'),
    await encoded(resultOf(scene.labels), {
      format: 'ply',
      points: { positions, normals, dim: 3 },
    }),
  );
  const script = `import json, numpy, open3d
cloud = open3d.io.read_point_cloud('town.ply')
print(json.dumps([numpy.asarray(values).ravel().tolist() for values in (cloud.points, cloud.normals, cloud.colors)]))`;
  const opened = JSON.parse(
    spawnSync(python, ['-c', script], { cwd: folder, encoding: 'utf8' }).stdout,
  );
  expect(opened[0]).toEqual([...positions]);
  expect(opened[1]).toEqual([...normals]);
  expect(opened[2].map((share) => Math.round(255 * share))).toEqual(
    [...scene.labels].flatMap((label) => planeColor(label)),
  );
});

test.each(['csv', 'ply', 'las'])(
  '%s is the same from an array, a stream, chunks or interleaved points',
  async (format) => {
    const scene = generateScene('room', { count: 40_000 });
    const result = resultOf(scene.labels);
    const wanted = await encoded(result, { format, points: scene });
    const interleaved = new Float64Array(5 * 40_000).map(
      (_, k) => scene.positions[3 * Math.floor(k / 5) + (k % 5) - 1],
    );
    for (const points of [
      streamScene('room', { count: 40_000, chunkPoints: 7001 }),
      {
        chunks: [scene.positions.subarray(0, 300), scene.positions.subarray(300)].map(
          (positions) => ({ positions, dim: 3 }),
        ),
      },
      { positions: interleaved, dim: 3, stride: 5, offset: 1 },
    ]) {
      const fractions = [];
      expect(
        wanted.equals(
          await encoded(result, {
            format,
            points,
            onProgress: (fraction) => fractions.push(fraction),
          }),
        ),
      ).toBe(true);
      expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
      expect([fractions[0] < 1, fractions.at(-1)]).toEqual([true, 1]);
    }
  },
);

test('points are written where their matrix puts them', async () => {
  const points = {
    positions: Float32Array.of(1, 2, 3),
    dim: 3,
    matrix: [0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 2, 0, 10, 20, 30, 1],
  };
  expect(String(await encoded(resultOf([0]), { format: 'csv', points }))).toBe(
    'x,y,z,plane\n8,21,36,0\n',
  );
});

test.each([
  ['invalid-option', /points is needed/, 3, { format: 'ply' }],
  ['invalid-option', /format must be one of/, 3, { format: 'e57' }],
  [
    'invalid-points',
    /1 labels, but there are 2 points/,
    2,
    {
      format: 'csv',
      points: [
        [1, 2],
        [3, 4],
      ],
    },
  ],
  [
    'invalid-points',
    /1 labels, but there are 0 points/,
    3,
    { format: 'csv', points: { dim: 3, count: 1, async *read() {} } },
  ],
  ['invalid-points', /result is 3D, but the points are 2D/, 3, { format: 'csv', points: [[1, 2]] }],
  ['unsupported-format', /SVG is written only for 2D/, 3, { format: 'svg' }],
  ['unsupported-format', /LAS .* these are 4D/, 4, { format: 'las' }],
])('refuses with %s, %s', async (code, message, dim, options) => {
  await expect(encoded(resultOf([0], dim), options)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test('distances go beside the labels, also into a LAS copy of a LAS copy', async () => {
  const points = [
    [0, 0, 0],
    [1, 2, 3],
  ];
  const result = { ...resultOf([0, -1]), distances: Float32Array.of(-0.25, NaN) };
  expect(String(await encoded(result, { format: 'csv', points }))).toBe(
    'x,y,z,plane,plane_distance\n0,0,0,0,-0.25\n1,2,3,-1,NaN\n',
  );
  const ply = await encoded(result, { format: 'ply', points });
  expect(String(ply)).toContain(
    'float scalar_plane\nproperty float scalar_plane_distance\nend_header',
  );
  expect(ply.readFloatLE(ply.length - 43)).toBe(-0.25);
  const plain = await encoded(resultOf([5, 5]), { format: 'las', points });
  const copy = await encoded(result, { format: 'las', source: plain });
  for (const bytes of [
    copy,
    await encoded(result, { format: 'las', source: copy }),
    await encoded(result, { format: 'las', points }),
  ]) {
    const { fields, labels, points: records } = parseLas(bytes);
    expect(fields.map(({ name }) => name)).toEqual(['plane', 'plane_distance']);
    expect([...labels, ...records.map((record) => record.readFloatLE(fields[1].at))]).toEqual([
      0,
      -1,
      -0.25,
      NaN,
    ]);
  }
});
