// Classes, returns and withheld points, and several files as one cloud.
import { describe, expect, test } from 'vitest';
import { streamPoints } from '../../../src/io/read/index.js';
import { las, records, surveyRows } from './files.js';
import { expectFault, positions, read } from './helpers.js';

const ROWS = surveyRows(4);
/** For each point: its class, its return, how many returns its pulse had, and whether it is withheld. */
const TAGS = [
  [2, 1, 1, 0],
  [6, 1, 2, 0],
  [6, 2, 2, 0],
  [6, 1, 1, 1],
];

function tagged(format, options) {
  const bytes = las(ROWS, { minor: 4, format, ...options });
  const length = bytes.readUInt16LE(105);
  TAGS.forEach(([kind, number, of, withheld], i) => {
    // The neighbouring flags are set, so that a wrong mask shows.
    const fields =
      format < 6
        ? [number | (of << 3) | 0xc0, kind | 0x60 | (withheld << 7)]
        : [number | (of << 4), 0xfb | (withheld << 2), kind];
    bytes.set(fields, bytes.readUInt32LE(96) + i * length + 14);
  });
  return bytes;
}

async function excludedOf(stream) {
  const all = [];
  for await (const { excluded, positions } of stream.read())
    all.push(...(excluded ?? new Uint8Array(positions.length / 3)));
  return all;
}

describe.each([1, 6])('point format %i', (format) => {
  test.each([
    [{}, [0, 0, 0, 1]],
    [{ classes: [6] }, [1, 0, 0, 1]],
    [{ classes: [6], keepWithheld: true }, [1, 0, 0, 0]],
    [{ returns: ['last'] }, [0, 1, 0, 1]],
    [{ returns: ['first'], classes: [6, 9] }, [1, 0, 1, 1]],
    [{ returns: [2] }, [1, 1, 0, 1]],
  ])('with %j', async (options, excluded) => {
    expect(await read(tagged(format), options)).toMatchObject({
      positions: new Float64Array(ROWS.flat()),
      excluded: new Uint8Array(excluded),
      classification: Uint8Array.of(2, 6, 6, 6),
      returnNumber: Uint8Array.of(1, 1, 2, 1),
    });
    expect(await excludedOf(await streamPoints(tagged(format), options))).toEqual(excluded);
  });

  test('has them as columns', async () => {
    const columns = ['classification', 'return_number', 'number_of_returns', 'withheld'];
    expect(await positions(tagged(format), { columns })).toEqual(TAGS.flat());
  });
});

test('a table with such a column is filtered too, and a class that is not there is told', async () => {
  const table = 'x,y,z,Classification\n1,2,3,6\n4,5,6,2\n';
  expect([...(await read(table, { classes: [2] })).excluded]).toEqual([1, 0]);
  expect((await read(table, { classes: [9] })).warnings).toEqual([
    'Every point is left out. The classes here are 2, 6.',
  ]);
  await expectFault(read(table, { returns: [1] }), 'invalid-option', /column named return_number/);
  await expectFault(read(table, { classes: 6 }), 'invalid-option', /classes must be a list/);
});

describe('several files', () => {
  const inSystem = (epsg) => ({
    vlrs: [
      [
        'LASF_Projection',
        34735,
        records(
          ['u2'],
          [1, 1, 0, 1, 3072, 0, 1, epsg].map((n) => [n]),
        ),
      ],
    ],
  });
  const FILES = [new File(['7 8 9 1\n'], 'a.xyz'), tagged(1, inSystem(25832)), las([]), las(ROWS)];
  const JOINED = {
    dim: 3,
    crs: { epsg: 25832 },
    files: [1, 4, 0, 4].map((count, k) => ({ name: k ? `input ${k + 1}` : 'a.xyz', count })),
    notes: expect.arrayContaining([expect.stringMatching(/^a\.xyz: Took columns/)]),
  };
  const EXCLUDED = [0, 0, 0, 0, 1, 0, 0, 0, 0];

  test('are one cloud, in order', async () => {
    const fractions = [];
    const points = await read(FILES, { onProgress: (fraction) => fractions.push(fraction) });
    expect(points).toMatchObject(JOINED);
    expect([...points.positions]).toEqual([7, 8, 9, ...ROWS.flat(), ...ROWS.flat()]);
    expect([[...points.excluded], points.classification]).toEqual([EXCLUDED, undefined]);
    expect([fractions, fractions.at(-1)]).toEqual([fractions.toSorted(), 1]);
  });

  test('are one stream', async () => {
    const stream = await streamPoints(FILES);
    expect(stream).toMatchObject({ ...JOINED, count: 9 });
    expect(await excludedOf(stream)).toEqual(EXCLUDED);
  });

  test('must share their space', async () => {
    const zones = [25832, 25833].map((epsg) => las(ROWS, inSystem(epsg)));
    await expectFault(read(zones), 'invalid-file', /input 2: its EPSG code is 25833/);
    await expectFault(read([las(ROWS), Buffer.from('1 2\n')]), 'invalid-file', /dimension is 2/);
    await expectFault(read([]), 'invalid-option', /empty/);
  });
});

test('LAS whose last record is cut keeps its points', async () => {
  const bytes = las(ROWS, { minor: 4, evlrs: [['any', 1, 'some content']] });
  expect(await read(bytes.subarray(0, -5))).toMatchObject({
    positions: new Float64Array(ROWS.flat()),
    warnings: [expect.stringContaining('records after the points')],
  });
});
