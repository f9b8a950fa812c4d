import { describe, expect, test } from 'vitest';
import { join, las, npy, npyHeader, pcd, ply, records, surveyRows } from './files.js';
import { expectFault, positions, read } from './helpers.js';

const ROWS = surveyRows(6);
const POSITIONS = new Float64Array(ROWS.flat());
const repeated = (values) => ROWS.flatMap(() => values);

describe('LAS', () => {
  test.each([
    [0, 0],
    [1, 1],
    [2, 2],
    [2, 3],
    [3, 4],
    [3, 5],
    [4, 6],
    [4, 7],
    [4, 8],
    [4, 9],
    [4, 10],
    [5, 7],
  ])('1.%i, format %i', async (minor, format) => {
    const points = await read(
      las(
        ROWS.map((row) => [...row, 65_535, 257 * 9, 0]),
        { minor, format },
      ),
    );
    expect(points).toMatchObject({ format: 'las', dim: 3, positions: POSITIONS, warnings: [] });
    expect(points.colors).toEqual(
      [2, 3, 5, 7, 8, 10].includes(format) ? new Uint8Array(repeated([255, 9, 0])) : undefined,
    );
  });

  test('8-bit colours in 16-bit fields stay as they are', async () => {
    expect([...(await read(las([[...ROWS[0], 200, 1, 0]], { format: 2 }))).colors]).toEqual([
      200, 1, 0,
    ]);
  });

  test('a wrong count is never passed over', async () => {
    const counted = (count) => las(ROWS).fill(records(['u4'], [[count]]), 107, 111);
    await expectFault(
      read(counted(4e9), { name: 'a.las' }),
      'invalid-file',
      /^a\.las, byte 347: .* promises 4000000000 points and it holds 6/,
    );
    expect(await read(counted(0))).toMatchObject({
      positions: POSITIONS,
      warnings: [expect.stringMatching(/counts no points.* Read the 6 points/)],
    });
    expect((await read(counted(4))).warnings).toEqual([expect.stringContaining('2 more points')]);
  });
});

describe.each(['ascii', 'binary_little_endian', 'binary_big_endian'])('%s PLY', (encoding) => {
  const fields = {
    blue: 'u1',
    z: 'f4',
    nx: 'f4',
    ny: 'f4',
    nz: 'f4',
    X: 'f8',
    flags: 'i2',
    red: 'u1',
    y: 'f8',
    green: 'u1',
  };
  const rows = ROWS.map(([x, y, z]) => [3, z, 0, -1, 0, x, -7, 1, y, 2]);
  const faces = [
    [0, 1, 2],
    [2, 3, 4, 5],
  ];

  test.each([false, true])('in any property order, faces first: %s', async (facesFirst) => {
    expect(await read(ply(encoding, fields, rows, { faces, facesFirst }))).toMatchObject({
      format: 'ply',
      positions: POSITIONS,
      normals: new Float32Array(repeated([0, -1, 0])),
      colors: new Uint8Array(repeated([1, 2, 3])),
      warnings: [],
    });
  });

  test('with a list among the vertex properties', async () => {
    const body = [
      [1, 2, 8, 9, 3],
      [4, 0, 6],
    ].map((row) =>
      encoding === 'ascii'
        ? `${row.join(' ')}\n`
        : records(
            row.map(() => 'i2'),
            [row],
            encoding.includes('little'),
          ),
    );
    const header = `ply\nformat ${encoding} 1.0\nelement vertex 2\nproperty short x\nproperty list short short seen\nproperty short y\nend_header\n`;
    expect(await positions(join(header, ...body))).toEqual([1, 3, 4, 6]);
  });

  test('cut in its faces, it is read unless they come first', async () => {
    expect(await read(ply(encoding, fields, rows, { faces }).subarray(0, -10))).toMatchObject({
      positions: POSITIONS,
      warnings: [expect.stringContaining('promises 2 faces and it holds 1')],
    });
    const cut = ply(encoding, fields, rows, { faces, facesFirst: true }).subarray(0, -10);
    await expectFault(read(cut), 'invalid-file', /cut short/);
  });

  test('faces are never taken for lost vertices', () => {
    const many = Array.from({ length: 40 }, (_, k) => [k % 4, 4, 5]);
    const four = ROWS.map((row) => [...row, 0.5]);
    const content = ply(encoding, { x: 'f8', y: 'f8', z: 'f4', a: 'f4' }, four, { faces: many });
    const lacking = content.toString('latin1').replace('vertex 6', 'vertex 8');
    return expectFault(read(Buffer.from(lacking, 'latin1')), 'invalid-file', /cut short/);
  });

  test('properties of other names are not taken for coordinates', async () => {
    const content = ply(encoding, { a: 'u4', b: 'u4', c: 'u4' }, [[1, 2, 3]]);
    await expectFault(read(content), 'invalid-file', /no properties are named x, y and z/);
    expect(await positions(content, { columns: ['c', 'a'] })).toEqual([3, 1]);
  });

  test('promising more than it holds', () => {
    const content = ply(encoding, fields, rows)
      .toString('latin1')
      .replace('vertex 6', 'vertex 999999999999');
    return expectFault(
      read(Buffer.from(content, 'latin1')),
      'invalid-file',
      /promises 999999999999 points and it holds 6/,
    );
  });
});

