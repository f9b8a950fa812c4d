import { expect, test } from 'vitest';
import { las, npy, ply, surveyRows, textRows } from './files.js';
import { expectFault, positions, read } from './helpers.js';

const row = (width) => Array.from({ length: width }, (_, k) => k + 0.5);
const headed = (header) => `${header}\n${row(header.split(',').length)}\n`;

test.each([
  ['x,y', [0, 1], false],
  ['x,y,intensity', [0, 1], false],
  ['x,y,r,g,b', [0, 1], false],
  ['x,y,value', [0, 1], true],
  ['x,y,z,temperature', [0, 1, 2], false],
  ['x,y,z,w', [0, 1, 2, 3], true],
  ['x3,x1,x2,x4,x5,plane', [1, 2, 0, 3, 4], false],
  ['x,y,z,x4,x5,red,green,blue,plane', [0, 1, 2, 3, 4], false],
  ['a,b,c', [0, 1, 2], false],
  ['u,v,intensity', [0, 1], true],
  ['id,a,b,c,d', [1, 2, 3], true],
  ['Points:0,Points:1,Points:2', [0, 1, 2], true],
])('the header %s gives columns %j', async (header, columns, guessed) => {
  const { positions, dim, notes } = await read(headed(header));
  expect([dim, ...positions]).toEqual([columns.length, ...columns.map((column) => column + 0.5)]);
  expect(notes).toHaveLength(guessed ? 1 : 0);
});

test('with no header, what follows three columns is never a dimension', async () => {
  const points = await read('1.5 2.5 3.5 77 10 20 30 0 0.6 0.8\n');
  expect(points).toMatchObject({
    dim: 3,
    colors: new Uint8Array([10, 20, 30]),
    normals: new Float32Array([0, 0.6, 0.8]),
  });
  expect(points.notes[0]).toMatch(/Took columns 1, 2, 3 .* left out 4, 5/);
});

test('an array is all coordinates, unless whole numbers follow three real ones', async () => {
  expect(await read(npy('f8', [row(16)]))).toMatchObject({
    dim: 16,
    notes: [expect.stringContaining('all 16')],
  });
  expect(await read(npy('f8', [[...row(3), 9, 8, 7]]))).toMatchObject({
    dim: 3,
    notes: [expect.stringContaining('1, 2, 3')],
  });
});

test('columns takes names, positions and ranges, in every format', async () => {
  expect(await positions(headed('a,B,c,d'), { columns: ['d', 'b'] })).toEqual([3.5, 1.5]);
  expect(await positions(`${row(6)}`, { columns: [6, '1-3', '5'] })).toEqual([
    5.5, 0.5, 1.5, 2.5, 4.5,
  ]);
  expect(await positions(npy('f4', [row(20)]), { columns: [20, 1] })).toEqual([19.5, 0.5]);
  expect(await positions(las(surveyRows(1)), { columns: ['Y', 'X'] })).toEqual([
    4_000_000.25, 500_000.125,
  ]);
});

test('normals follow reordered axes, and are dropped with an axis', async () => {
  const content = 'x,y,z,nx,ny,nz\n1,2,3,0,0,1\n';
  expect([...(await read(content, { columns: ['z', 'x', 'y'] })).normals]).toEqual([1, 0, 0]);
  expect((await read(content, { columns: ['x', 'y'] })).normals).toBeUndefined();
});

test.each([
  [['x', 'q'], /no column is named "q". Its columns are "x", "y", "z"/],
  [[0, 1], /no column 0.* count from 1/],
  [['x'], /2 to 16/],
  [['x', 1], /twice/],
])('columns %j is refused', (columns, message) =>
  expectFault(read(headed('x,y,z'), { columns }), 'invalid-option', message),
);

test('points at z = 0 stay 3D, with a hint', async () => {
  expect(await read('1 2 0\n3 4 0\n')).toMatchObject({
    dim: 3,
    notes: [expect.stringContaining('Every z is 0')],
  });
});

test('stored labels come back', async () => {
  const labels = new Int32Array([3, -1]);
  const flat = [
    [1.5, 2.5, 3],
    [4.5, 5.5, -1],
  ];
  for (const content of [
    `x,y,plane\n${textRows(flat, ',')}`,
    ply('binary_little_endian', { x: 'f8', y: 'f8', plane: 'i4' }, flat),
  ]) {
    expect(await read(content)).toMatchObject({ dim: 2, labels, notes: [] });
  }
  expect(await read(las(surveyRows(2), { minor: 4, format: 6, labels }))).toMatchObject({
    dim: 3,
    labels,
  });
});

test('degrees with heights in metres bring a warning, and a small room does not', async () => {
  expect((await read('8.5401 47.3701 410\n8.5409 47.3707 431\n')).warnings).toEqual([
    expect.stringContaining('degrees'),
  ]);
  expect((await read('lon,lat,alt\n8,47,4\n18,57,5\n')).warnings).toEqual([
    expect.stringContaining('degrees'),
  ]);
  expect((await read('8.1 47.2 0\n8.9 47.7 3\n')).warnings).toEqual([]);
});
