// Cut and altered files give points or a typed, printable error: never a crash, a hang or a huge allocation.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { HyperplanesError } from '../../../src/errors.js';
import { cartesian, e57, e57Content, paged } from './e57-file.js';
import { asciiGrid, obj, ptx, stl } from './text-files.js';
import { laz, OCTREE } from './laz-file.js';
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
const SCAN = {
  fields: { ...cartesian({ minimum: -1e8, maximum: 1e8, scale: 0.125 }), intensity: 'single' },
  rows: WIDE,
  piece: 20,
};
const CORNERS = [
  [0, 0, 0],
  [1.5, 0, 0],
  [0, 2.5, 0],
  [0, 0, 3.5],
];
const TETRAHEDRON = [
  [0, 1, 2],
  [0, 1, 3],
  [0, 2, 3],
];
/** These also have options, and a last step after the damage. */
const MORE = [
  ['a.e57', e57([SCAN, SCAN]), true],
  ['true-checksums.e57', e57Content([SCAN, SCAN]), false, {}, paged],
  ['a.ptx', join(ptx(ROWS)), true],
  [
    'a.asc',
    join(
      asciiGrid([
        [1, 2, 3],
        [4, 5, 6],
      ]),
    ),
    true,
  ],
  ['a.obj', join(obj(CORNERS, TETRAHEDRON)), false, { sampleFaces: 9 }],
  [
    'faces.ply',
    ply(
      'binary_little_endian',
      FIELDS,
      CORNERS.map((row) => [...row, 7]),
      { faces: TETRAHEDRON },
    ),
    false,
    { sampleFaces: 9 },
  ],
  ['binary.stl', stl(CORNERS, TETRAHEDRON, true), true, { sampleFaces: 9 }],
  ['text.stl', stl(CORNERS, TETRAHEDRON), true, { sampleFaces: 9 }],
  ['a.bin', Buffer.from(Float32Array.from(WIDE.flat()).buffer), false],
  ['a.xyz.gz', gzipSync(textRows(ROWS)), true],
  ['a.copc.laz', laz(OCTREE.slice(0, 2)), true, { depth: 1 }],
];
const PUBLIC = ['simple.laz', '1.2-with-color.copc.laz'];

async function outcome(bytes, name, options) {
  const points = await read(bytes, { name, ...options }).catch((error) => {
    if (
      !(error instanceof HyperplanesError) ||
      // Damage can turn a file into one that an option does not suit.
      !['invalid-file', 'unsupported-format', options && 'invalid-option'].includes(error.code)
    )
      throw error;
    expect(error.message.startsWith(name) && !/\p{Cc}/u.test(error.message), error.message).toBe(
      true,
    );
  });
  if (points) expect(points.positions.length % points.dim).toBe(0);
  return points;
}

function damageTests(name, load, counted, numRuns, options, finish = (bytes) => bytes) {
  if (counted)
    test('cut anywhere, it is refused or gives every point', async () => {
      const bytes = load();
      const { positions } = await read(bytes, options);
      await fc.assert(
        fc.asyncProperty(fc.nat(bytes.length - 1), async (length) => {
          const points = await outcome(bytes.subarray(0, length), name, options);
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
        await outcome(finish(altered.subarray(0, cut ?? undefined)), name, options);
      }),
      { seed: 2, numRuns },
    );
  });
}

describe.each(BUILT)('%s', (name, bytes, counted) => damageTests(name, () => bytes, counted, 300));
describe.each(MORE)('%s', (name, bytes, counted, options, finish) =>
  damageTests(name, () => bytes, counted, 150, options, finish),
);
describe.skipIf(noPublicFiles).each(PUBLIC)('%s', (name) =>
  damageTests(name, () => readFileSync(publicFile(name)), true, 80),
);
