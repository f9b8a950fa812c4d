import { describe, expect, test } from 'vitest';
import { pcd, ply, surveyRows, textRows } from './files.js';
import { expectFault, positions, read, RESAVINGS, utf16 } from './helpers.js';

const ROWS = [
  [1234.567, -2.5, 0.125],
  [1235.25, 3.75, 1.5],
  [7, 4.125, -2.25],
];
const table = (between, form = (row) => row) => textRows(ROWS.map(form), between);
const CSV = `x,y,z\n${table(',')}`;

const XYZ = { x: 'f4', y: 'f4', z: 'f4' };
const CLEAN = {
  CSV,
  XYZ: table(' '),
  PTS: `3\n${table(' ')}`,
  PLY: String(ply('ascii', XYZ, ROWS)),
  PCD: String(pcd('ascii', XYZ, ROWS)),
};

describe.each(Object.entries(CLEAN))('%s', (_, clean) => {
  test.each(Object.entries(RESAVINGS))('with %s', async (_, resave) => {
    expect(await read(resave(clean))).toMatchObject({
      positions: new Float64Array(ROWS.flat()),
      notes: [],
      warnings: [],
    });
  });
});

test.each(
  Object.entries({
    'semicolons and decimal commas': `x;y;z\n${table(';').replaceAll('.', ',')}`,
    'spaces and decimal commas': table(' ').replaceAll('.', ','),
    'quoted decimal commas': table(',', (row) =>
      row.map((value) => `"${String(value).replace('.', ',')}"`),
    ),
    'decimal commas in PLY': CLEAN.PLY.replace(/(?<=end_header[^]*)\./g, ','),
    'thousands commas': CSV.replace(/1(23\d\.\d+)/g, '"1,$1"'),
    'thousands points': table(';').replaceAll('.', ',').replace(/^1/gm, '1.'),
    'a typographic minus': CSV.replaceAll('-', '−'),
    'aligned spaces': `  Point ID    X (m)   Y (m)   Z (m)\n${table('', (row, i) => [i + 1, ...row].map((value) => String(value).padStart(10)))}`,
    'aligning tabs': '1234.567\t-2.5\t0.125\n1235.25\t3.75\t1.5\n7\t\t4.125\t-2.25\n',
    'a space after each comma': CSV.replaceAll(',', ', '),
    bars: CSV.replaceAll(',', ' | '),
    'quotes everywhere': CSV.replace(/[^,\n]+/g, '"$&"'),
    'a note over two lines': `note,x,y,z\n${table(',', (row) => ['"a, ""b""\n1,2,3"', ...row])}`,
    comments: `# made by hand\n${table(' ', (row) => [...row, '# 5 6\n// 1 2 3\n% 4 5 6'])}`,
    'a header in a comment': `# z y x\n${table(' ', (row) => row.toReversed())}`,
    "CloudCompare's header": `//X,Y,Z\n3\n${table(',')}`,
    'a title': `Scan 12 of 30\nDate,2024,12\n\n${CSV}`,
    'a title and no header': `Survey of the north wall\n${table(' ')}`,
    'a row of units': `x,y,z\nm,m,m\n${table(',')}`,
    "Excel's separator line and bare rows": `sep=;\n${CSV.replaceAll(',', ';').replaceAll('\n', ';\n')};;;\n`,
    'names in any case and place': `Intensity,Z,id,x,Y\n${table(',', ([x, y, z], i) => [9, z, i, x, y])}`,
    "surveyors' names in Windows-1252": Buffer.from(
      `Northing;Easting;Höhe\n${table(';', ([x, y, z]) => [y, x, z])}`,
      'latin1',
    ),
    'point numbers and descriptions': table(' ', (row, i) => [
      101 + i,
      ...row,
      'top of kerb'.slice(4 * i),
    ]),
    "pandas' numbered header and index": `,0,1,2\n${table(',', (row, i) => [i, ...row.map((value) => value.toFixed(3))])}`,
    "R's row names": `"x" "y" "z"\n${table(' ', (row, i) => [`"${i + 1}"`, ...row])}`,
    'a repeated header': CSV.replace('\n7', '\nx,y,z\n7'),
    'a row of totals': `name,x,y,z\n${table(',', (row) => ['a', ...row])}Total,2476.817,5.375,-0.625\n`,
    'totals below point numbers': `${table(',', (row, i) => [i + 1, ...row])}Total,2476.817,5.375,-0.625\n`,
    'two PTS scans': `2\n${textRows(ROWS.slice(0, 2))}1\n${textRows(ROWS.slice(2))}`,
  }),
)('a table with %s', async (_, content) => {
  expect(await positions(content)).toEqual(ROWS.flat());
});