test.each(['ascii', 'binary', 'binary_compressed'])(
  'an organised %s PCD keeps its NaN points and packed colours',
  async (encoding) => {
    const rows = ROWS.with(2, [NaN, NaN, NaN]);
    const fields = {
      X: 'f8',
      Y: 'f8',
      Z: 'f4',
      rgb: 'f4',
      normal_x: 'f4',
      normal_y: 'f4',
      normal_z: 'f4',
    };
    const rgb = records(['u4'], [[0x102030]]).readFloatLE();
    expect(
      await read(
        pcd(
          encoding,
          fields,
          rows.map((row) => [...row, rgb, 0, 0, 1]),
          { height: 2 },
        ),
      ),
    ).toMatchObject({
      format: 'pcd',
      positions: new Float64Array(rows.flat()),
      colors: new Uint8Array(repeated([16, 32, 48])),
      normals: new Float32Array(repeated([0, 0, 1])),
      warnings: [],
    });
  },
);

test.each(['1 2 3', '1 0 0 2 3 0'])('a text PCD with padding takes the row %j', async (row) => {
  const header = 'FIELDS x _ y z _\nSIZE 4 1 4 4 1\nTYPE F U F F U\nCOUNT 1 2 1 1 1\nPOINTS 1\n';
  expect(await positions(`${header}DATA ascii\n${row}\n`)).toEqual([1, 2, 3]);
});

test('compressed splats are unpacked, each in the box of its chunk', async () => {
  const sides = ['min', 'max'].flatMap((end) =>
    [...'xyz'].map((k) => `property float ${end}_${k}\n`),
  );
  const content = join(
    `ply\nformat binary_little_endian 1.0\nelement chunk 2\n${sides.join('')}`,
    'element vertex 257\nproperty uint packed_position\nproperty uint packed_color\nend_header\n',
    records(
      ['f4'],
      [0, 0, 0, 2047, 1023, 2047, 10, 10, 10, 4104, 2056, 4104].map((side) => [side]),
    ),
    records(['u4', 'u4'], new Array(257).fill([2000 * 2 ** 21 + 1000 * 2 ** 11 + 7, 9])),
  );
  const last = (await positions(content)).slice(-6);
  expect(last).toEqual([2000, 1000, 7, 4010, 2010, 24].map((value) => expect.closeTo(value, 9)));
});

