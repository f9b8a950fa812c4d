// PTX, grids, OBJ and STL, and the faces of meshes.
import { describe, expect, test } from 'vitest';
import { ply, textRows } from './files.js';
import { expectFault, positions, read, RESAVINGS } from './helpers.js';
import { asciiGrid, obj, ptx, stl } from './text-files.js';

const ROWS = [
  [1.5, -2.25, 3],
  [4, 5.5, -6],
  [7.125, 8, 9.5],
];
const HEIGHTS = [
  [1.5, 2.5],
  [-1, 4.25],
];
const CLEAN = [
  ['ptx', ptx(ROWS), ROWS.flat()],
  [
    'grid',
    asciiGrid(HEIGHTS),
    [101, 203.5, 1.5, 103, 203.5, 2.5, 101, 201.5, NaN, 103, 201.5, 4.25],
  ],
  ['obj', obj(ROWS, [[0, 1, 2]]), ROWS.flat()],
  ['stl', String(stl(ROWS, [[0, 1, 2]])), ROWS.flat()],
];
const SEPARATORS = {
  tabs: (text) => text.replaceAll(' ', '\t'),
  commas: (text) => text.replace(/(?<=\S) /g, ','),
  'semicolons and decimal commas': (text) => text.replace(/(?<=\S) /g, ';').replaceAll('.', ','),
  'spaces and decimal commas': (text) => text.replaceAll('.', ','),
};

describe.each(CLEAN)('%s', (format, clean, wanted) => {
  test.each(Object.entries({ ...RESAVINGS, ...SEPARATORS }))('with %s', async (_, resave) => {
    expect(await read(resave(clean), { sampleFaces: false })).toMatchObject({
      format,
      positions: new Float64Array(wanted),
      warnings: [],
    });
  });
});

test('PTX places each scan by its matrix, and keeps a place for each missed beam', async () => {
  const turned = ['0 1 0 0', '-1 0 0 0', '0 0 1 0', '10 20 30 1'];
  const colored = [
    [1, 2, 3, 9, 8, 7],
    [0, 0, 0, 0, 0, 0],
  ];
  const content = ptx(colored) + ptx(colored, turned);
  expect(await read(content)).toMatchObject({
    positions: new Float64Array([1, 2, 3, NaN, NaN, NaN, 8, 21, 33, NaN, NaN, NaN]),
    colors: new Uint8Array([9, 8, 7, 0, 0, 0, 9, 8, 7, 0, 0, 0]),
  });
  const lying = ptx(ROWS).replace('3\n1', '3000000\n1000000');
  await expectFault(read(lying), 'invalid-file', /line 13: .* 3000000000000 points and it holds 3/);
});

test('a grid must have the cells that it counts', async () => {
  const grid = asciiGrid(HEIGHTS);
  await expectFault(read(grid.replace('nrows 2', 'nrows 9e9')), 'invalid-file', /and it holds 4/);
  await expectFault(read(`${grid}1 2\n`), 'invalid-file', /line 9: .* more than the 4 cells/);
  expect((await positions(grid.replaceAll('corner', 'center'))).slice(0, 2)).toEqual([100, 202.5]);
});

describe('a bare matrix of heights', () => {
  const matrix = (width, height) =>
    textRows(
      Array.from({ length: 30 }, (_, row) =>
        Array.from({ length: width }, (_, column) => height(column, row).toFixed(2)),
      ),
      ',',
    );
  const noise = (column, row) => Math.sin(997 * column * column + 131 * row * row);
  test.each([
    ['a slope', matrix(80, (column, row) => 300 + column / 4 + row / 20)],
    ['a narrow one', matrix(8, (column, row) => column / 4 + row / 5 + noise(column, row) / 30)],
    ['level noise', matrix(40, noise)],
    ['a margin of NaN', matrix(40, (column, row) => (column < 2 ? NaN : column + row))],
    ['northings beside it', matrix(40, (column, row) => (column ? column + row : 5e6 - row))],
    ['an empty margin', matrix(40, (column, row) => (column < 9 ? -9999 : column + row))],
  ])('%s is refused as a grid, and read as one on request', async (_, content) => {
    await expectFault(read(content), 'invalid-file', /grid of heights.* format option to grid/);
    expect((await positions(content, { format: 'grid' })).slice(3, 5)).toEqual([1, 29]);
  });

  test.each([
    ['colours', matrix(6, (column, row) => (column < 3 ? 5 : 99) * (1 + noise(column, row)))],
    ['normals', matrix(6, (column, row) => (column < 3 ? 9 * column + row / 50 : 0.58))],
    ['eight dimensions', matrix(8, noise)],
    ['many features', matrix(40, (column, row) => (column < 3 ? 50 : 1) * noise(column, row))],
  ])('is not seen in points with %s', async (_, content) => {
    expect(await positions(content)).toHaveLength(90);
  });
});