test('a first point that happens to count from zero is kept', async () => {
  expect(await positions('0,1,2\n0.5,1,2\n')).toEqual([0, 1, 2, 0.5, 1, 2]);
});

test('rows, quotes and line numbers carry across blocks', async () => {
  const rows = surveyRows(40_000);
  const text = `x,y,z,note\r\n${rows.map((row) => `${row},"é\r\nb"\r\n`).join('')}`;
  for (const content of [text, utf16(text)])
    expect(String((await read(content)).positions) === String(rows)).toBe(true);
  await expectFault(read(`${text}1,two,3,c`), 'invalid-file', 'line 80002:');
});

test('a missing coordinate keeps its row, with a warning', async () => {
  const { positions, warnings } = await read('x,y,z\n#N/A,2,3\n4,,6\nnan,NaN,nan\n7,8,9\n1,2,3\n');
  expect([...positions]).toEqual([NaN, 2, 3, 4, NaN, 6, NaN, NaN, NaN, 7, 8, 9, 1, 2, 3]);
  expect(warnings).toEqual([expect.stringContaining('2 rows, first on line 2')]);
});

test.each([
  ['', /byte 0: the file is empty/],
  ['x,y,z\n', /found no points/],
  ['about 1,2,3\n4,5,6\n7,8,9\n', /line 1: "about 1" in column 1 is not a number/],
  ['1 2\n4 5 6\n7 8 9\n', /line 1: the row has 2 values where the others have 3/],
  ['1 2 3 9\n4 5 6 9\n7 8 9\n1 2 3 9\n', /line 3: the row has 3 values/],
  ['1,2,3\n4,5,6\n7,8', /line 3: the file is cut short/],
  ['5\n1 2 3\n4 5 6\n', /promises 5 points and it holds 2/],
  ['x,y,z\n1,5,2,5,3,5\n4,5,5,5,6,5\n', /line 2: .* decimal commas/],
  ['1,05,2,5,3,5\n4,5,5,5,6,5\n', /commas may separate columns or be decimal marks/],
  ['x;y\n1,234;5\n987;6\n', /line 2: "1,234" may hold a decimal mark or a thousands separator/],
  ['1.5;2.5\n3.5;4.5\n5,5;6\n', /line 3: "5,5" .* another decimal mark/],
  ['1.5 2.5 3.5,a\n4.5 5.5 6.5,b\n', /"3.5,a" in column 3/],
  ['x,y,z\n1,2,3\n4,5,"6\n7,8,9\n', /line 3: the row never ends/],
  ['x,y,X\n1,2,3\n', /more than one column is named "x"/],
  ['x,y\n1,2\n3,4\n\x1b[2J,5\n', /"\ufffd\[2J"/],
])('%j is refused with its cause', (content, message) =>
  expectFault(read(content), 'invalid-file', message),
);

describe('rows that vary in length after the coordinates', () => {
  const rows = surveyRows(60);
  const varied = (tail) => textRows(rows.map((row, i) => [...row, ...tail(i)]));

  test('are read, with a note', async () => {
    expect(await read(varied((i) => [7, 8.5, 9].slice(i % 4)))).toMatchObject({
      positions: new Float64Array(rows.flat()),
      notes: expect.arrayContaining([expect.stringContaining('differs in 45 of the rows')]),
    });
  });

  test('bring a warning where they are rare', async () => {
    expect(await read(varied((i) => (i === 9 ? [] : [7])))).toMatchObject({
      positions: new Float64Array(rows.flat()),
      warnings: [expect.stringContaining('1 of the rows, first on line 10')],
    });
  });

  test('are refused where a cell is lost or split, or may be a z', async () => {
    const lost = varied(() => [7]).replace(`${rows[9][1]} `, '');
    await expectFault(read(lost), 'invalid-file', /line 10: the row has 3 values/);
    await expectFault(read(`${CSV}1,5,2,5,3,5\n`), 'invalid-file', /line 5: .* decimal commas/);
    await expectFault(read('1 2\n3 4\n5 6\n2 3 4\n'), 'invalid-file', /line 4/);
  });
});