describe('a bare .bin frame', () => {
  const frame = (width) =>
    Array.from({ length: 840 }, (_, i) => {
      const range = 10 + Math.sin(i * i);
      const place = [range * Math.cos(i / 99), range * Math.sin(i / 99), (i % 32) / 8 - 2];
      return [...place, (i * 37) % 255, i % 32, 0.5].slice(0, width).map(Math.fround);
    });
  const bytesOf = (rows) => Buffer.from(Float32Array.from(rows.flat()).buffer);

  test.each([3, 4, 5, 6])('of %i values a point', async (width) => {
    expect(await read(bytesOf(frame(width)), { name: '000042.bin' })).toMatchObject({
      format: 'bin',
      positions: new Float64Array(frame(3).flat()),
      notes: [expect.stringContaining(`records of ${width}`)],
    });
  });

  test('is refused where it is cut, or holds something else', async () => {
    const name = 'a.bin';
    const cut = bytesOf(frame(4)).subarray(0, -12);
    await expectFault(read(cut, { name }), 'invalid-file', /ends inside a point of 4 values/);
    const doubles = Float64Array.from(frame(3).flat(), (value) => value / 3);
    await expectFault(read(doubles.buffer, { name }), 'unsupported-format', /32-bit floats/);
  });
});

describe('NumPy', () => {
  const rows = [
    [1, 2, 3, 4, 5],
    [6, 7, 8, 9, 10],
  ];
  test.each(['f8', 'f4', 'i8', 'i4', 'u2', 'i1'])(
    '%s in both byte orders and both memory orders',
    async (type) => {
      for (const little of [true, false]) {
        for (const fortran of [true, false])
          expect(await positions(npy(type, rows, { little, fortran }))).toEqual(rows.flat());
      }
    },
  );

  test('half floats, image-shaped and structured arrays', async () => {
    expect(
      await positions(
        join(npyHeader("'<f2'", [1, 1, 3]), records(['u2'], [[0x3e00], [0xc000], [1]])),
      ),
    ).toEqual([1.5, -2, 2 ** -24]);
    const header = npyHeader("[('tag', '|S2'), ('y', '<f4'), ('x', '<f8')]", [1]);
    expect(await positions(join(header, 'ab', records(['f4', 'f8'], [[2, 1]])))).toEqual([1, 2]);
  });

  test('structured arrays with vectors, dates, titles and nested fields', async () => {
    const descr =
      "[('t', '<M8[ns]'), (('Where', 'position'), '<f4', (3,)), ('hist', '<u2', (4, 5)), " +
      "('normal', [('x', '<f4'), ('y', '<f4'), ('z', '<f4')]), ('ok', '|b1')]";
    const vector = (values) => records(['f4', 'f4', 'f4'], [values]);
    const row = join(
      Buffer.alloc(8, 7),
      vector([1, 2, 3]),
      Buffer.alloc(40),
      vector([0, 1, 0]),
      '1',
    );
    expect(await read(join(npyHeader(descr, [2]), row, row))).toMatchObject({
      positions: new Float64Array([1, 2, 3, 1, 2, 3]),
      normals: new Float32Array([0, 1, 0, 0, 1, 0]),
    });
  });

  test('other arrays are refused', async () => {
    await expectFault(read(npyHeader("'<f8'", [3, 500])), 'invalid-file', /transpose/);
    await expectFault(read(npyHeader("'|O'", [3, 3])), 'unsupported-format', /NumPy type/);
  });
});

test('content decides the format before the name does', async () => {
  expect((await read(las(ROWS), { name: 'scan.csv' })).format).toBe('las');
  await expectFault(
    read('glTF\0\0', { name: 'scan.las' }),
    'unsupported-format',
    /scan\.las: a mesh in OFF or glTF is not read\. Convert/,
  );
  expect((await read('v 1 2 3\nf 1 1 1\n', { name: 'mesh.txt' })).format).toBe('obj');
  await expectFault(
    read('1 2 3\n', { name: 'scan.ply' }),
    'invalid-file',
    /should start with "ply"/,
  );
  expect(await positions('1 2 3\n', { name: 'scan.ply', format: 'xyz' })).toEqual([1, 2, 3]);
});
