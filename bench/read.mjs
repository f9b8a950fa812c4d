// How fast files are read, from disk to points. Usage: node bench/read.mjs [POINTS] [FILE...]
// Files that are named, such as LAZ, take the place of the generated ones.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { readPoints } from '../dist/node.js';
import { cartesian, e57 } from '../test/io/read/e57-file.js';
import { asciiGrid, obj, ptx } from '../test/io/read/text-files.js';
import { las, npy, pcd, ply, surveyRows, textRows } from '../test/io/read/files.js';

const [BINARY, PACKED, TEXT] = [5e6, 3e6, 1e6];
const BYTE = { minimum: 0, maximum: 255 };
const XYZ = { x: 'f4', y: 'f4', z: 'f4' };
const FULL = {
  x: 'f8',
  y: 'f8',
  z: 'f8',
  nx: 'f4',
  ny: 'f4',
  nz: 'f4',
  red: 'u1',
  green: 'u1',
  blue: 'u1',
};
const colored = (rows, normal = []) =>
  rows.map((row, i) => [...row, ...normal, i % 256, i % 199, i % 97]);

/** What each file is, the points a second that it should reach, and how to make it. */
const FILES = [
  ['LAS 1.2, format 0', BINARY, (rows) => las(rows)],
  ['LAS 1.4, format 7 with colours', BINARY, (rows) => las(colored(rows), { minor: 4, format: 7 })],
  ['PLY, f32', BINARY, (rows) => ply('binary_little_endian', XYZ, rows)],
  [
    'PLY, big-endian f64 with normals and colours',
    BINARY,
    (rows) => ply('binary_big_endian', FULL, colored(rows, [0, 0.6, 0.8])),
  ],
  ['PCD, binary', BINARY, (rows) => pcd('binary', XYZ, rows)],
  ['PCD, binary_compressed', BINARY, (rows) => pcd('binary_compressed', XYZ, rows)],
  ['NumPy, f64', BINARY, (rows) => npy('f8', rows)],
  [
    'E57, scaled integers with colours',
    PACKED,
    (rows) => {
      const place = cartesian({ minimum: -1e3, maximum: 4e7, scale: 0.125 });
      const fields = { ...place, colorRed: BYTE, colorGreen: BYTE, colorBlue: BYTE };
      return e57([{ fields, rows: colored(rows) }]);
    },
  ],
  [
    'E57, spherical f32',
    PACKED,
    (rows) => {
      const fields = {
        sphericalRange: 'single',
        sphericalAzimuth: 'single',
        sphericalElevation: 'single',
      };
      return e57([{ fields, rows: rows.map(([x, y, z]) => [x % 50, y % 6, z / 400]) }]);
    },
  ],
  ['XYZ, 3 decimals', TEXT, (rows) => textRows(rows)],
  [
    'CSV, 17 digits',
    TEXT,
    (rows) =>
      `x,y,z\n${textRows(
        rows.map((row) => row.map((value) => value / Math.PI)),
        ',',
      )}`,
  ],
  [
    'CSV, semicolons and decimal commas',
    TEXT,
    (rows) => `x;y;z\n${textRows(rows, ';').replaceAll('.', ',')}`,
  ],
  [
    'PTS, with intensity and colours',
    TEXT,
    (rows) => `${rows.length}\n${textRows(colored(rows, [-1035]))}`,
  ],
  ['PLY, text', TEXT, (rows) => ply('ascii', XYZ, rows)],
  ['PCD, text', TEXT, (rows) => pcd('ascii', XYZ, rows)],
  ['PTX', TEXT, (rows) => ptx(rows)],
  ['OBJ', TEXT, (rows) => obj(rows, [])],
  ['Esri ASCII grid', TEXT, (rows) => asciiGrid(rows.map(([, , z]) => [z]))],
  ['XYZ under gzip', TEXT, (rows) => gzipSync(textRows(rows))],
];

/** All are written before any is timed, so that the rows are no longer a load on the garbage collector. */
function writeFiles(folder, count) {
  const rows = surveyRows(count);
  return FILES.map(([file, target, make], index) => {
    const path = join(folder, String(index));
    writeFileSync(path, make(rows));
    return { file, target, path, count };
  });
}

/** Gives a row for each kind of file: the median of `runs` reads, with the file in the system's cache. CPU time helps on a busy machine. */
export async function benchmarkReading({ count = 500_000, runs = 5, paths = [] } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'hyperplanes-read-'));
  const results = [];
  try {
    const files = paths.length > 0 ? [] : writeFiles(folder, count);
    for (const path of paths) {
      const { positions } = await readPoints(path);
      files.push({ file: basename(path), target: TEXT, path, count: positions.length / 3 });
    }
    for (const { file, target, path, count } of files) {
      const [times, cpuTimes] = [[], []];
      while (times.length < runs) {
        const [start, cpuStart] = [performance.now(), process.cpuUsage()];
        const { positions } = await readPoints(path);
        times.push(performance.now() - start);
        const { user, system } = process.cpuUsage(cpuStart);
        cpuTimes.push((user + system) / 1000);
        if (positions.length !== 3 * count)
          throw new Error(`${file}: read ${positions.length / 3} of ${count} points`);
      }
      const [ms, cpuMs] = [times, cpuTimes].map((list) => list.sort((a, b) => a - b)[runs >> 1]);
      results.push({
        file,
        count,
        bytes: statSync(path).size,
        ms,
        cpuMs,
        pointsPerSecond: (1000 * count) / ms,
        target,
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return results;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const words = process.argv.slice(2);
  const count = Number(words[0]) ? Number(words.shift()) : undefined;
  const results = await benchmarkReading({ count, paths: words });
  console.log(
    `${'File'.padEnd(46)}${['MB', 'M points/s', 'by CPU time', 'target'].map((title) => title.padStart(13)).join('')}`,
  );
  for (const { file, count, bytes, cpuMs, pointsPerSecond, target } of results) {
    const figures = [bytes, pointsPerSecond, (1000 * count) / cpuMs, target].map((value) =>
      (value / 1e6).toFixed(1).padStart(13),
    );
    console.log(
      `${file.padEnd(46)}${figures.join('')}${pointsPerSecond < target ? '  missed' : ''}`,
    );
  }
}
