// Cut and altered files give points or a typed, printable error: never a crash, a hang or a huge allocation.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { HyperplanesError } from '../../../src/errors.js';
import { join, las, npy, pcd, ply, surveyRows, textRows } from './files.js';
import { noPublicFiles, publicFile, read } from './helpers.js';

const ROWS = surveyRows(12);
const WIDE = ROWS.map((row) => [...row, 7]);
const FIELDS = { x: 'f8', y: 'f8', z: 'f4', rgb: 'u4' };
const faces = [
  [0, 1, 2],
  [3, 4, 5],
];

/** A name, the bytes, and whether a header says how much there should be. */
const BUILT = [
  ['a.las', las(ROWS, { minor: 4, format: 7, labels: ROWS.map(() => 1) }), true],
  ['binary.ply', ply('binary_big_endian', FIELDS, WIDE, { faces }), true],
  ['text.ply', ply('ascii', FIELDS, WIDE, { faces, facesFirst: true }), true],
  ...['ascii', 'binary', 'binary_compressed'].map((encoding) => [
    `${encoding}.pcd`,
    pcd(encoding, FIELDS, WIDE),
    true,
  ]),
  ['rows.npy', npy('f8', WIDE), true],
  ['columns.npy', npy('f8', ROWS, { fortran: true }), true],
  ['a.pts', join('12\n', textRows(WIDE)), false],
  [
    'a.csv',
    join(
      'Title\nx,y,z,note\n',
      textRows(
        ROWS.map((row) => [...row, '"a"']),
        ',',
      ),
    ),
    false,
  ],
  [
    'a.txt',
    Buffer.from(`\ufeff${textRows(ROWS.slice(0, 3), ';').replaceAll('.', ',')}`, 'utf16le'),
    false,
  ],
];
const PUBLIC = ['simple.laz', '1.2-with-color.copc.laz'];

async function outcome(bytes, name) {
  const points = await read(bytes, { name }).catch((error) => {
    if (
      !(error instanceof HyperplanesError) ||
      !['invalid-file', 'unsupported-format'].includes(error.code)
    )
      throw error;
    expect(error.message.startsWith(name) && !/\p{Cc}/u.test(error.message), error.message).toBe(
      true,
    );
  });
  if (points) expect(points.positions.length % points.dim).toBe(0);
  return points;
}

function damageTests(name, load, counted, numRuns) {
  if (counted)
    test('cut anywhere, it is refused or gives every point', async () => {
      const bytes = load();
      const { positions } = await read(bytes);
      await fc.assert(
        fc.asyncProperty(fc.nat(bytes.length - 1), async (length) => {
          const points = await outcome(bytes.subarray(0, length), name);
          if (points) expect(points.positions).toEqual(positions);
        }),
        { seed: 1, numRuns },
      );
    });

  test('cut and altered, it never crashes', async () => {
    const bytes = load();
    const place = fc.oneof(fc.nat(Math.min(bytes.length, 400) - 1), fc.nat(bytes.length - 1));
    const insert = fc.oneof(
      fc.uint8Array({ maxLength: 4 }),
      fc.constantFrom(...'\n",; #-09\0', '99999999999').map((text) => Buffer.from(text)),
    );
    const edits = fc.array(fc.tuple(place, insert, fc.option(fc.nat(9), { freq: 2 })), {
      maxLength: 4,
    });
    await fc.assert(
      fc.asyncProperty(edits, fc.option(place, { freq: 2 }), async (list, cut) => {
        const altered = list.reduce(
          (now, [at, put, drop]) =>
            join(now.subarray(0, at), put, now.subarray(at + (drop ?? put.length))),
          bytes,
        );
        await outcome(altered.subarray(0, cut ?? undefined), name);
      }),
      { seed: 2, numRuns },
    );
  });
}

describe.each(BUILT)('%s', (name, bytes, counted) => damageTests(name, () => bytes, counted, 300));
describe.skipIf(noPublicFiles).each(PUBLIC)('%s', (name) =>
  damageTests(name, () => readFileSync(publicFile(name)), true, 80),
);