describe('the faces of a mesh', () => {
  // An L of area 3, listed from a corner whose fan would cover the notch, and a wall of area 1.
  const VERTICES = [
    [2, 1, 0],
    [1, 1, 0],
    [1, 2, 0],
    [0, 2, 0],
    [0, 0, 0],
    [2, 0, 0],
    [0, 0, 1],
  ];
  const FACES = [
    [0, 1, 2, 3, 4, 5],
    [4, 5, 6],
  ];
  const TRIANGLES = [
    [4, 5, 0],
    [4, 0, 1],
    [4, 1, 2],
    [4, 2, 3],
    [4, 5, 6],
  ];
  const XYZ = { x: 'f4', y: 'f4', z: 'f4' };

  test.each([
    ['OBJ', obj(VERTICES, FACES)],
    [
      'OBJ with relative indices',
      `${obj(VERTICES, [])}f -7 -6 -5 \\\n -4 -3 -2\nf -3/1 -2/1 -1/1\n`,
    ],
    ['text PLY', ply('ascii', XYZ, VERTICES, { faces: FACES })],
    ['binary PLY', ply('binary_big_endian', XYZ, VERTICES, { faces: FACES, facesFirst: true })],
    ['text STL', stl(VERTICES, TRIANGLES)],
    ['binary STL', stl(VERTICES, TRIANGLES, true)],
  ])('in %s are sampled by area', async (_, content) => {
    const { positions, normals, notes } = await read(content, { sampleFaces: 4000 });
    const points = Array.from({ length: 4000 }, (_, i) => positions.subarray(3 * i, 3 * i + 3));
    const floor = points.filter(([, , z], i) => z === 0 && Math.abs(normals[3 * i + 2]) === 1);
    expect(floor).toHaveLength(3000);
    expect(floor.filter(([x, y]) => x > 1 && y > 1)).toEqual([]);
    expect(floor.filter(([x]) => x > 1).length / 1000).toBeCloseTo(1, 1);
    expect(points.filter(([x, y, z]) => y === 0 && x / 2 + z <= 1)).toHaveLength(1000);
    expect(notes).toEqual([expect.stringContaining('Spread 4000 points')]);
  });

  test('are sampled unasked only in STL, and elsewhere offered', async () => {
    expect((await read(stl(VERTICES, TRIANGLES, true))).positions).toHaveLength(600_000);
    for (const content of [obj(VERTICES, FACES), ply('ascii', XYZ, VERTICES, { faces: FACES })]) {
      expect(await read(content, { optionNames: { sampleFaces: 'Faces' } })).toMatchObject({
        positions: new Float64Array(VERTICES.flat()),
        notes: [expect.stringMatching(/its 2 faces.* use Faces\.$/)],
        suggested: { sampleFaces: true },
      });
    }
  });

  test('give samples whose columns can be picked', async () => {
    const content = ply('ascii', XYZ, VERTICES, { faces: FACES });
    const [x, y, z] = await positions(content, { sampleFaces: 1 });
    expect(await positions(content, { sampleFaces: 1, columns: ['z', 'x', 'y'] })).toEqual([
      z,
      x,
      y,
    ]);
  });

  test('must use vertices that are there', async () => {
    const options = { sampleFaces: true };
    await expectFault(read(obj(ROWS, [[0, 1, 7]])), 'invalid-file', /line 6: a face uses vertex 8/);
    const content = ply('ascii', XYZ, ROWS, { faces: [[0, 1, 3]] });
    await expectFault(read(content, options), 'invalid-file', /a face uses a vertex/);
    await expectFault(read(obj(ROWS, []), options), 'invalid-file', /no face/);
    await expectFault(read('1 2 3\n', options), 'invalid-option', /needs a mesh/);
  });
});
